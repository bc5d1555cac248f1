namespace Temblor.Cli.Experiments;

/// <summary>Yang and others (2012).</summary>
internal static class SspcExperiments
{
    public const string Damping = "With eta below 1 the predictor-corrector is of first order in time, and damps the waves. That is why its snapshots look clean.";
    private const string Paper = "Yang and others (2012)";

    public static Experiment[] All { get; } =
    [
        new("sspc-convergence", $"{Paper}, section 3", "Convergence on a 2D plane wave", Convergence),
        new("sspc-stability", $"{Paper}, section 4", "The Courant limit against eta", Stability),
        new("sspc-dispersion", $"{Paper}, section 5", "Phase velocity against Lax-Wendroff and staggered schemes", Dispersion),
        new("sspc-efficiency", $"{Paper}, section 5", "Time and memory on a 14 km square", Efficiency),
        new("sspc-waveforms", $"{Paper}, section 5", "Acoustic traces against exact ones", Waveforms),
        new("sspc-vti", $"{Paper}, section 6", "Shear-wave splitting in 2D", Vti),
        new("sspc-two-layer", $"{Paper}, section 6", "Two elastic layers", TwoLayers),
        new("sspc-salt", $"{Paper}, section 6", "The SEG/EAGE salt section on three grids", Salt) { Lacks = models => models.Salt is null ? PublicModels.SaltSource : null },
    ];

    private static void Convergence(Lab lab)
    {
        double[] spacings = lab.IsQuick ? [80, 40] : [80, 40, 20, 10], printed = [1.0509e-2, 1.6871e-3, 2.3269e-4, 2.9205e-5], rates = [2.6390, 2.8581, 2.9941];
        double[] errors = [.. spacings.Select(spacing => new PlaneWave(2, 80).Errors(lab, new("sspc", null, spacing, 0.1 * spacing / 4000) { Eta = 0.7 }, [lab.IsQuick ? 0.1 : 1])[0].Greatest)];
        foreach ((int i, double spacing) in spacings.Index())
            lab.Report.Add($"Greatest error times the squared spacing in km, at {spacing} m", $"{printed[i]:G5}", errors[i] * spacing * spacing / 1e6);
        for (int i = 1; i < spacings.Length; i++)
        {
            lab.Report.Add($"Order in that norm, to {spacings[i]} m", $"{rates[i - 1]}", Math.Log2(errors[i - 1] / errors[i]) + 2);
            lab.Report.Add($"Order of the error itself, to {spacings[i]} m", "", Math.Log2(errors[i - 1] / errors[i]));
        }

        lab.Report.Chose("A periodic box of whole waves stands for the 20 km square, whose sides the paper does not describe. The frequency moves by under 0.8% to fit it. No job file can start from a field.");
        lab.Report.Explain("The paper's norm holds a factor of the squared spacing, which adds 2 to every order. The error itself falls at first order.");
        lab.Report.Explain("The printed errors are larger by a nearly constant factor, whose cause was not found. The paper's unstated sides may add to them.");
        lab.Save("convergence", 1, [Charts.Curves("A plane wave of amplitude 1, after 1 s", "Spacing (m)", "Greatest error", spacings, [("measured", errors), ("printed, without its factor", [.. spacings.Select((h, i) => printed[i] * 1e6 / (h * h))])])], 800);
    }

    private static void Stability(Lab lab)
    {
        double[][] printed = [[0.626, 0.640, 0.655, 0.672, 0.691, 0.714, 0.741, 0.775, 0.821, 0.884, 0.968], [0.556, 0.568, 0.582, 0.597, 0.614, 0.634, 0.658, 0.689, 0.729, 0.786, 0.860]];
        double[] etas = Spans.Tabulate(11, i => i / 10.0);
        double[][] limits = [.. ((int[])[1, 2]).Select(dimensions => etas.Select(eta => new SchemeAnalysis("sspc", dimensions, eta: eta).MaxCourant).ToArray())];
        for (int n = 0; n < 22; n++)
            lab.Report.Add($"{n / 11 + 1}D, eta = {etas[n % 11]}", $"{printed[n / 11][n % 11]:0.000}", limits[n / 11][n % 11]);
        lab.Report.Explain("Equation 4.2 gives 0.609 for eta = 0.7 in 2D. That contradicts the paper's own Table 2, which is right.");
        lab.Save("stability", 1, [Charts.Curves("Largest stable Courant number", "eta", "Courant number", etas, [("1D", limits[0]), ("2D", limits[1])])], 800);
    }

