namespace Temblor.Schemes.Conventional;

/// <summary>What the schemes with centred second differences on one grid have in common.</summary>
internal abstract class CentredScheme(SchemeOptions options) : SeparableScheme(options.Order)
{
    protected static readonly BoundaryType[] Absorbers = [BoundaryType.Cpml, BoundaryType.MatchedPml, BoundaryType.Hybrid, BoundaryType.OneWay, BoundaryType.Sponge];

    private double[]? _layerWeights;

    protected double[] Weights { get; } = options.Fit?.Adjust(Stencils.Curvature(options.Order / 2), Stencils.CurvatureTerm, 2) ?? Stencils.Curvature(options.Order / 2);

    /// <summary>The staggered stencil of a matched layer, of the same order and fitted alike.</summary>
    protected double[] LayerWeights() =>
        _layerWeights ??= options.Fit?.Adjust(Stencils.StaggeredSlope(Radius), Stencils.StaggeredTerm, 1) ?? Stencils.StaggeredSlope(Radius);

    public override bool KeepsTwoLevels => true;

    public override double CellCost(int dimensions) => 0.15 + 0.028 * dimensions * Radius * (dimensions == 3 ? 1.6 : 1);

    protected override double AxisSymbol(double phase) => Stencils.CurvatureSymbol(Weights, phase);

    protected override double StableStep(LayerSpec layer, Vec3 spacing, int dimensions) => layer switch
    {
        // The printed layer damps the old value, which takes from the limit of its second-order stencil.
        { IsTapered: true } => Axis.Of(dimensions).Min(axis => spacing[axis]) / (Math.Sqrt(dimensions) + layer.Strength / 2),

        // A staggered stencil is a little stiffer than the centred one of its order.
        { Type: BoundaryType.MatchedPml } => StableStep(spacing, dimensions) * Math.Sqrt(AxisSymbol(Math.PI)) / Stencils.StaggeredSymbol(LayerWeights(), Math.PI),
        _ => base.StableStep(layer, spacing, dimensions),
    };
}
