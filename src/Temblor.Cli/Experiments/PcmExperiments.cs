namespace Temblor.Cli.Experiments;

/// <summary>Wang and others (2014).</summary>
internal static class PcmExperiments
{
    private const string Paper = "Wang and others (2014)", Damping = SspcExperiments.Damping;

    public static Experiment[] All { get; } =
    [
        new("pcm-error", Paper, "A 3D plane wave, against conventional schemes", Error),
        new("pcm-dispersion", Paper, "Stability and phase velocity in 3D", Dispersion),
        new("pcm-efficiency", Paper, "Time, memory and traces on 101^3 nodes", Efficiency),
        new("pcm-two-layer", Paper, "Two acoustic layers on 201^3 nodes, and the one-way boundary", TwoLayers),
        new("pcm-elastic", Paper, "An isotropic solid on 201^3 nodes", Elastic),
        new("pcm-vti", Paper, "A VTI solid on 201^3 nodes", Vti),
    ];

    private static void Error(Lab lab)
    {
        double[] times = Spans.Tabulate(lab.IsQuick ? 2 : 20, i => (i + 1) * (lab.IsQuick ? 0.002 : 0.05));
        List<ScottPlot.Plot> plots = [];
        foreach ((double spacing, double[] printed) in ((double, double[])[])[(30, [134.633, 7.46825, 14.8178]), (40, [197.549, 22.42, 17.4703]), (50, [204.629, 53.7422, 34.6667])])
        {
            (string Name, double[] Errors)[] curves = [.. ((Method[])[new("fd", 2), new("lwc", 4), new("irk-pcm")]).Select(method =>
                (method.Name, new PlaneWave(3, spacing).Errors(lab, method with { Spacing = spacing, Step = 1e-4 }, times).Select(error => error.Relative).ToArray()))];
            foreach (((string name, double[] errors), double expected) in curves.Zip(printed))
                lab.Report.AddPercent($"{spacing} m: greatest relative error of `{name}`", $"{expected:G3}%", errors.Max());
            plots.Add(Charts.Curves($"{spacing} m", "Time (s)", "Relative error (%)", times, curves.Select(curve => (curve.Name, curve.Errors.Select(error => Math.Log10(100 * error)).ToArray()))));
            Plots.Figure.CountInDecades(plots[^1].Axes.Left);
        }

        lab.Report.Chose("The frequency, speed and duration are missing from the text. They are those of the same authors' 2D test: 15 Hz, 4000 m/s and 1 s, in a periodic box. No job file can start from a field.");
        lab.Report.Explain($"With other parameters only the ranking can be compared. {Damping}");
        lab.Save("errors", 3, plots);
    }

    private static void Dispersion(Lab lab)
    {
        var scheme = new SchemeAnalysis("irk-pcm", 3);
        double[] courants = [0.1, 0.2, 0.3, 0.4];
        (double Angle, double Azimuth)[] directions = [.. from angle in (double[])[0, 15, 30, 45, 54.7356, 90] from azimuth in (double[])[0, 15, 30, 45] select (angle, azimuth)];
        lab.Report.Add("Largest stable Courant number", "0.505", scheme.MaxCourant);
        foreach (double courant in courants)
        {
            lab.Report.AddPercent($"Courant {courant}, spacing 0.3 wavelengths: greatest phase error", "within 2%", directions.Max(way => Math.Abs(scheme.PhaseVelocity(courant, 0.3, way.Angle, way.Azimuth) - 1)));
            lab.Report.AddPercent($"Courant {courant}, spacing 0.3 wavelengths: amplitude lost in a wavelength", "not given", directions.Max(way => scheme.AmplitudeLoss(courant, 0.3, way.Angle, way.Azimuth)));
        }

        lab.Report.Explain($"The printed limit is slightly unstable: the stiffest wave runs along the cube's diagonal. {Damping}");
        lab.Save("dispersion", 3, [
            Charts.Directions("Azimuth 0", scheme, 0.1), Charts.Directions("Azimuth 45", scheme, 0.1, 45),
            Charts.Dispersion("45 degrees from z and from x", courants, courant => $"Courant {courant}", (courant, sampling) => scheme.PhaseVelocity(courant, sampling, 45, 45))]);
    }

