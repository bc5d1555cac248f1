namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>A property of the filtered model on a box of nodes, each moved by a fraction of a cell.</summary>
internal delegate double[] SmoothProperty(Box box, Vec3 shift);

/// <summary>Coefficient fields that hold the filtered model's derivatives, which the product rule needs.</summary>
internal sealed class SmoothCoefficients(SchemeContext context)
{
    // The filtered model is smooth between nodes too, so it is differenced there and not from node to node.
    private const double Step = 0.125;

    public static SmoothProperty Combine(SmoothProperty a, SmoothProperty b, Func<double, double, double> combine) => (box, shift) =>
    {
        double[] first = a(box, shift), second = ReferenceEquals(a, b) ? first : b(box, shift);
        return Spans.Tabulate(first.Length, i => combine(first[i], second[i]));
    };

    /// <summary>The change for each cell along an axis.</summary>
    public static SmoothProperty Slope(SmoothProperty property, int axis) => Combine(
        (box, shift) => property(box, shift.With(axis, shift[axis] + Step)),
        (box, shift) => property(box, shift.With(axis, shift[axis] - Step)),
        (after, before) => (after - before) / (2 * Step));

    /// <summary>
    /// A rate of friction for each step, which is zero in a uniform medium and greatest within a few cells of a sharp
    /// change in some properties, or of a seam with another scheme. The equations are not symmetric there, and their
    /// spurious modes would otherwise grow. Near the stability limit the integrator damps them, and friction would
    /// only lower that limit, so it fades out.
    /// </summary>
    public Field Friction(SmoothProperty speedSquared, SmoothProperty[] properties, AbsorbingLayer[] seams, double limitingSpeed) =>
        context.Coefficient("friction", context.TimeStep / context.Grid.FinestSpacing, box =>
        {
            const int Reach = 3;
            Box wider = box.Grow(Index3.From(axis => context.Grid.Uses(axis) ? Reach : 0));
            double[][] logarithms = [.. properties.Select(property => property(wider, default).Select(value => Math.Log(value)).ToArray())];
            double[] speeds = speedSquared(box, default);
            return Spans.Tabulate(speeds.Length, i =>
            {
                Index3 node = box.NodeAt(i);
                int at = wider.IndexOf(node.X, node.Y, node.Z);
                double change = 0;
                foreach (AbsorbingLayer seam in seams)
                    change += seam.Depth(node[seam.Axis]) > -4 ? 0.2 : 0;
                foreach (int axis in context.Grid.Axes)
                {
                    foreach (double[] values in logarithms)
                    {
                        for (int k = -Reach, stride = wider.Stride(axis); k < Reach; k++)
                            change += Math.Abs(values[at + (k + 1) * stride] - values[at + k * stride]);
                    }
                }

                return Math.Sqrt(speeds[i]) * Math.Min(1, 4 * change) * Math.Max(0, 1 - speeds[i] / (limitingSpeed * limitingSpeed));
            });
        });

    /// <summary>A field for a multiple of a property that has been differentiated along some axes.</summary>
    public Field Add(string name, double factor, SmoothProperty property, params int[] differentiated) => context.Compact(name, factor, box =>
    {
        // A wall mirrors the model, so an odd derivative across it vanishes there.
        double[] values = property(box, default);
        foreach (Side side in Side.Of(context.Grid.Dimensions).Where(side => differentiated.Count(axis => axis == side.Axis) % 2 == 1))
        {
            int axis = side.Axis, wall = (side.IsHigh ? context.Grid.Shape[axis] - 1 : 0) - box.Low[axis];
            for (int i = 0; context.Grid.WallAt(axis, side.IsHigh) is Wall.Odd or Wall.Even && i < values.Length; i++)
                values[i] = i / box.Stride(axis) % box.Size[axis] == wall ? 0 : values[i];
        }

        return values;
    });
}
