using ScottPlot;

namespace Temblor.Cli.Plots;

/// <summary>Draws one to three axes of a file, from some trace on. Only as many samples are kept as a picture can show.</summary>
internal sealed class ArrayPicture(SampleFile file, double scale, long firstTrace, FileAxis[] axes)
{
    private const int MostPixels = 2000, MostWiggles = 120;

    /// <summary>What the values are, for the colour bar.</summary>
    public string Label { get; init; } = "Value";

    /// <summary>Whether waves are drawn in grey, as seismic images are.</summary>
    public bool IsGrey { get; init; }

    public void Draw(string path, string title, long[]? crossing = null, string? style = null)
    {
        Plot[] panels = Panels(title, crossing, style);
        bool flat = axes.Length == 2 && axes[1].Direction == Axis.Z && Span(axes[0]) > 0;
        if (axes.Length == 3)
            Figure.Sheet(path, 2, 760, 560, panels);
        else
            panels[0].Write(path, 1200, axes.Length == 1 ? 500 : flat ? (int)Math.Clamp(115 + 1000 * Span(axes[1]) / Span(axes[0]), 380, 1100) : 860);
    }

    public Plot[] Panels(string title, long[]? crossing = null, string? style = null)
    {
        crossing ??= [.. axes.Select(axis => axis.Count / 2)];
        if (axes.Length == 1)
            return [Curve(title)];
        (int Across, int Down)[] planes = axes.Length == 2 ? [(0, 1)] : [(0, 2), (1, 2), (0, 1)];
        double[][,] slices = [.. planes.Select(plane => Slice(plane.Across, plane.Down, crossing, style == "wiggle" ? MostWiggles : MostPixels))];
        double[] all = [.. slices.SelectMany(slice => slice.Cast<double>()).Where(double.IsFinite).DefaultIfEmpty()];
        return [.. planes.Select((plane, i) =>
        {
            int cut = 3 - plane.Across - plane.Down;
            Plot plot = Figure.New(axes.Length == 2 ? title : $"{title}, {Name(cut)} = {At(cut, crossing[cut]):G8}", Name(plane.Across), Name(plane.Down));
            var area = new CoordinateRect(At(plane.Across, 0), At(plane.Across, Last(plane.Across, slices[i].GetLength(1))), At(plane.Down, 0), At(plane.Down, Last(plane.Down, slices[i].GetLength(0))));
            if (style == "wiggle" || Math.Min(slices[i].GetLength(0), slices[i].GetLength(1)) == 1 || (style is null && axes[plane.Across].Count <= 24 && axes[^1].IsTime))
                AddWiggles(plot, slices[i], area, Figure.Scale(all, 0.995) is var (clip, unit) ? clip * unit : 1);
            else
                AddImage(plot, slices[i], area, all);
            return plot;
        })];

        long Last(int axis, int kept) => (kept - 1) * Every(axis, axis == planes[^1].Down || axis == axes.Length - 1 || style != "wiggle" ? MostPixels : MostWiggles);
    }

    private static double Span(FileAxis axis) => axis.Count * (axis.Step ?? 1);

    private static void AddWiggles(Plot plot, double[,] rows, CoordinateRect area, double clip)
    {
        int traces = rows.GetLength(1), samples = rows.GetLength(0);
        double gap = traces > 1 ? (area.Right - area.Left) / (traces - 1) : 1;
        for (int trace = 0; trace < traces; trace++)
        {
            double centre = area.Left + trace * gap;
            Coordinates[] line = [.. Enumerable.Range(0, samples).Select(i =>
                new Coordinates(centre + gap * Math.Clamp(double.IsFinite(rows[i, trace]) ? rows[i, trace] / clip : 0, -1.5, 1.5), Position.Between(area.Bottom, area.Top, i, samples)))];
            ScottPlot.Plottables.Polygon lobes = plot.Add.Polygon([new(centre, area.Bottom), .. line.Select(point => new Coordinates(Math.Max(centre, point.X), point.Y)), new(centre, area.Top)]);
            (lobes.FillColor, lobes.LineWidth) = (Colors.Black, 0);
            plot.Add.ScatterLine(line, Colors.Black).LineWidth = 0.8f;
        }

        plot.Axes.SetLimits(area.Left - 1.6 * gap, area.Right + 1.6 * gap, area.Top, area.Bottom);
        plot.HideGrid();
    }

