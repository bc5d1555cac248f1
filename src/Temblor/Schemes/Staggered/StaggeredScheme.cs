namespace Temblor.Schemes.Staggered;

/// <summary>The first-order system on a staggered grid, with leapfrog in time (Virieux 1986).</summary>
internal sealed class StaggeredScheme(SchemeOptions options) : SeparableScheme(options.Order)
{
    private readonly double[] _weights = options.Fit?.Adjust(Stencils.StaggeredSlope(options.Order / 2), Stencils.StaggeredTerm, 1)
        ?? Stencils.StaggeredSlope(options.Order / 2);

    public static SchemeFamily Family { get; } = new("staggered", EvenOrders, options => new StaggeredScheme(options))
    {
        HandlesDensity = true,
        IsLeapfrog = true,
        Absorbers = [BoundaryType.Cpml, BoundaryType.SplitPml, BoundaryType.Sponge],
    };

    public override double CellCost(int dimensions) => 0.15 * (dimensions + 1) + 0.056 * dimensions * Radius * (dimensions == 3 ? 1.6 : 1);

    public override double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap) => summary.HasUniformDensity
        ? base.LimitingSpeed(sampler, summary, speedCap)
        : StaggeredAcoustics.LimitingSpeed(sampler, new AcousticMedium(sampler, summary, speedCap), _weights);

    public override void Build(SchemeContext context) => StaggeredAcoustics.Build(context, _weights);

    protected override double AxisSymbol(double phase) => Math.Pow(Stencils.StaggeredSymbol(_weights, phase), 2);
}
