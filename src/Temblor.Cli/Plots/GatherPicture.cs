using ScottPlot;

namespace Temblor.Cli.Plots;

/// <summary>Draws a gather: as an image with time running down, or as curves if it has only a few traces.</summary>
internal static class GatherPicture
{
    private const int MostCurves = 8, MostPixels = 2000;

    public static void Draw(string path, Simulation simulation, Shot shot, Quantity quantity)
    {
        Gather gather = shot[quantity];
        string title = shot.Sources.Count > 1 ? $"{shot.Sources.Count} sources together" : $"Shot {shot.Index + 1} at {shot.Sources[0]} m";
        if (gather.TraceCount <= MostCurves)
        {
            DrawCurves(path, title, simulation.SampleInterval, shot, quantity);
            return;
        }

        Image(title, simulation.SampleInterval, shot, quantity).Write(path, 1100, 900);
    }

    public static Plot Image(string title, double interval, Shot shot, Quantity quantity)
    {
        Gather gather = shot[quantity];
        (double clip, double unit) = Figure.Scale(gather.Values, 0.97);
        int everyTrace = 1 + gather.TraceCount / MostPixels, everySample = 1 + gather.SampleCount / MostPixels;
        var rows = new double[(gather.SampleCount - 1) / everySample + 1, (gather.TraceCount - 1) / everyTrace + 1];
        (string across, double first, double last) = Across(shot.Receivers);
        for (int column = 0; column < rows.GetLength(1); column++)
        {
            ReadOnlySpan<double> trace = gather[first < last ? column * everyTrace : gather.TraceCount - 1 - column * everyTrace];
            for (int row = 0; row < rows.GetLength(0); row++)
                rows[row, column] = trace[row * everySample] / unit;
        }

        Plot plot = Figure.New(title, across, "Time (s)");
        var area = new CoordinateRect(Math.Min(first, last), Math.Max(first, last), 0, (gather.SampleCount - 1) * interval);
        plot.AddColourBar(plot.AddImage(rows, area, Figure.Waves, -clip, clip), Figure.Label(quantity, unit));
        return plot;
    }

    private static void DrawCurves(string path, string title, double interval, Shot shot, Quantity quantity)
    {
        Gather gather = shot[quantity];
        double unit = Figure.Scale(gather.Values, 1).Unit;
        Plot plot = Figure.New(title, "Time (s)", Figure.Label(quantity, unit));
        for (int i = 0; i < gather.TraceCount; i++)
        {
            ScottPlot.Plottables.Signal curve = plot.Add.Signal(gather[i].ToArray().Select(value => value / unit).ToArray(), interval);
            (curve.LegendText, curve.LineWidth, curve.MaximumMarkerSize) = ($"{shot.Receivers[i]} m", 1.5f, 0);
        }

        plot.Axes.Margins(0, 0.1);
        plot.ShowLegend(Edge.Right);
        plot.Write(path, 1200, 560);
    }

    // Metres if the receivers are evenly spaced on a line; otherwise only their numbers are honest.
    private static (string Label, double First, double Last) Across(IReadOnlyList<Position> receivers)
    {
        Vec3 start = receivers[0].Place, span = receivers[^1].Place - start;
        int axis = Axis.Of(3).MaxBy(each => Math.Abs(span[each]));
        double step = 1.0 / (receivers.Count - 1);
        return span.Length > 0 && receivers.Index().All(entry => (entry.Item.Place - start - entry.Index * step * span).Length < 0.25 * step * span.Length)
            ? (axis == Axis.Z ? "Receiver depth (m)" : $"Receiver {Axis.Name(axis)} (m)", start[axis], start[axis] + span[axis])
            : ("Receiver", 1, receivers.Count);
    }
}