    // Values of one sign are a property, and others a wave.
    private void AddImage(Plot plot, double[,] rows, CoordinateRect area, double[] all)
    {
        (double low, double high) = (all.Min(), all.Max());
        (double clip, double unit) = low >= 0 ? (0, 1) : Figure.Scale(all, 0.98);
        for (int i = 0; i < rows.Length; i++)
            rows[i / rows.GetLength(1), i % rows.GetLength(1)] = rows[i / rows.GetLength(1), i % rows.GetLength(1)] is var value && double.IsFinite(value) ? value / unit : double.NaN;
        plot.AddColourBar(
            low >= 0 ? plot.AddImage(rows, area, new ScottPlot.Colormaps.Viridis(), low, high > low ? high : low + 1) : plot.AddImage(rows, area, IsGrey ? new ScottPlot.Colormaps.Grayscale() : Figure.Waves, -clip, clip),
            Scaled(unit));
    }

    private Plot Curve(string title)
    {
        var trace = new double[file.SampleCount];
        file.Read<double>(firstTrace, trace);
        double unit = Figure.Scale([.. trace.Where(double.IsFinite).Select(value => scale * value)], 1).Unit;
        Plot plot = Figure.New(title, Name(0), Scaled(unit));
        ScottPlot.Plottables.Signal curve = plot.Add.Signal(trace.Select(value => double.IsFinite(value) ? scale * value / unit : 0).ToArray(), At(0, 1) - At(0, 0));
        (curve.Data.XOffset, curve.MaximumMarkerSize) = (At(0, 0), 0);
        plot.Axes.Margins(0, 0.1);
        return plot;
    }

    private string Scaled(double unit) => unit == 1 ? Label : Label.EndsWith(')') ? Label.Replace("(", $"({unit:0e0} ", StringComparison.Ordinal) : $"{Label} ({unit:0e0})";

    private long Every(int axis, int most) => (axes[axis].Count - 1) / most + 1;

    private double[,] Slice(int across, int down, long[] crossing, int mostAcross)
    {
        (long everyAcross, long everyDown, long[] at, long loaded) = (Every(across, mostAcross), Every(down, MostPixels), [.. crossing], -1);
        var rows = new double[(axes[down].Count - 1) / everyDown + 1, (axes[across].Count - 1) / everyAcross + 1];
        var trace = new double[file.SampleCount];
        for (int column = 0; column < rows.GetLength(1); column++)
        {
            for (int row = 0; row < rows.GetLength(0); row++)
            {
                (at[across], at[down]) = (column * everyAcross, row * everyDown);
                if (loaded != (loaded = firstTrace + (axes.Length == 2 ? at[0] : at[0] * axes[1].Count + at[1])))
                    file.Read<double>(loaded, trace);
                rows[row, column] = scale * trace[at[^1]];
            }
        }

        return rows;
    }

    private double At(int axis, long index) => axes[axis].Step is > 0 and < 1e12 and var step && Math.Abs(axes[axis].First) < 1e9 * step ? axes[axis].First + index * step : index + 1;

    private string Name(int axis) => axes[axis] is { Step: > 0, Label.Length: > 0 } known
        ? FileProblemException.Quote(known.Unit.Length > 0 ? $"{known.Label} ({known.Unit})" : known.Label)[1..^1]
        : axes[axis].Direction is { } direction ? $"{Axis.Name(direction)} (samples)" : axis == axes.Length - 1 ? "sample" : axis == axes.Length - 2 ? "trace" : "line";
}
