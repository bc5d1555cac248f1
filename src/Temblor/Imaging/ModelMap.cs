namespace Temblor.Imaging;

/// <summary>The linear map from a small change of the model's speeds to that of <c>1 / v^2</c> on the solver's nodes, and its transpose.</summary>
internal sealed class ModelMap
{
    private readonly Grid _grid;
    private readonly AxisFilter[] _refine, _resample;
    private readonly Index3 _fine;
    private readonly double[] _slopes;

    public ModelMap(Plan plan)
    {
        (_grid, Geology geology) = (plan.Grid, plan.Demand.Geology);
        var lattice = plan.Simulation.Model.Vp as SampleGrid;
        int refinement = lattice?.Refinement ?? 1;
        (Shape, Spacing, Origin) = lattice is null
            ? (_grid.Interior.Size, _grid.Spacing, Vec3.Of(plan.Origin))
            : (lattice.Shape, Vec3.From(axis => _grid.Uses(axis) ? lattice.Spacing[axis] : 1), geology.Origin);
        _fine = Index3.From(axis => (Shape[axis] - 1) * refinement + 1);
        _refine = [.. Axis.Of(3).Select(axis => AxisFilter.Refining(Shape[axis], refinement))];
        _resample = [.. Axis.Of(3).Select(axis => Shape[axis] == 1 ? AxisFilter.Constant(_grid.Shape[axis]) : AxisFilter.FromSamples(
            new(Origin[axis], Spacing[axis] / refinement, _fine[axis]), lattice?.Interpolation ?? default, new(_grid.Origin[axis], _grid.Spacing[axis], _grid.Shape[axis]), ModelFilter.BandLimited))];
        Speeds = lattice is null
            ? [.. new AcousticMedium(new(geology, _grid), plan.Demand.Summary, plan.Numerics.SpeedCap).Speed(_grid.Interior)]
            : Spans.Tabulate((int)Shape.Product, i => lattice.Column(i / Shape.Z / Shape.Y, i / Shape.Z % Shape.Y)[i % Shape.Z]);
        _slopes = [.. AxisFilter.Apply(_refine, Speeds, Shape).Select(speed => -2 / (speed * speed * speed))];
    }

    public int Dimensions => _grid.Dimensions;

    public Index3 Shape { get; }

    public Vec3 Spacing { get; }

    public Vec3 Origin { get; }

    /// <summary>The model's speed at each sample.</summary>
    public double[] Speeds { get; }

    public static long Bytes(Plan plan) => plan.Simulation.Model.Vp is SampleGrid lattice
        ? 8 * lattice.Shape.Product * (1 + (long)Math.Pow(lattice.Refinement, plan.Grid.Dimensions))
        : 16 * plan.Grid.Interior.Count;

    public double[] ToNodes(double[] change) => AxisFilter.Apply(_resample, Sloped(AxisFilter.Apply(_refine, change, Shape)), _fine);

    public double[] Transpose(double[] onNodes) => AxisFilter.Apply(_refine, Sloped(AxisFilter.Apply(_resample, onNodes, _fine, transposed: true)), Shape, transposed: true);

    /// <summary>A function on the nodes, at the model's samples. The layers play no part.</summary>
    public double[] ToSamples(double[] onNodes)
    {
        Box inner = _grid.Interior;
        double[] cut = Spans.Tabulate((int)inner.Count, i => inner.NodeAt(i) is var node ? onNodes[_grid.Nodes.IndexOf(node.X, node.Y, node.Z)] : 0);
        return AxisFilter.Apply(
            [.. Axis.Of(3).Select(axis => AxisFilter.FromSamples(
                new(_grid.Origin[axis] + inner.Low[axis] * _grid.Spacing[axis], _grid.Spacing[axis], inner.Size[axis]), default, new(Origin[axis], Spacing[axis], Shape[axis]), ModelFilter.BandLimited))],
            cut,
            inner.Size);
    }

    /// <summary>Values on the samples, through a Gaussian with a width in metres along each axis.</summary>
    public double[] Smooth(double[] values, Vec3 width) => AxisFilter.Apply([.. Axis.Of(3).Select(axis => AxisFilter.Smoothing(Shape[axis], Math.Min(Shape[axis] - 1, width[axis] / Spacing[axis])))], values, Shape);

    private double[] Sloped(double[] values) => Spans.Tabulate(values.Length, i => values[i] * _slopes[i]);
}
