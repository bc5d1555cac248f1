using ScottPlot;
using Box = Temblor.Numerics.Box;

namespace Temblor.Cli.Plots;

/// <summary>Draws models and snapshots with depth down: a curve in 1D, and in 3D the x-z plane through the source.</summary>
internal static class SectionPicture
{
    private const int Pixels = 1000;

    public static void DrawModel(string path, Plan plan, Shot shot)
    {
        Geology geology = plan.Demand.Geology;
        double[,] speeds = Speeds(geology, shot.Sources[0].Y);
        (double low, double high) = plan.Demand.Summary.Range(Channels.FastestSpeed);
        Plot plot = New("Model", "vp (m/s)", geology, shot);
        if (geology.Dimensions == 1)
            AddProfile(plot, [.. speeds.Cast<double>()], geology.Origin.Z, geology.End.Z);
        else
            plot.AddColourBar(plot.AddImage(speeds, Area(geology), new ScottPlot.Colormaps.Viridis(), low - (low == high ? 1 : 0), high + (low == high ? 1 : 0)), "vp (m/s)");

        Mark(plot, geology, shot.Receivers, "Receivers", MarkerShape.FilledTriangleDown, 8, Color.FromHex("#FF9F1C"));
        Mark(plot, geology, plan.Simulation.Source!.Positions, "Sources", MarkerShape.FilledCircle, 13, Color.FromHex("#E71D36"));
        if (geology.Dimensions > 1)
            plot.Axes.SetLimitsY(geology.End.Z, geology.Origin.Z - 0.025 * geology.Size.Z);
        plot.ShowLegend(Alignment.LowerLeft);
        Save(plot, path, geology);
    }

    public static void DrawSnapshot(string path, Plan plan, Shot shot, Quantity quantity, int index) =>
        Save(Snapshot(plan, shot, quantity, index, $"Shot {shot.Index + 1} at {plan.Simulation.SnapshotTimes[index]} s"), path, plan.Demand.Geology);

    public static Plot Snapshot(Plan plan, Shot shot, Quantity quantity, int index, string title, Shot? scaledAs = null)
    {
        Grid grid = plan.Grid;
        Box box = new(default, grid.Interior.Size);
        int y = Math.Clamp((int)Math.Round(grid.CellsTo(Axis.Y, shot.Sources[0].Y)) - grid.Interior.Low.Y, 0, box.High.Y - 1);
        var plane = new double[box.High.X * box.High.Z];
        for (int x = 0; x < box.High.X; x++)
            shot.Snapshot(quantity, index).Slice(box.IndexOf(x, y, 0), box.High.Z).CopyTo(plane.AsSpan(x * box.High.Z));
        return Waves(plan, shot, quantity, plane, title, Figure.Scale(scaledAs is null ? plane : scaledAs.Snapshot(quantity, index), grid.Dimensions == 1 ? 1 : 0.985), Backdrop(plan, shot));
    }

    /// <summary>The speeds to show faintly behind waves, so that one sees what they meet; null in a uniform model.</summary>
    public static double[,]? Backdrop(Plan plan, Shot shot) =>
        plan.Grid.Dimensions > 1 && plan.Demand.Summary.Range(Channels.FastestSpeed) is var (low, high) && high > low ? Speeds(plan.Demand.Geology, shot.Sources[0].Y) : null;

    /// <summary>Draws one x-z plane of the solver's nodes, which has z fastest.</summary>
    public static Plot Waves(Plan plan, Shot shot, Quantity quantity, double[] plane, string title, (double Clip, double Unit) scale, double[,]? backdrop)
    {
        (Geology geology, Grid grid) = (plan.Demand.Geology, plan.Grid);
        double[,] rows = Refine([.. plane.Select(value => value / scale.Unit)], grid.Interior.Size);
        Vec3 first = Vec3.Of(plan.Origin), last = first + Vec3.From(axis => (grid.Interior.Size[axis] - 1) * grid.Spacing[axis]);
        Plot plot = New(title, Figure.Label(quantity, scale.Unit), geology, shot);
        if (geology.Dimensions == 1)
        {
            AddProfile(plot, [.. rows.Cast<double>()], first.Z, last.Z);
            plot.Axes.SetLimitsX(-1.1 * scale.Clip, 1.1 * scale.Clip);
            return plot;
        }

        plot.AddColourBar(plot.AddImage(rows, new(first.X, last.X, first.Z, last.Z), Figure.Waves, -scale.Clip, scale.Clip), Figure.Label(quantity, scale.Unit));
        if (backdrop is not null)
            plot.AddImage(backdrop, Area(geology), new ScottPlot.Colormaps.Grayscale().Reversed(), backdrop.Cast<double>().Min(), backdrop.Cast<double>().Max() + 1).Opacity = 0.2;
        return plot;
    }

