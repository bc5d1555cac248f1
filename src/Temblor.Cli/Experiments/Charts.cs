using ScottPlot;
using Temblor.Cli.Plots;

namespace Temblor.Cli.Experiments;

/// <summary>The kinds of figure that the papers have.</summary>
internal static class Charts
{
    public static Plot Snapshot(this Trial trial, Quantity quantity = Quantity.P, int index = 0, Trial? scaledAs = null) =>
        SectionPicture.Snapshot(trial.Plan, trial.Shot, quantity, index, $"{trial.Name}, {quantity.Spelling()} at {trial.Plan.Simulation.SnapshotTimes[index]} s", scaledAs?.Shot);

    /// <summary>The three planes of a 3D snapshot through the source.</summary>
    public static Plot[] Planes(this Trial trial, Quantity quantity)
    {
        FileAxis[] axes = [.. Axis.Of(3).Select(axis => FileAxis.Metres(trial.Plan.Shape[axis], trial.Plan.Spacing[axis], trial.Plan.Origin[axis], axis))];
        var values = new float[trial.Plan.Grid.Interior.Count];
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)trial.Shot.Snapshot(quantity, 0)[i];
        using var cube = new SampleArray("", axes, values);
        return new ArrayPicture(cube, 1, 0, axes) { Label = $"{quantity.Spelling()} ({quantity.Unit()})" }
            .Panels(quantity.Spelling(), [.. axes.Select((axis, i) => (long)Math.Round((trial.Shot.Sources[0].Place[i] - axis.First) / axis.Step!.Value))]);
    }

    public static Plot Gather(this Trial trial) => GatherPicture.Image(trial.Name, trial.Plan.Simulation.SampleInterval, trial.Shot, trial.Plan.Simulation.Quantities[0]);

    /// <summary>One receiver's trace over the true one, from just before the first arrival.</summary>
    public static Plot Overlay(this Trial trial, Shot truth, Quantity quantity = Quantity.P, int receiver = 0)
    {
        double[] expected = truth[quantity][receiver].ToArray(), actual = trial.Shot[quantity][receiver][..expected.Length].ToArray();
        (double unit, double peak) = (Figure.Scale(expected, 1).Unit, Spans.Peak(expected));
        int first = Math.Max(0, Array.FindIndex(expected, value => Math.Abs(value) > 0.003 * peak) - expected.Length / 20);
        double[] times = [.. Enumerable.Range(first, expected.Length - first).Select(i => i * trial.Plan.Simulation.SampleInterval)];
        return Curves($"{trial.Name} at {trial.Shot.Receivers[receiver]} m", "Time (s)", Figure.Label(quantity, unit), times, [("true", [.. expected[first..].Select(value => value / unit)]), (trial.Plan.Scheme, [.. actual[first..].Select(value => value / unit)])]);
    }

    /// <summary>Phase velocity against sampling, one curve for each of some values of another parameter.</summary>
    public static Plot Dispersion(string title, IEnumerable<double> values, Func<double, string> label, Func<double, double, double> velocity)
    {
        double[] samplings = Spans.Tabulate(100, i => (i + 1) / 200.0);
        return Curves(title, "Spacing / wavelength", "Phase velocity / true velocity", samplings, values.Select(value => (label(value), samplings.Select(sampling => velocity(value, sampling)).ToArray())));
    }

    public static Plot Directions(string title, SchemeAnalysis scheme, double courant, double azimuth = 0) =>
        Dispersion($"{title}, Courant {courant}", [0, 15, 30, 45], angle => $"{angle} degrees", (angle, sampling) => scheme.PhaseVelocity(courant, sampling, angle, azimuth));

    public static Plot Curves(string title, string across, string up, double[] xs, IEnumerable<(string Label, double[] Values)> curves)
    {
        Plot plot = Figure.New(title, across, up);
        foreach ((string label, double[] values) in curves)
        {
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(xs, values);
            (line.LegendText, line.LineWidth, line.MarkerSize) = (label, 1.6f, xs.Length < 15 ? 7 : 0);
        }

        plot.ShowLegend(Edge.Bottom);
        return plot;
    }
}