    private static void Efficiency(Lab lab)
    {
        var setup = new Setup([4800, 4800, 4800], "vp = 3400", Pulse.Burst(20), [2400, 2400, 2400], 0.5) { Receivers = [[3600, 2400, 2400], [3100, 3100, 3100]], Line = 5, Snapshots = [0.5] };
        Trial[] coarse = [.. Rivals(48, 0.0025).Select(method => lab.Run(setup.By(method), timed: true))], fine = [.. Rivals(20, 0.00104)[1..].Select(method => lab.Run(setup.By(method), timed: true))];
        Shot truth = Lab.Exact(coarse[0]);
        foreach ((Trial trial, (string time, string memory)) in fine.Zip([("21", "1 / 0.085"), ("30", "1 / 0.057")]))
        {
            lab.Report.Add($"On the paper's grids: time of `{trial.Name}` over `irk-pcm`", time, trial.Seconds / coarse[0].Seconds);
            lab.Report.Add($"On the paper's grids: memory of `{trial.Name}` over `irk-pcm`", memory, trial.FieldBytes / coarse[0].FieldBytes);
        }

        foreach (Trial trial in coarse.Concat(fine))
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", Array.IndexOf(coarse, trial) > 0 ? "serious dispersion" : "no visible dispersion", trial.MisfitTo(truth));
        lab.Save("snapshots", 3, coarse.Concat(fine).Select(trial => trial.Snapshot()));
        lab.CompareAtEqualMisfit(setup, truth, 0.2, new("irk-pcm"), new("lwc", 4), new("staggered", 4), new("auto"));

        var near = new Setup([4200, 4200, 4200], "vp = 4000", Pulse.Burst(20), [2000, 2000, 2000], 0.35) { Receivers = [[1400, 2000, 2000]], Interval = 0.001 };
        Trial[] traces = [lab.Run(near with { Wavelet = Pulse.Burst(15), Method = new("irk-pcm", null, 20, 0.0005) }, "trace-irk-pcm-20m"), .. Rivals(60, 0.0005).Select(method => lab.Run(near.By(method), $"trace-{method.Name}"))];
        foreach (Trial trial in traces)
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", trial.Plan.Scheme == "irk-pcm" ? "matches well" : "dispersion", trial.MisfitTo(Lab.Exact(trial)));
        lab.Save("traces", 2, traces.Select(trial => trial.Overlay(Lab.Exact(trial))), 700, 400);
        lab.Report.Chose("Five receivers about 1.2 km from the source measure the misfit. The traces' printed step of 5 ms at 20 m is a Courant number of 1, and unstable; it is 0.5 ms here.");
        lab.Report.Explain($"The paper counts 401^3 nodes for its 20 m grids, where 4.8 km needs 241^3. Its grids are not equally accurate. {Damping}");
    }

    private static void TwoLayers(Lab lab)
    {
        var setup = new Setup([6000, 6000, 6000], "vp = 2000", Pulse.Printed(24), [3000, 3000, 2700], 0.9)
        {
            Layers = [(3300, "vp = 4000")],
            Receivers = [[2100, 3000, 2400], [3900, 3000, 2400]],
            Line = 7,
            Snapshots = [0.9],
            Interval = 0.003,
        };
        Trial[] trials = [.. Rivals(30, 0.003).Select(method => lab.Run(setup.By(method with { Form = method.Order is null ? "published" : null })))];
        Shot truth = Lab.Exact(trials[0]);
        lab.Report.AddSeconds("Time of `irk-pcm`", "3.37 hours", trials[0].Seconds);
        foreach (Trial trial in trials)
            lab.Report.AddPercent($"Misfit of `{trial.Name}`", trial == trials[0] ? "almost no dispersion" : "serious dispersion", trial.MisfitTo(truth));
        lab.Save("snapshots", 3, trials.Select(trial => trial.Snapshot()).Concat(trials.Select(trial => trial.Overlay(truth))));

        var small = new Setup([1500, 1500, 1500], "vp = 2000", Pulse.Printed(24), [750, 750, 300], 1)
        {
            Layers = [(750, "vp = 4000")],
            Receivers = [[0, 750, 150], [1500, 750, 150]],
            Line = 101,
            Snapshots = [0.55],
            Method = new("irk-pcm", null, 30, 0.001) { Form = "published" },
        };
        Trial[] sides = [lab.Run(small, "walls"), lab.Run(small with { Sides = "type = \"one-way\"" }, "one-way")];
        Shot open = lab.Run(small with { Sides = "", Snapshots = [] }, "cpml").Shot;
        foreach ((Trial trial, string printed) in sides.Zip(["reflections", "absorbed"]))
            lab.Report.Add($"Median echo with `{trial.Name}`, against a CPML (dB)", printed, Spans.Median(Spans.Tabulate(101, i => Echo.Decibels(trial.Shot[Quantity.P][i], open[Quantity.P][i]))));
        lab.Save("boundary", 2, sides.Select(trial => trial.Snapshot()).Concat(sides.Select(trial => trial.Gather())));
        lab.Report.Chose("The interface is at 3.3 km. The printed step of 7.5 ms is a Courant number of 1, and unstable; this is the 3 ms of the paper's Figure 11.");
        lab.Report.Chose("No wave reaches the printed receiver, 2.7 km away, within the record, so seven nearer ones are used. The boundary's test is a 1.5 km cube.");
        lab.Report.Explain(Damping);
    }

