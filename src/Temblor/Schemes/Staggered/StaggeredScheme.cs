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
        ElasticAbsorbers = [BoundaryType.Cpml, BoundaryType.SplitPml, BoundaryType.Sponge],
        HandlesAnySolid = true,
    };

    protected override double TopStiffening => SurfaceClosure.Stiffening;

    public override double CellCost(int dimensions) => 0.15 * (dimensions + 1) + 0.056 * dimensions * Radius * (dimensions == 3 ? 1.6 : 1);

    public override double ElasticCost(int components, ModelSummary summary) => components * (summary.IsSkewed ? 1.3 * Math.Pow(2, summary.Geology.Dimensions - 1) : 1);

    public override double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap)
    {
        var fluid = new AcousticMedium(sampler, summary, speedCap);
        var solid = new ElasticMedium(sampler, summary, speedCap);
        return summary.HasSolid
            ? StaggeredBound.LimitingSpeed(
                sampler, box => StaggeredElastics.LimitingModulus(solid, fluid, sampler.Grid, box), (axis, box) => solid.Buoyancy(box, Index3.Along(axis)), _weights)
            : summary.HasUniformDensity ? base.LimitingSpeed(sampler, summary, speedCap)
            : StaggeredBound.LimitingSpeed(sampler, box => fluid.Modulus(box), (axis, box) => fluid.Buoyancy(axis, box, Index3.Along(axis)), _weights);
    }

    public override void Build(SchemeContext context)
    {
        if (context.Simulation.IsElastic)
            new StaggeredElastics(context, _weights).Build();
        else
            StaggeredAcoustics.Build(context, _weights);
    }

    protected override double AxisSymbol(double phase) => Math.Pow(Stencils.StaggeredSymbol(_weights, phase), 2);
}
