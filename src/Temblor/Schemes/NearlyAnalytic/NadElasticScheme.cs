using System.Numerics;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>A nearly-analytic scheme in a solid. Its limits and errors depend on the ratios of the solid's own constants.</summary>
internal sealed class NadElasticScheme(SchemeOptions options, PolynomialIntegrator integrator, SolidProblem solid) : NadScheme(options, integrator)
{
    private readonly NadForm _form = options.Form;
    private (Vec3 Spacing, NadElasticSymbol Symbol)? _shear;

    public override double ElasticCost(int components, ModelSummary summary) => components * (_form == NadForm.Conservative ? 4 : 2);

    /// <summary>That of a shear wave, in the solid whose P waves are the fastest beside it: there the scheme errs most.</summary>
    public override Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions)
    {
        double ratio = solid.GreatestSpeedRatio * solid.GreatestSpeedRatio;
        if (_shear is not { } known || known.Spacing != spacing)
        {
            int[] components = dimensions == 1 ? [Axis.X] : Axis.Of(dimensions);
            double[] stiffness = Spans.Tabulate(36, n => n / 6 == n % 6 ? (n < 18 ? ratio : 1) : Math.Max(n / 6, n % 6) < 3 ? ratio - 2 : 0);
            _shear = known = (spacing, new NadElasticSymbol(Terms(components, false, spacing), components, dimensions, stiffness));
        }

        return [known.Symbol.Eigenvalues(Vec3.From(axis => wave[axis] * spacing[axis])).Select(value => value / (spacing.Z * spacing.Z)).MinBy(value => (value - wave.Length * wave.Length).Magnitude)];
    }

    public override double StableStep(Vec3 spacing, int dimensions) =>
        0.995 * spacing.Z * solid.Summary.FastestSpeed * Math.Sqrt(Stability.StiffnessLimit(Integrator) / Spectrum(spacing).Max(value => value.Magnitude));

    /// <summary>Where the operator is not symmetric its eigenvalues may be complex, and those modes grow unless the integrator damps them.</summary>
    public override IEnumerable<(double Frequency, double Rate)> GrowingModes(Vec3 spacing, double timeStep) => Spectrum(spacing)
        .Select(value => (Frequency: Complex.Sqrt(value).Real / (2 * Math.PI * spacing.Z), Rate: Math.Log(Stability.Growth(Integrator, value * Math.Pow(timeStep / spacing.Z, 2))) / timeStep))
        .Where(mode => mode.Rate * timeStep > 1e-6);

    protected override double TopStiffening => 1.2;

    public override double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap)
    {
        var medium = new ElasticMedium(sampler, summary, speedCap);
        return sampler.Distinct(sampler.Grid.Nodes).Bundles().Max(box =>
        {
            Vec3 shift = _form == NadForm.Conservative ? Index3.From(axis => sampler.Grid.Uses(axis) ? 1 : 0).Half : default;
            (double[]?[] c, double[] density) = (medium.Stiffness(box, shift, [0, 1, 2]), medium.Density(box, default));
            return Math.Max(summary.FastestSpeed, Math.Sqrt(density.Select((rho, i) => Math.Max(c[0]![i], Math.Max(c[7]![i], c[14]![i])) / rho).Max()));
        });
    }

    public override void Build(SchemeContext context)
    {
        var coefficients = new SolidCoefficients(context);
        double limitingSpeed = StableStep(context.Grid.Spacing, context.Grid.Dimensions) / context.TimeStep;
        var equation = new NadElastics(context, coefficients, NadOperator.Of(Order), _form, limitingSpeed);
        var stepper = new HornerStepper(context, equation, (PolynomialIntegrator)Integrator);
        context.Program.Watched.AddRange(coefficients.Components.Select(i => stepper.Rates[equation.IndexOf(i, NadStencil.Value)]));
        coefficients.Observe(i => [stepper.Values[equation.IndexOf(i, NadStencil.Value)]], i => [stepper.Rates[equation.IndexOf(i, NadStencil.Value)]], lag: 0);
    }

    private Complex[] Spectrum(Vec3 spacing) => solid.Remember($"{_form} {Order}", spacing, () =>
    {
        List<ElasticTerm> terms = Terms(solid.Components, solid.Summary.IsSkewed, spacing);
        return [.. solid.Samples.SelectMany(stiffness => new NadElasticSymbol(terms, solid.Components, solid.Dimensions, stiffness).Spectrum(solid.Dimensions))];
    });

    private List<ElasticTerm> Terms(int[] components, bool skewed, Vec3 spacing) => _form == NadForm.Conservative
        ? NadElasticOperator.Conservative(components, solid.Dimensions, skewed, 1 / spacing.Z * spacing, varies: default)
        : NadElasticOperator.Pointwise(NadOperator.Of(Order), components, solid.Dimensions, skewed, 1 / spacing.Z * spacing);
}