    /// <summary>True to scale, unless the model is so flat or so tall that little would show.</summary>
    public static (int Width, int Height) SizeOf(Geology geology, int widest = 1100)
    {
        double aspect = geology.Dimensions == 1 ? 1.3 : Math.Clamp(geology.Size.Z / geology.Size.X, 0.25, 1.6), width = Math.Min(widest, 0.69 * widest / aspect);
        return ((int)width + 200, (int)(width * aspect) + 115);
    }

    private static Plot New(string title, string value, Geology geology, Shot shot) =>
        Figure.New(geology.Dimensions == 3 ? $"{title}, y = {shot.Sources[0].Y:G8} m" : title, geology.Dimensions == 1 ? value : "x (m)", "Depth (m)");

    private static CoordinateRect Area(Geology geology) => new(geology.Origin.X, geology.End.X, geology.Origin.Z, geology.End.Z);

    private static void Save(Plot plot, string path, Geology geology) => plot.Write(path, SizeOf(geology).Width, SizeOf(geology).Height);

    private static void AddProfile(Plot plot, double[] values, double top, double bottom)
    {
        plot.Add.ScatterLine(values, Spans.Tabulate(values.Length, i => Position.Between(top, bottom, i, values.Length))).LineWidth = 2;
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(bottom, top);
    }

    private static void Mark(Plot plot, Geology geology, IReadOnlyList<Position> all, string name, MarkerShape shape, float size, Color colour)
    {
        Position[] shown = [.. all.Where((_, i) => i % (1 + all.Count / 120) == 0)];
        double[] across = [.. shown.Select(at => geology.Dimensions == 1 ? geology.At(Channels.FastestSpeed, at.Place) : at.X)];
        plot.Add.Markers(across, [.. shown.Select(at => at.Z)], shape, size, colour).LegendText = name;
    }

    private static double[,] Speeds(Geology geology, double y)
    {
        var rows = new double[Pixels * 2 / 3, geology.Dimensions == 1 ? 1 : Pixels];
        for (int column = 0; column < rows.GetLength(1); column++)
        {
            double x = Position.Between(geology.Origin.X, geology.End.X, column, rows.GetLength(1));
            List<Segment> segments = geology.Column(x, y);
            for (int row = 0, at = 0; row < rows.GetLength(0); row++)
            {
                double z = Position.Between(geology.Origin.Z, geology.End.Z, row, rows.GetLength(0));
                while (at < segments.Count - 1 && z >= segments[at].Bottom)
                    at++;
                rows[row, column] = segments[at].Material.Evaluate(Channels.FastestSpeed, new(x, y, z));
            }
        }

        return rows;
    }

    // Planned grids have few nodes to a wavelength, so a small one is drawn through its band-limited interpolant.
    private static double[,] Refine(double[] plane, Index3 size)
    {
        int refine = Math.Clamp(Pixels / Math.Max(size.X, size.Z), 1, 8);
        AxisFilter alongX = Finer(size.X), alongZ = Finer(size.Z);
        var fine = new Box(default, new(alongX.Rows.Length, 1, alongZ.Rows.Length));
        double[] values = AxisFilter.Combine(alongX, AxisFilter.Constant(1), fine, (x, _, column) =>
        {
            for (int z = 0; z < column.Length; z++)
                column[z] = Spans.Dot(alongZ.Rows[z].Weights, plane.AsSpan(x * size.Z + alongZ.Rows[z].Start));
        });
        var rows = new double[fine.High.Z, fine.High.X];
        for (int i = 0; i < values.Length; i++)
            rows[i % fine.High.Z, i / fine.High.Z] = values[i];
        return rows;

        AxisFilter Finer(int count) => AxisFilter.FromSamples(new(0, 1, count), Interpolation.Sinc, new(0, 1.0 / refine, (count - 1) * refine + 1), ModelFilter.BandLimited);
    }
}