    private static void Elastic(Lab lab)
    {
        Trial trial = Solid(lab, new Setup([6600, 6600, 6600], "lambda = 4.75e9; mu = 3.75e9; rho = 2100", Pulse.Printed(15), [3300, 3300, 3300], 1.2)
        {
            Receivers = [[4500, 3300, 3300], [3300, 4000, 4000]],
            Method = new("irk-pcm", null, 33, 0.002),
        }, "13.45 hours");
        lab.Save("snapshots", 3, trial.Planes(Quantity.Ux));
        lab.Report.AddPercent("Misfit that the planner predicts at the printed step", "", (trial.Plan.Simulation with { Solver = trial.Plan.Simulation.Solver with { TimeStep = 0.000137 } }).Plan(lab.Options).PredictedMisfit);
        List<ScottPlot.Plot> plots = [];
        foreach (double frequency in lab.IsQuick ? [50] : (double[])[50, 60, 70])
        {
            var setup = new Setup([2000, 2000, 2000], "lambda = 4.11e9; mu = 7.74e9; rho = 1600", Pulse.Printed(frequency), [1000, 1000, 1000], 0.32)
            {
                Force = [1, 0, 0],
                Record = "ux",
                Receivers = [[700, 700, 700]],
                Interval = 0.0005,
                Method = new("irk-pcm", null, 10, 0.0005),
            };
            (Trial trace, Shot truth) = (lab.Run(setup, $"{frequency}Hz"), lab.Converged(setup, $"reference-{frequency}Hz", 0.01));
            lab.Report.AddPercent($"{frequency} Hz: misfit", "no visible dispersion", trace.MisfitTo(truth));
            plots.Add(trace.Overlay(truth, Quantity.Ux));
        }

        lab.Save("traces", 3, plots, 640, 420);
        lab.Report.Chose("The printed step of 0.137 ms is a fiftieth of the stable one; it is 2 ms here, which damps more. The traces have a force along x in the middle of a 2 km cube, and a step of 0.5 ms.");
    }

    private static void Vti(Lab lab)
    {
        Trial trial = Solid(lab, new Setup([6000, 6000, 6000], "c11 = 20e9; c13 = 4.5e9; c33 = 17.5e9; c44 = 4e9; c66 = 7e9; rho = 1800", Pulse.Printed(15), [3000, 3000, 3000], 0.88)
        {
            Receivers = [[3960, 3000, 3000], [3000, 3600, 3600]],
            Method = new("irk-pcm", null, 30, 0.0008),
        }, "10.68 hours");
        SspcExperiments.ReportSplitting(lab, trial, Math.Sqrt(4e9 / 1800), Math.Sqrt(7e9 / 1800));
        lab.Save("snapshots", 3, trial.Plan.Simulation.Quantities.SelectMany(trial.Planes), 600, 500);
        lab.Report.Chose("Table 2's heading repeats itself. It is read as c11, c12, c13, c33, c44 and c66, which fits c12 = c11 - 2 c66.");
    }

    private static Trial Solid(Lab lab, Setup setup, string printedTime)
    {
        setup = setup with { Force = [1, 1, 1], Record = "ux uy uz", Line = 5, Snapshots = [setup.Duration] };
        Trial trial = lab.Run(setup);
        lab.Report.AddSeconds("Time of `irk-pcm`", printedTime, trial.Seconds);
        lab.Report.AddPercent("Misfit", "clear wavefronts", trial.MisfitTo(lab.Converged(setup, accuracy: 0.01)));
        lab.Report.Chose("A force with three equal components, and five receivers about 1 km from it.");
        lab.Report.Explain(Damping);
        return trial;
    }

    private static Method[] Rivals(double spacing, double step) => [new("irk-pcm", null, spacing, step), new("lwc", 4, spacing, step), new("staggered", 4, spacing, step)];
}