    private static void Dispersion(Lab lab)
    {
        (string Name, SchemeAnalysis Scheme, string Printed)[] line = [("sspc", new("sspc", 1), "under 3%"), ("lwc 4", new("lwc", 1, 4), "about 15%"), ("lwc 8", new("lwc", 1, 8), "about 15%")];
        foreach ((string name, SchemeAnalysis scheme, string printed) in line)
            lab.Report.AddPercent($"1D, Courant 0.5: greatest phase error of `{name}`", printed, scheme.MaxPhaseError(0.5));
        (string Name, SchemeAnalysis Scheme, double Courant, string Printed)[] plane =
        [
            ("sspc, eta 0.1", new("sspc", 2, eta: 0.1), 0.1, "under 5%"), ("staggered 4", new("staggered", 2, 4), 0.1, "about 25%"),
            ("sspc, eta 0.7", new("sspc", 2), 0.6, "under 10%"), ("staggered 4", new("staggered", 2, 4), 0.6, "about 20%"),
        ];
        foreach ((string name, SchemeAnalysis scheme, double courant, string printed) in plane)
            lab.Report.AddPercent($"2D, Courant {courant}: greatest phase error of `{name}`", printed, scheme.MaxPhaseError(courant));
        lab.Report.AddPercent("1D, Courant 0.5: amplitude that `sspc` loses in a wavelength of four points", "not given", line[0].Scheme.AmplitudeLoss(0.5, 0.25));
        lab.Report.Chose("The paper gives no Lax-Wendroff stencils. Here the fourth derivative in time is the scheme's own operator applied twice.");
        lab.Report.Explain($"The errors here are the worst down to two points a wavelength, where they rise steeply; the printed ones are read from curves. The paper compares phase only. {Damping}");
        lab.Save("1d", 3, line.Select(each => Charts.Dispersion(each.Name, [0.1, 0.3, 0.5, 0.7], courant => $"Courant {courant}", (courant, sampling) => each.Scheme.PhaseVelocity(courant, sampling))));
        lab.Save("2d", 4, plane.Select(each => Charts.Directions(each.Name, each.Scheme, each.Courant)), 520, 480);
    }

    private static void Efficiency(Lab lab)
    {
        var setup = new Setup([14000, 14000], "vp = 3000", Pulse.Burst(20), [7000, 7000], 2) { Receivers = [[7000, 12400], [10800, 10800]], Line = 7, Snapshots = [2] };
        Method At(string scheme, int? order, double spacing) => new(scheme, order, spacing, Math.Round(0.21 * spacing / 3000, 8));
        Trial[] coarse = [.. ((Method[])[At("sspc", null, 70), At("lwc", 4, 70), At("staggered", 4, 70)]).Select(method => lab.Run(setup.By(method), timed: true))];
        Trial[] fine = [lab.Run(setup.By(At("lwc", 4, 10)), timed: true), lab.Run(setup.By(At("staggered", 4, 8)), timed: true)];
        Shot truth = Lab.Exact(coarse[0]);
        foreach ((Trial trial, (string time, string memory)) in fine.Zip([("70", "1 / 0.16"), ("29", "1 / 0.06")]))
        {
            lab.Report.Add($"On the paper's grids: time of `{trial.Name}` over `sspc`", time, trial.Seconds / coarse[0].Seconds);
            lab.Report.Add($"On the paper's grids: memory of `{trial.Name}` over `sspc`", memory, trial.FieldBytes / coarse[0].FieldBytes);
        }

        foreach (Trial trial in coarse.Concat(fine))
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", Array.IndexOf(coarse, trial) > 0 ? "serious dispersion" : "no visible dispersion", trial.MisfitTo(truth));
        lab.CompareAtEqualMisfit(setup, truth, 0.1, new("sspc"), new("lwc", 4), new("staggered", 4), new("auto"));
        lab.Report.Chose("Seven receivers about 5.3 km from the source measure the misfit. Time zero is the wavelet's centre.");
        lab.Report.Explain($"The paper's grids are not equally accurate. {Damping}");
        lab.Save("snapshots", 3, coarse.Concat(fine).Select(trial => trial.Snapshot()).Append(coarse[0].Overlay(truth)));
    }

