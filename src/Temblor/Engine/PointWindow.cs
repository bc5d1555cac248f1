using MathNet.Numerics.LinearAlgebra.Double;

namespace Temblor.Engine;

/// <summary>Weights on consecutive nodes of one axis.</summary>
internal sealed record Run(int Start, double[] Weights);

/// <summary>Ties a point at its exact position to the nodes around it, through the walls' images (Hicks 2002).</summary>
internal sealed class PointWindow(Grid grid, KaiserSinc sinc, Func<int, int, double> surfaceWeight)
{
    /// <summary>Half the window's width: one row of it is one vector.</summary>
    public const int Radius = Grid.Lanes / 2;

    public Grid Grid => grid;

    /// <summary>Weights that read a field's derivative at a coordinate. A periodic axis may need two runs.</summary>
    public List<Run> Reading(Field field, int axis, double coordinate, int derivative)
    {
        if (!grid.Uses(axis))
            return [new Run(0, [1])];
        double centre = grid.CellsTo(axis, coordinate) - field.Stagger[axis] / 2.0;
        if (Math.Abs(centre - Math.Round(centre)) < 1e-7)
            centre = Math.Round(centre);
        if (grid.WallAt(axis, false) == Wall.Traction && centre < Radius - 1 && (derivative > 0 || !double.IsInteger(centre)))
            return [OneSided(centre, derivative)];

        Span<int> nodes = stackalloc int[2 * Radius];
        Span<double> weights = stackalloc double[2 * Radius];
        double unit = Math.Pow(grid.Spacing[axis], -derivative);
        int count = 0;
        for (int i = (int)Math.Floor(centre) - Radius + 1; i <= Math.Floor(centre) + Radius; i++)
        {
            (int node, int sign) = grid.Fold(axis, i, field.Stagger[axis], field.Parity[axis]);
            double weight = sign * unit * sinc.Derivative(centre - i, derivative);
            if (weight == 0)
                continue;
            int at = nodes[..count].IndexOf(node);
            if (at < 0)
                nodes[at = count++] = node;
            weights[at] += weight;
        }

        return Runs(nodes[..count], weights[..count]);
    }

    /// <summary>The derivative of a delta function at a coordinate, per metre, as values on a field's nodes.</summary>
    public List<(int Node, double Value)> Spreading(Field field, int axis, double coordinate, int derivative)
    {
        List<(int, double)> values = [];
        int last = grid.Shape[axis] - 1, stagger = field.Stagger[axis], parity = field.Parity[axis];
        double unit = (derivative % 2 == 0 ? 1 : -1) / grid.Spacing[axis];
        foreach (Run run in Reading(field, axis, coordinate, derivative))
        {
            for (int i = 0; i < run.Weights.Length; i++)
            {
                int node = run.Start + i;
                double value = unit * run.Weights[i];

                // A node in a wall meets its own image, which doubles the value or cancels it.
                if (stagger == 0 && (node == 0 || node == last) && grid.WallAt(axis, node > 0) is var wall and (Wall.Odd or Wall.Even))
                    value *= 1 + (wall == Wall.Odd ? -parity : parity);
                values.Add((node, grid.WallAt(axis, false) == Wall.Traction ? value / surfaceWeight(stagger, node) : value));
            }
        }

        return values;
    }

    // A solid has no image in its free top, so the weights that err least over the band are found on the nodes below it.
    private Run OneSided(double centre, int derivative)
    {
        const double Step = 1e-3;
        int count = Math.Min(grid.Shape.Z - 1, (int)centre + Radius);
        double Likeness(double distance) => distance == 0 ? 1 : Math.Sin(Math.Max(0.6, sinc.BandEdge) * distance) / (Math.Max(0.6, sinc.BandEdge) * distance);
        double Wanted(double distance, int order) =>
            order == 0 ? Likeness(distance) : (Wanted(distance + Step, order - 1) - Wanted(distance - Step, order - 1)) / (2 * Step * grid.Spacing.Z);
        var likeness = DenseMatrix.Create(count, count, (i, j) => Likeness(i - j) + (i == j ? 1e-7 : 0));
        return new Run(0, likeness.Cholesky().Solve(DenseVector.Create(count, i => Wanted(centre - i, derivative))).ToArray());
    }

    private static List<Run> Runs(Span<int> nodes, Span<double> weights)
    {
        for (int i = 1; i < nodes.Length; i++)
        {
            for (int j = i; j > 0 && nodes[j] < nodes[j - 1]; j--)
                (nodes[j], nodes[j - 1], weights[j], weights[j - 1]) = (nodes[j - 1], nodes[j], weights[j - 1], weights[j]);
        }

        List<Run> runs = [];
        for (int start = 0, end; start < nodes.Length; start = end)
        {
            for (end = start + 1; end < nodes.Length && nodes[end] - nodes[start] < 2 * Radius;)
                end++;
            var dense = new double[nodes[end - 1] - nodes[start] + 1];
            for (int i = start; i < end; i++)
                dense[nodes[i] - nodes[start]] = weights[i];
            runs.Add(new Run(nodes[start], dense));
        }

        return runs;
    }
}
