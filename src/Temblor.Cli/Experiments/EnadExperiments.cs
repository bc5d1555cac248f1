namespace Temblor.Cli.Experiments;

/// <summary>Zhang and others (2016).</summary>
internal static class EnadExperiments
{
    private const string Paper = "Zhang and others (2016)";
    private const string Published = "The published equations use each node's own constants, which gives reflections from a change of stiffness or density the wrong size and sign.";

    public static Experiment[] All { get; } =
    [
        new("enad-dispersion", Paper, "The greatest phase error, and its spread over directions", Dispersion),
        new("enad-efficiency", Paper, "Time and memory on two acoustic layers", Efficiency),
        new("enad-three-layer", Paper, "Three transversely isotropic layers", ThreeLayers),
        new("enad-two-layer", Paper, "Two isotropic elastic layers", TwoLayers),
        new("enad-marmousi", Paper, "Marmousi at 24 m", Marmousi) { Lacks = models => models.Marmousi is null ? PublicModels.MarmousiSource : null },
    ];

    private static void Dispersion(Lab lab)
    {
        (string Name, double[] Errors, double[] Spreads)[] printed =
        [
            ("enad-frk", [0.024230, 0.025160, 0.028331, 0.033784, 0.037653, 0.027902], [0.018076, 0.017993, 0.017744, 0.017472, 0.017875, 0.012082]),
            ("lwc", [0.187670, 0.185550, 0.181909, 0.176561, 0.169181, 0.159197], [0.157039, 0.157563, 0.158388, 0.159410, 0.160390, 0.160734]),
            ("staggered", [0.178835, 0.171797, 0.159290, 0.139844, 0.110501, 0.229598], [0.154933, 0.159867, 0.169268, 0.185806, 0.216831, 0.294144]),
        ];
        SchemeAnalysis[] schemes = [.. printed.Select(each => new SchemeAnalysis(each.Name, 2, 8))];
        for (int n = 0; n < 18; n++)
        {
            (SchemeAnalysis scheme, double courant, (string name, double[] errors, double[] spreads)) = (schemes[n / 6], (n % 6 + 1) / 10.0, printed[n / 6]);
            double[][] speeds = [.. Enumerable.Range(1, 100).Select(i => Spans.Tabulate(4, angle => scheme.PhaseVelocity(courant, i / 200.0, 15 * angle)))];
            string what = $"`{name}` 8, Courant {courant}{(courant > scheme.MaxCourant ? " (unstable)" : "")}";
            Add($"{what}: greatest error", errors[n % 6], speeds.Max(row => row.Max(speed => Math.Abs(speed - 1))));
            Add($"{what}: spread over directions", spreads[n % 6], speeds.Max(row => row.Max() - row.Min()));
        }

        lab.Report.Add("Largest stable Courant number of `enad-frk`", "0.69313", schemes[0].MaxCourant);
        lab.Report.Chose("The paper gives no Lax-Wendroff stencils. Here the fourth derivative in time is the scheme's own operator applied twice, so that column differs a little.");
        lab.Report.Explain("The printed Courant limit is unstable.");
        lab.Save("dispersion", 3, ((double[])[0.2, 0.5]).SelectMany(courant => schemes.Select((scheme, i) => Charts.Directions($"{printed[i].Name} 8", scheme, courant))), 600, 460);

        void Add(string what, double expected, double value) => lab.Report.Add(what, $"{expected:0.000000}", value, $"{value:0.000000}");
    }

    private static void Efficiency(Lab lab)
    {
        var setup = new Setup([25000, 25000], "vp = 3000", Pulse.Printed(28), [12500, 12500], 2)
        {
            Layers = [(12500, "vp = 5000")],
            Receivers = [[12500, 7700], [15900, 9100]],
            Line = 7,
            Snapshots = [2],
        };
        Trial[] trials = [.. ((Method[])[new("enad-frk", null, 50, 0.0025) { Form = "published" }, new("lwc", 8, 50, 0.0025), new("lwc", 8, 25, 0.00125)]).Select(method => lab.Run(setup.By(method), timed: true))];
        Shot truth = lab.Converged(setup, accuracy: 0.002);
        lab.Report.Add("On the paper's grids: time of `lwc` 8 at 25 m over `enad-frk`", "2.52", trials[2].Seconds / trials[0].Seconds);
        lab.Report.AddPercent("Nodes of `enad-frk` over those of `lwc`", "25.05%", (double)trials[0].Plan.Grid.Nodes.Count / trials[2].Plan.Grid.Nodes.Count);
        lab.Report.AddPercent("Bytes of `enad-frk` over those of `lwc`", "25.05%", trials[0].FieldBytes / trials[2].FieldBytes);
        foreach ((Trial trial, string printed) in trials.Zip(["no visible dispersion", "serious dispersion", "no visible dispersion"]))
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", printed, trial.MisfitTo(truth));
        lab.CompareAtEqualMisfit(setup, truth, 0.02, new("enad-frk"), new("lwc", 8), new("auto"));
        lab.Report.Chose("The speeds are only in a figure. They are 3000 and 5000 m/s here, and seven receivers in the slow layer measure the misfit.");
        lab.Report.Explain("The printed memory counts nodes, though each node of `enad-frk` holds three unknowns and their rates through several stages.");
        lab.Save("snapshots", 3, trials.Select(trial => trial.Snapshot()));
    }

