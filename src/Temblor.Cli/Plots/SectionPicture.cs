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

    public static void DrawSnapshot(string path, Plan plan, Shot shot, Quantity quantity, int index)
    {
        (Geology geology, Grid grid) = (plan.Demand.Geology, plan.Grid);
        double[,] rows = Slice(shot.Snapshot(quantity, index), grid, shot.Sources[0].Y);
        double[] values = [.. rows.Cast<double>()];
        (double clip, double unit) = Figure.Scale(values, geology.Dimensions == 1 ? 1 : 0.985);
        Vec3 first = Vec3.Of(plan.Origin), last = first + Vec3.From(axis => (grid.Interior.Size[axis] - 1) * grid.Spacing[axis]);
        Plot plot = New($"Shot {shot.Index + 1} at {plan.Simulation.SnapshotTimes[index]} s", Figure.Label(quantity, unit), geology, shot);
        if (geology.Dimensions == 1)
        {
            AddProfile(plot, [.. values.Select(value => value / unit)], first.Z, last.Z);
        }
        else
        {
            for (int i = 0; i < values.Length; i++)
                rows[i / rows.GetLength(1), i % rows.GetLength(1)] /= unit;
            plot.AddColourBar(plot.AddImage(rows, new(first.X, last.X, first.Z, last.Z), Figure.Waves, -clip, clip), Figure.Label(quantity, unit));

            // A faint copy of the model shows what the waves are meeting.
            (double low, double high) = plan.Demand.Summary.Range(Channels.FastestSpeed);
            if (high > low)
                plot.AddImage(Speeds(geology, shot.Sources[0].Y), Area(geology), new ScottPlot.Colormaps.Grayscale().Reversed(), low, high).Opacity = 0.2;
        }

        Save(plot, path, geology);
    }

    private static Plot New(string title, string value, Geology geology, Shot shot) =>
        Figure.New(geology.Dimensions == 3 ? $"{title}, y = {shot.Sources[0].Y:G8} m" : title, geology.Dimensions == 1 ? value : "x (m)", "Depth (m)");

    private static CoordinateRect Area(Geology geology) => new(geology.Origin.X, geology.End.X, geology.Origin.Z, geology.End.Z);

    // True to scale, unless the model is so flat or so tall that little would show.
    private static void Save(Plot plot, string path, Geology geology)
    {
        double aspect = geology.Dimensions == 1 ? 1.3 : Math.Clamp(geology.Size.Z / geology.Size.X, 0.25, 1.6), width = Math.Min(1100, 760 / aspect);
        plot.Write(path, (int)width + 200, (int)(width * aspect) + 115);
    }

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
    private static double[,] Slice(ReadOnlySpan<double> snapshot, Grid grid, double y)
    {
        Box box = new(default, grid.Interior.Size);
        int plane = Math.Clamp((int)Math.Round(grid.CellsTo(Axis.Y, y)) - grid.Interior.Low.Y, 0, box.High.Y - 1);
        var samples = new double[box.High.X][];
        for (int x = 0; x < samples.Length; x++)
            samples[x] = snapshot.Slice(box.IndexOf(x, plane, 0), box.High.Z).ToArray();

        int refine = Math.Clamp(Pixels / Math.Max(box.High.X, box.High.Z), 1, 8);
        AxisFilter alongX = Finer(box.High.X), alongZ = Finer(box.High.Z);
        var fine = new Box(default, new(alongX.Rows.Length, 1, alongZ.Rows.Length));
        double[] values = AxisFilter.Combine(alongX, AxisFilter.Constant(1), fine, (x, _, column) =>
        {
            for (int z = 0; z < column.Length; z++)
                column[z] = Spans.Dot(alongZ.Rows[z].Weights, samples[x].AsSpan(alongZ.Rows[z].Start));
        });
        var rows = new double[fine.High.Z, fine.High.X];
        for (int i = 0; i < values.Length; i++)
            rows[i % fine.High.Z, i / fine.High.Z] = values[i];
        return rows;

        AxisFilter Finer(int count) => AxisFilter.FromSamples(new(0, 1, count), Interpolation.Sinc, new(0, 1.0 / refine, (count - 1) * refine + 1), ModelFilter.BandLimited);
    }
}
