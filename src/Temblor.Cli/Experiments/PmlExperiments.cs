namespace Temblor.Cli.Experiments;

/// <summary>Zhang and others (2018).</summary>
internal static class PmlExperiments
{
    private const string Paper = "Zhang and others (2018)";
    private const string Tapered = "As printed, the stencil falls to order 2 at the rim, and that taper echoes. By default Temblor keeps the full order into the layer.";

    private static readonly Pulse Wavelet = Pulse.Ricker(20, 0.25);

    public static Experiment[] All { get; } =
    [
        new("pml-accuracy", $"{Paper}, section 4.1", "Error and time against the staggered grid", Accuracy),
        new("pml-absorption", $"{Paper}, section 4.2", "Echoes of four boundaries in three models", Absorption),
        new("pml-3d", $"{Paper}, section 4.3", "The matched PML in 3D", Cube),
    ];

    private static string Sides(string type, int cells, bool taper = false) => $"type = \"{type}\"; cells = {cells}{(taper ? "; taper = true" : "")}";

    private static void Accuracy(Lab lab)
    {
        var setup = new Setup([6000, 6000], "vp = { top = 500, gradient = 0.8 }", Wavelet, [3000, 3000], 10) { Receivers = [[600, 1800], [1800, 1800], [3000, 1800]], Interval = 0.001 };
        Shot? truth = null;
        List<ScottPlot.Plot> plots = [];
        foreach ((int order, double spacing, string printed) in ((int, double, string)[])[(2, 12, "67.5%"), (2, 10, "69.8%"), (4, 12, "62.5%"), (4, 10, "64.3%"), (10, 10, "57.4%")])
        {
            Trial matched = lab.Run(setup with { Sides = Sides("matched-pml", 10), Method = new("fd", order, spacing, 0.001) }, timed: true);
            Trial staggered = lab.Run(setup with { Sides = Sides("split-pml", 10), Method = new("staggered", order, spacing, 0.001) }, timed: true);
            Shot exact = truth ??= ExactSolution.Of(matched.Plan.Simulation with { Duration = matched.Plan.Simulation.Duration / 5 });
            lab.Report.AddPercent($"Order {order}, {spacing} m: time of `fd` with `matched-pml` over `staggered` with `split-pml`", printed, matched.Seconds / staggered.Seconds);
            foreach (Trial trial in (Trial[])[matched, staggered])
                lab.Report.AddPercent($"Misfit of `{trial.Name}`", "about equal", Early(trial, exact));
            plots.AddRange(spacing == 10 ? [matched.Overlay(exact), staggered.Overlay(exact)] : []);
        }

        lab.Report.Chose("The misfit is over the first 2 s, against the exact Green function of a constant gradient. The paper's is that one's high-frequency limit.");
        lab.Report.Explain("At equal order the staggered stencil has a little less dispersion in space. Leapfrog's own error is in both, and at high order it is what remains.");
        lab.Save("traces", 2, plots, 760, 380);

        static double Early(Trial trial, Shot exact) => Misfit.Of(
            [new(exact[Quantity.P].SampleCount, [.. Enumerable.Range(0, 3).SelectMany(i => trial.Shot[Quantity.P][i][..exact[Quantity.P].SampleCount].ToArray())])], [exact[Quantity.P]]).Rms;
    }

    private static void Absorption(Lab lab)
    {
        var uniform = new Setup([2000, 2000], "vp = 2500", Wavelet, [1000, 1000], 1.5) { Receivers = [[0, 500], [2000, 500]], Line = 201, Interval = 0.001, Method = new("fd", 10, 10, 0.001) };
        List<(string Name, Setup Setup, double[] Seconds)> models = [("uniform", uniform, [20, 28, 24, 20, 24, 34, 28, 25]), ("gradient", uniform with { Medium = "vp = { top = 1500, gradient = 1 }" }, [21, 30, 26, 21, 25, 35, 30, 26])];
        if (lab.Models.Marmousi is { } marmousi)
        {
            models.Add(("marmousi", new([9192, 2904], "", Wavelet, [3000, 0], 8) { Gridded = marmousi, Receivers = [[0, 0], [9192, 0]], Line = 185, Method = new("fd", 10, 12.5, 0.001) }, [417, 631, 500, 434, 365, 545, 438, 385]));
        }
        else
        {
            lab.Report.Chose($"The third model is left out; give --data for it. {PublicModels.MarmousiSource}");
        }

        lab.Save("echoes", 2, [.. models.SelectMany(model => Echoes(lab, model.Name, model.Setup, model.Seconds))], 760, 420);
        lab.Report.Chose("Order 10. The second-order PML is the CPML of Pasalic and McGarry (2010), not the paper's own rival. Each echo is the median over the receivers.");
        lab.Report.Explain($"{Tapered} On Marmousi the survey grazes the top, which is far harder.");
    }

