using System.Collections.Concurrent;

namespace Temblor.Earth;

/// <summary>
/// Puts a model on a grid through a low-pass filter, any box at a time and from any thread. Interfaces pass through
/// the filter at their exact depth. A gridded material is resampled, then weighted by its filtered share of each cell.
/// </summary>
internal sealed class ModelSampler(Geology geology, Grid grid)
{
    /// <summary>How far past the grid's ends a box may reach.</summary>
    public const int Margin = 40;

    private readonly ConcurrentDictionary<string, object> _filters = [];

    public Geology Geology => geology;

    public Grid Grid => grid;

    /// <summary>A channel on a box of nodes, z fastest, or at some fraction of a cell from them.</summary>
    public double[] Sample(Channel channel, Box box, Vec3 shift = default, ModelFilter? filter = null)
    {
        filter ??= ModelFilter.BandLimited;
        var margin = new Index3(Margin, Margin, Margin);
        box = new(box.Low + margin, box.High + margin);
        if (!geology.HasShapes && geology.Background.Lattice is not null)
            return Resample(geology.Background, channel, box, shift, filter);

        List<Material> gridded = [];
        double[] values = FilterShapes(box, shift, filter, (material, z) =>
        {
            if (material.Lattice is null)
                return material.Evaluate(channel, new(0, 0, z));
            if (!gridded.Contains(material))
                gridded.Add(material);
            return 0;
        });
        foreach (Material material in gridded)
        {
            double[] share = FilterShapes(box, shift, filter, (other, _) => other == material ? 1 : 0), own = Resample(material, channel, box, shift, filter);
            for (int i = 0; i < values.Length; i++)
                values[i] += share[i] * own[i];
        }

        return values;
    }

    /// <summary>The part of a box that holds all of its different values.</summary>
    public Box Distinct(Box box) => new(box.Low, Index3.From(axis => geology.Varies[axis] == 1 ? box.High[axis] : box.Low[axis] + 1));

    private Ticks Nodes(int axis, Vec3 shift) =>
        new(grid.Origin[axis] + (shift[axis] - Margin) * grid.Spacing[axis], grid.Spacing[axis], grid.Shape[axis] + 2 * Margin);

    private double[] FilterShapes(Box box, Vec3 shift, ModelFilter filter, Func<Material, double, double> value)
    {
        Quadrature alongX = Across(Axis.X), alongY = Across(Axis.Y);
        Ticks all = Nodes(Axis.Z, shift), depths = new(all[box.Low.Z], all.Spacing, box.Size.Z);
        Dictionary<Material, double[]> profiles = [];
        return AxisFilter.Combine(alongX.Filter, alongY.Filter, box, (i, j, column) =>
        {
            List<Segment> segments = geology.Column(alongX.Places[i], alongY.Places[j]);
            for (int s = 0; s < segments.Count; s++)
            {
                Material material = segments[s].Material;
                if (!profiles.TryGetValue(material, out double[]? profile))
                    profiles[material] = profile = Spans.Tabulate(depths.Count, z => value(material, Math.Clamp(depths[z], geology.Origin.Z, geology.End.Z)));
                int from = s == 0 ? 0 : FirstBelow(segments[s].Top), to = s == segments.Count - 1 ? depths.Count : FirstBelow(segments[s].Bottom);
                profile.AsSpan(from..to).CopyTo(column.AsSpan(from));
            }

            // What is smooth passes the filter as it is; each jump is replaced by a filtered one.
            for (int s = 1; s < segments.Count; s++)
            {
                double top = segments[s].Top, jump = value(segments[s].Material, top) - value(segments[s - 1].Material, top);
                int below = FirstBelow(top);
                for (int z = Math.Max(0, below - filter.Radius); z < Math.Min(depths.Count, below + filter.Radius); z++)
                    column[z] += jump * (filter.Step((depths[z] - top) / depths.Spacing) - (z >= below ? 1 : 0));
            }
        });

        int FirstBelow(double depth) => (int)Math.Clamp(Math.Ceiling((depth - depths.First) / depths.Spacing), 0, depths.Count);

        Quadrature Across(int axis) => (Quadrature)_filters.GetOrAdd($"shapes {axis} {shift[axis]} {filter.Reach}", _ =>
        {
            if (geology.ShapesVary[axis] == 0)
                return new Quadrature(AxisFilter.Constant(Nodes(axis, shift).Count), [geology.Origin[axis]]);
            (AxisFilter across, double[] places) = AxisFilter.FromFunction(geology.Breaks(axis, grid.Spacing.Z), Nodes(axis, shift), filter);
            return new Quadrature(across, places);
        });
    }

    private double[] Resample(Material material, Channel channel, Box box, Vec3 shift, ModelFilter filter)
    {
        SampleGrid lattice = material.Lattice!;
        int refine = lattice.Refinement;
        AxisFilter alongZ = Along(Axis.Z);
        var samples = new double[(lattice.Shape.Z - 1) * refine + 1];
        return AxisFilter.Combine(Along(Axis.X), Along(Axis.Y), box, (i, j, column) =>
        {
            material.EvaluateColumn(channel, i, j, refine, samples);
            for (int z = 0; z < column.Length; z++)
            {
                Run row = alongZ.Rows[box.Low.Z + z];
                column[z] = Spans.Dot(row.Weights, samples.AsSpan(row.Start));
            }
        });

        AxisFilter Along(int axis)
        {
            var ticks = new Ticks(geology.Origin[axis], lattice.Spacing[axis] / refine, (lattice.Shape[axis] - 1) * refine + 1);
            return (AxisFilter)_filters.GetOrAdd($"samples {axis} {shift[axis]} {filter.Reach} {ticks.Spacing} {ticks.Count} {(int)lattice.Interpolation}", _ => ticks.Count == 1
                ? AxisFilter.Constant(Nodes(axis, shift).Count)
                : AxisFilter.FromSamples(ticks, filter == ModelFilter.CellAverage && refine == 1 ? Interpolation.Nearest : lattice.Interpolation, Nodes(axis, shift), filter));
        }
    }

    private sealed record Quadrature(AxisFilter Filter, double[] Places);
}