    private static void Waveforms(Lab lab)
    {
        var uniform = new Setup([12000, 12000], "vp = 4000", Pulse.Printed(15), [6000, 6000], 1.4) { Receivers = [[6000, 9000]] };
        Trial[] trials = [.. ((Method[])[new("sspc", null, 60, 0.002), new("lwc", 4, 60, 0.002), new("staggered", 4, 60, 0.002)]).Select(method => lab.Run(uniform.By(method)))];
        Trial shorter = lab.Run(uniform.By(new("sspc", null, 60, 0.0001)), "sspc-60m-0.1ms");
        Trial layered = lab.Run(new Setup([4000, 4000], "vp = 2500", Pulse.Printed(40), [2000, 1600], 0.85)
        {
            Layers = [(2200, "vp = 4500")],
            Receivers = [[2400, 1200]],
            Interval = 0.001,
            Method = new("sspc", null, 10, 0.0001),
            Sides = "",
        }, "two-layers");
        (Shot truth, Shot reflected) = (Lab.Exact(trials[0]), Lab.Exact(layered));
        foreach (Trial trial in trials.Append(shorter))
            lab.Report.AddPercent($"Uniform: misfit of `{trial.Name}`", trial.Plan.Scheme == "sspc" ? "excellent coincidence" : "serious dispersion", trial.MisfitTo(truth));
        lab.Report.Add("Uniform: peak of `sspc-60m` over the true peak", "", Spans.Peak(trials[0].Shot[Quantity.P][0]) / Spans.Peak(truth[Quantity.P][0]));
        lab.Report.AddPercent("Two layers: misfit of `sspc`", "nearly the same", layered.MisfitTo(reflected));
        lab.Report.Chose("The uniform test's step is not given. It is 2 ms here, and also 0.1 ms as in the two-layer test.");
        lab.Report.Explain(Damping);
        lab.Save("traces", 3, trials.Append(shorter).Select(trial => trial.Overlay(truth)).Append(layered.Overlay(reflected)), 640, 440);
    }

    private static void Vti(Lab lab)
    {
        var setup = new Setup([18000, 18000], "rho = 2000; c11 = 32.5e9; c13 = 7.5e9; c33 = 19.5e9; c44 = 6.5e9; c66 = 9.75e9", Pulse.Printed(15), [9000, 9000], 2.5)
        {
            Force = [1, 1, 1],
            Record = "ux uy uz",
            Receivers = [[12600, 9000], [9000, 12600]],
            Line = 7,
            Snapshots = [2.5],
            Interval = 0.001,
        };
        Trial[] trials = [lab.Run(setup.By(new("sspc", null, 60, 0.001) { Eta = 0.1 })), lab.Run(setup.By(new("lwc", 4, 60, 0.001)))];
        Shot truth = lab.Converged(setup);
        lab.Report.AddPercent("Misfit of `sspc`", "no visible dispersion", trials[0].MisfitTo(truth));
        lab.Report.AddPercent("Misfit of `lwc` 4", "serious dispersion", trials[1].MisfitTo(truth));
        ReportSplitting(lab, trials[0], Math.Sqrt(6.5e9 / 2000), Math.Sqrt(9.75e9 / 2000));
        lab.Report.Chose("A step of 1 ms, and a force with three equal components.");
        lab.Report.Explain(Damping);
        lab.Save("snapshots", 3, trials.SelectMany(trial => trial.Plan.Simulation.Quantities.Select(quantity => trial.Snapshot(quantity))));
    }

    /// <summary>The delay of qSV behind qSH at a trial's first receiver, which lies along x from the source.</summary>
    public static void ReportSplitting(Lab lab, Trial trial, double slow, double fast)
    {
        double distance = (trial.Shot.Receivers[0].Place - trial.Shot.Sources[0].Place).Length;
        double PeakTime(Quantity quantity) => trial.Shot[quantity][0].ToArray().Select(Math.Abs).Index().MaxBy(sample => sample.Item).Index * trial.Plan.Simulation.SampleInterval;
        lab.Report.AddSeconds($"Delay of qSV behind qSH, {distance} m along x", $"splitting; theory gives {distance / slow - distance / fast:0.000} s", PeakTime(Quantity.Uz) - PeakTime(Quantity.Uy));
    }

