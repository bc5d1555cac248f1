using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace Temblor.Cli.Plots;

/// <summary>The look that all pictures share.</summary>
internal static class Figure
{
    static Figure() => BuiltInFont.Install();

    public static IColormap Waves { get; } = new ScottPlot.Colormaps.CustomInterpolated(
        [.. ((string[])["#08306B", "#3F8FC5", "#FFFFFF", "#E0603F", "#67000D"]).Select(hex => Color.FromHex(hex))]);

    public static Plot New(string title, string across, string down)
    {
        Plot plot = new();
        plot.Title(title, 18);
        plot.XLabel(across, 16);
        plot.YLabel(down, 16);
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            axis.TickLabelStyle.FontSize = 14;
            if (axis.TickGenerator is ScottPlot.TickGenerators.NumericAutomatic ticks)
                (ticks.LabelFormatter, ticks.TickDensity) = (value => $"{value + 0:0.############}", axis is IYAxis ? 0.5 : 1);
        }

        return plot;
    }

    /// <summary>Adds an image whose rows run down the vertical axis, and makes that axis point down.</summary>
    public static Heatmap AddImage(this Plot plot, double[,] rows, CoordinateRect centres, IColormap colours, double low, double high)
    {
        double halfWidth = (centres.Right - centres.Left) / Math.Max(1, rows.GetLength(1) - 1) / 2;
        double halfHeight = (centres.Top - centres.Bottom) / Math.Max(1, rows.GetLength(0) - 1) / 2;
        Heatmap image = plot.Add.Heatmap(rows);
        (image.Colormap, image.ManualRange, image.Smooth) = (colours, new(low, high), true);
        image.Rectangle = new(centres.Left - halfWidth, centres.Right + halfWidth, centres.Bottom - halfHeight, centres.Top + halfHeight);
        plot.Axes.SetLimits(centres.Left, centres.Right, centres.Top, centres.Bottom);
        plot.HideGrid();
        return image;
    }

    public static void AddColourBar(this Plot plot, Heatmap image, string label)
    {
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(image);
        (bar.Label, bar.LabelStyle.FontSize, bar.Axis.TickLabelStyle.FontSize) = (label, 16, 14);
        if (bar.Axis.TickGenerator is ScottPlot.TickGenerators.NumericAutomatic ticks)
            (ticks.LabelFormatter, ticks.TickDensity) = (value => $"{value + 0:0.######}", 0.5);
    }

    /// <summary>
    /// The amplitude at which colours saturate, so that weak arrivals show beside the direct wave, and the power of a
    /// thousand to count it in.
    /// </summary>
    public static (double Clip, double Unit) Scale(ReadOnlySpan<double> values, double quantile)
    {
        double peak = Spans.Peak(values);
        List<double> sizes = [];
        for (int i = 0; i < values.Length; i += 1 + values.Length / 100_003)
        {
            if (Math.Abs(values[i]) > 1e-4 * peak)
                sizes.Add(Math.Abs(values[i]));
        }

        sizes.Sort();
        double clip = sizes.Count == 0 ? 1 : sizes[(int)(quantile * (sizes.Count - 1))], unit = Math.Pow(1000, Math.Floor(Math.Log10(clip) / 3));
        return (clip / unit, unit);
    }

    /// <summary>Labels an axis whose values are logarithms.</summary>
    public static void CountInDecades(this IAxis axis) => axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
    {
        MinorTickGenerator = new ScottPlot.TickGenerators.LogMinorTickGenerator(),
        IntegerTicksOnly = true,
        LabelFormatter = value => $"{Math.Pow(10, value):G3}",
    };

    public static string Label(Quantity quantity, double unit) => $"{quantity.Spelling()} ({(unit == 1 ? "" : $"{unit:0e0} ")}{quantity.Unit()})";

    /// <summary>Writes several plots as one picture, in rows. The size is that of each.</summary>
    public static void Sheet(string path, int columns, int width, int height, IReadOnlyList<Plot> plots)
    {
        columns = Math.Min(columns, plots.Count);
        using var surface = SKSurface.Create(new SKImageInfo(columns * width, (plots.Count + columns - 1) / columns * height));
        surface.Canvas.Clear(SKColors.White);
        foreach ((int i, Plot plot) in plots.Index())
        {
            using (plot)
            using (var panel = SKImage.FromEncodedData(plot.GetImageBytes(width, height, ImageFormat.Bmp)))
                surface.Canvas.DrawImage(panel, i % columns * width, i / columns * height);
        }

        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        File.WriteAllBytes(path, png.AsSpan());
    }

    public static void Write(this Plot plot, string path, int width, int height)
    {
        using (plot)
            plot.SavePng(path, width, height);
    }
}