    private static IEnumerable<ScottPlot.Plot> Echoes(Lab lab, string model, Setup setup, double[] printedSeconds)
    {
        Dictionary<string, Shot> references = [];
        foreach (int cells in lab.IsQuick ? [10] : (int[])[10, 20])
        {
            List<(string, double[])> curves = [];
            double first = 0;
            foreach ((int i, (string scheme, string type, bool taper)) in (((string, string, bool)[])[
                ("fd", "matched-pml", false), ("staggered", "split-pml", false), ("fd", "cpml", false), ("fd", "hybrid", false), ("fd", "matched-pml", true)]).Index())
            {
                string name = taper ? "matched-pml-tapered" : type, what = $"{model}, {cells} cells, `{name}`";
                Trial trial = lab.Run(setup with { Sides = Sides(type, cells, taper), Method = setup.Method with { Scheme = scheme } }, $"{model}-{name}-{cells}", timed: true);
                Shot reference = references.GetValueOrDefault(scheme) ?? (references[scheme] = Echo.Unbounded(trial.Plan, 20));
                curves.Add((name, Spans.Tabulate(setup.Line, n => Echo.Decibels(trial.Shot[Quantity.P][n], reference[Quantity.P][n]))));
                lab.Report.Add($"{what}: echo (dB)", (model, cells, type) is ("uniform", 10, "matched-pml" or "split-pml") or ("uniform", 20, "cpml") ? "-60" : "", Spans.Median(curves[^1].Item2));
                first = i == 0 ? trial.Seconds : first;
                if (i is > 0 and < 4)
                    lab.Report.Add($"{what}: time over `matched-pml`", $"{printedSeconds[cells / 20 * 4 + i] / printedSeconds[cells / 20 * 4]:0.00}", trial.Seconds / first, $"{trial.Seconds / first:0.00}");
            }

            yield return Charts.Curves($"{model}, {cells} cells", "Receiver", "Echo (dB)", Spans.Tabulate(setup.Line, n => n + 1), curves);
        }
    }

    private static void Cube(Lab lab)
    {
        var setup = new Setup([1000, 1000, 1000], "vp = 2000", Pulse.Ricker(20, 0.05), [500, 500, 500], 0.6)
        {
            Receivers = [[0, 500, 250], [1000, 500, 250]],
            Line = 21,
            Interval = 0.001,
            Snapshots = [0.25, 0.35, 0.45],
            Method = new("fd", 10, 10, 0.001),
        };
        Trial[] trials = [lab.Run(setup, "walls"), lab.Run(setup with { Sides = Sides("matched-pml", 20) }, "matched-pml"), lab.Run(setup with { Sides = Sides("matched-pml", 20, taper: true) }, "matched-pml-tapered")];
        Shot reference = Echo.Unbounded(trials[1].Plan, 5);
        foreach (Trial trial in trials)
            lab.Report.Add($"Median echo with `{trial.Name}` (dB)", trial == trials[0] ? "reflections" : "almost none", Spans.Median(Spans.Tabulate(setup.Line, i => Echo.Decibels(trial.Shot[Quantity.P][i], reference[Quantity.P][i]))));
        lab.Report.Chose("Order 10, and a 20 Hz Ricker wavelet that peaks at 50 ms. Snapshots at one time share their scale.");
        lab.Report.Explain(Tapered);
        lab.Save("snapshots", 3, trials[..2].SelectMany(trial => setup.Snapshots.Select((_, i) => trial.Snapshot(index: i, scaledAs: trials[0]))));
    }
}