    private static void TwoLayers(Lab lab)
    {
        var first = new Setup([20000, 20000], "vp = 4014; vs = 2472; rho = 1800", Pulse.Printed(18), [10000, 9200], 2)
        {
            Layers = [(10800, "vp = 5060; vs = 3162; rho = 2000")],
            Force = [1, 1],
            Record = "ux uz",
            Receivers = [[7600, 9200]],
        };
        Shot truth = lab.Converged(first, "reference-first");
        Trial[] fine = [.. ((Method[])[new("sspc", null, 10, 0.0005) { Form = "published" }, new("sspc", null, 10, 0.0005) { Form = "corrected" }, new("lwc", 8, 10, 0.0005)]).Select(method => lab.Run(first.By(method)))];
        foreach (Trial trial in fine)
            lab.Report.AddPercent($"First model: misfit of `{trial.Name}`", "good agreement", trial.MisfitTo(truth));
        lab.Save("traces", 3, ((Quantity[])[Quantity.Ux, Quantity.Uz]).SelectMany(quantity => fine.Select(trial => trial.Overlay(truth, quantity))), 640, 420);

        Setup second = first with { Medium = "lambda = 5e9; mu = 8e9; rho = 1800", Layers = [(10800, "lambda = 15e9; mu = 25e9; rho = 2000")], Receivers = [[7000, 8000], [13000, 8000]], Line = 13, Snapshots = [2] };
        Shot coarseTruth = lab.Converged(second, "reference-second");
        List<Trial> coarse = [];
        foreach ((Method method, string printed) in ((Method, string)[])[
            (new("sspc") { Form = "published" }, "no visible dispersion"), (new("irk-dsm") { Form = "published", Accuracy = 0.5 }, "small dispersion"), (new("irk-dsm") { Form = "conservative" }, ""), (new("lwc", 4), "serious dispersion")])
        {
            if (lab.TryRun(second.By(method with { Spacing = 40, Step = 0.002 })) is not { } trial)
                continue;
            coarse.Add(trial);
            lab.Report.AddPercent($"Second model: misfit of `{trial.Name}`", printed, trial.MisfitTo(coarseTruth));
        }

        lab.Report.Add("Second model: P speed above, from its constants (km/s)", "3.73", coarse[0].Plan.Demand.Geology.At(Channels.FastestSpeed, default) / 1000);
        lab.Report.Chose("The first model takes the second's densities and wavelet, and a step of 0.5 ms. The force has equal components. The sides are walls that no echo returns from in time.");
        lab.Report.Chose("For the published IRK-DSM the accuracy is set to 0.5, since at the default Temblor refuses its growing modes.");
        lab.Report.Explain("The published equations use each node's own constants, which gives reflections the wrong sign. The corrected form mends that.");
        lab.Report.Explain(Damping);
        lab.Save("snapshots", coarse.Count, ((Quantity[])[Quantity.Ux, Quantity.Uz]).SelectMany(quantity => coarse.Select(trial => trial.Snapshot(quantity))));
    }

    private static void Salt(Lab lab)
    {
        List<Trial> trials = [];
        foreach ((double spacing, double step, double duration, string printed) in ((double, double, double, string)[])[(20, 0.0024, 4, "13 min"), (50, 0.005, 9, "14 min"), (200, 0.024, 35, "11.7 min")])
        {
            var setup = new Setup([400 * spacing, 200 * spacing], "", Pulse.Printed(20), [200 * spacing, 0], duration)
            {
                Gridded = lab.Models.Salt,
                Receivers = [[0, 0], [400 * spacing, 0]],
                Line = 401,
                Interval = 0.004,
                Sides = "type = \"one-way\"",
                Method = new("sspc", null, spacing, step) { Eta = 0.1, Form = "published" },
            };
            trials.Add(lab.Run(setup));
            lab.Report.AddSeconds($"{spacing} m: time", printed, trials[^1].Seconds);
            lab.Report.Add($"{spacing} m: points to the shortest wavelength, at the true peak frequency", "", trials[^1].Plan.Demand.Summary.SlowestSpeed / trials[^1].Plan.Demand.PeakFrequency / spacing);
            if (spacing < (lab.IsQuick ? 50 : 200))
                lab.Report.AddPercent($"{spacing} m: misfit", "clean records", trials[^1].MisfitTo(lab.Converged(setup, $"reference-{spacing}m", 0.02)));
        }

        lab.Report.Chose("The public 645 x 150 section is stretched over each domain. The source is in the middle of the top, with receivers along it.");
        lab.Report.Explain($"At 200 m the grid has under one point to a wavelength, so it carries only the wavelet's low tail; no misfit is computed. A one-way top cannot absorb the waves that graze it. {Damping}");
        lab.Save("gathers", 3, trials.Select(trial => trial.Gather()), 640, 640);
    }
}