    private static void ThreeLayers(Lab lab)
    {
        static string Layer(double c11, double c13, double c33, double c44, double rho) => $"c11 = {c11}e9; c13 = {c13}e9; c33 = {c33}e9; c44 = {c44}e9; c66 = {c44}e9; rho = {rho}";
        var setup = new Setup([12000, 12000], Layer(45, 9.6, 37.5, 12, 1000), Pulse.Printed(12), [6000, 6000], 1.2)
        {
            Layers = [(4000, Layer(32.5, 7.5, 19.5, 6.5, 2000)), (8000, Layer(40.8, 13.2, 50.6, 25, 4200))],
            Force = [1, 1],
            Record = "ux uz",
            Receivers = [[5000, 6000], [6000, 6000], [5000, 4600], [5000, 7400]],
            Snapshots = [1.2],
        };
        Shot truth = lab.Converged(setup);
        Trial[] trials = [.. ((Method[])[new("enad-frk") { Form = "published" }, new("enad-frk") { Form = "corrected" }, new("staggered", 8)])
            .Select(method => lab.TryRun(setup.By(method with { Spacing = 40, Step = 0.002, Accuracy = 0.5 }))).OfType<Trial>()];
        foreach (Trial trial in trials)
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", trial.Plan.Numerics.Form == NadForm.Published ? "no visible dispersion" : "", trial.MisfitTo(truth));
        lab.Report.Chose("Receiver R1 lies on the source, where the true field is singular, so it is recorded and not judged. Two receivers nearer the interfaces are added. c66 plays no part.");
        lab.Report.Chose("The accuracy is set to 0.5, since at the default Temblor refuses order 8 here: the operator has modes that grow.");
        lab.Report.Explain(Published);
        lab.Save("snapshots", trials.Length, ((Quantity[])[Quantity.Ux, Quantity.Uz]).SelectMany(quantity => trials.Select(trial => trial.Snapshot(quantity))));
        lab.Save("traces", 2, trials.SelectMany(trial => (ScottPlot.Plot[])[trial.Overlay(truth, Quantity.Uz), trial.Overlay(truth, Quantity.Uz, 2)]), 700, 400);
    }

    private static void TwoLayers(Lab lab)
    {
        var setup = new Setup([9600, 9600], "lambda = 1.12e9; mu = 2.592e9; rho = 1800", Pulse.Printed(14), [4800, 3120], 1.5)
        {
            Layers = [(3840, "lambda = 7.35e9; mu = 13.125e9; rho = 2100")],
            Force = [1, 1],
            Record = "ux uz",
            Receivers = [[3600, 2700], [6000, 2700]],
            Line = 13,
            Snapshots = [1.5],
        };
        Shot truth = lab.Converged(setup);
        List<Trial> trials = [];
        foreach ((Method method, string printed) in ((Method, string)[])[
            (new("enad-frk") { Form = "published" }, "no visible dispersion"), (new("lwc", 8), "serious dispersion"), (new("staggered", 8), "serious dispersion"),
            (new("enad-frk") { Form = "corrected" }, ""), (new("nad-rk4") { Form = "conservative" }, "")])
        {
            if (lab.TryRun(setup.By(method with { Spacing = 30, Step = 0.0032 })) is not { } trial)
                continue;
            trials.Add(trial);
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", printed, trial.MisfitTo(truth));
        }

        lab.Report.Chose("Thirteen receivers above the source measure the misfit.");
        lab.Report.Explain($"{Published} The wavelet peaks at 0.54 of its stated frequency, so the grid is less coarse than the paper takes it to be.");
        lab.Save("snapshots", 3, ((Quantity[])[Quantity.Ux, Quantity.Uz]).SelectMany(quantity => trials.Take(3).Select(trial => trial.Snapshot(quantity))));
    }

    private static void Marmousi(Lab lab)
    {
        var setup = new Setup([9192, 2904], "", Pulse.Printed(15), [4596, 24], 3)
        {
            Gridded = lab.Models.Marmousi,
            Receivers = [[0, 0], [9192, 0]],
            Line = 384,
            Interval = 0.004,
            Snapshots = [0.6, 0.9, 1.2, 1.5],
            Sides = "type = \"one-way\"",
            Method = new("enad-frk", null, 24, 0.001) { Form = "published" },
        };
        (Trial trial, Shot truth) = (lab.Run(setup, "one-way"), lab.Converged(setup));
        lab.Report.AddPercent("Misfit with the paper's one-way sides", "no visible dispersion", trial.MisfitTo(truth));
        lab.Report.AddPercent("Misfit with a CPML", "", lab.Run(setup with { Sides = "", Snapshots = [] }, "cpml").MisfitTo(truth));
        lab.Report.Add("Greatest speed (km/s)", "4.0", trial.Plan.Demand.Summary.FastestSpeed / 1000);
        lab.Report.Chose("A record of 3 s. The one-way side is Temblor's reading of a condition that the paper only cites.");
        lab.Report.Explain("The survey grazes the top, where a one-way side sends almost everything back. The public model is faster than the paper says.");
        lab.Save("snapshots", 2, setup.Snapshots.Select((_, i) => trial.Snapshot(index: i)), 900, 360);
        lab.Save("gather", 1, [trial.Gather()], 900, 700);
    }
}
