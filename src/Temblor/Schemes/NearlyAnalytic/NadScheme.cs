using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>A nearly-analytic operator of either order with any polynomial integrator.</summary>
internal class NadScheme(SchemeOptions options, PolynomialIntegrator integrator) : Scheme(options.Order)
{
    private const double DefaultEta = 0.7;
    private static readonly PolynomialIntegrator Dsm = PolynomialIntegrator.PredictorCorrector(1), Pcm = PolynomialIntegrator.PredictorCorrector(0);
    private readonly NadOperator _nad = NadOperator.Of(options.Order);
    private (Vec3 Spacing, int Dimensions, NadStencil[] Rows)? _laplacian;
    private (Vec3 Spacing, double Step)? _limit;

    public static SchemeFamily[] Families { get; } =
    [
        Family("sspc", 4, options => PolynomialIntegrator.PredictorCorrector(options.Eta ?? DefaultEta)) with { TakesEta = true },
        Family("irk-dsm", 4, _ => Dsm),
        Family("irk-pcm", 4, _ => Pcm),
        Family("enad-frk", 8, _ => PolynomialIntegrator.RungeKutta4),
        Family("nad-rk4", 4, _ => PolynomialIntegrator.RungeKutta4),
    ];

    public override ITimeIntegrator Integrator => integrator;

    public override int Reach => Order / 4;

    /// <summary>The layers' variables are stepped explicitly, so their decay must be slow enough for the integrator.</summary>
    public override double StrongestDamping => 1.4 * Math.Sqrt(8 / Stability.StiffnessLimit(integrator));

    public override double InterfaceError => options.Solid is null ? 0.004 : 0.012;

    public override double SeamEcho => 6;

    public override double CellCost(int dimensions) => integrator.Degree * (Order == 4 ? 1.4 : 2.6) * Math.Pow(dimensions / 2.0, Order == 4 ? 2.7 : 4);

    /// <summary>The search takes a thousand small eigenvalue problems, so its last answer is kept.</summary>
    public override double StableStep(Vec3 spacing, int dimensions)
    {
        if (_limit is not { } known || known.Spacing != spacing)
            _limit = known = (spacing, base.StableStep(spacing, dimensions));
        return known.Step;
    }

    public override Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions)
    {
        int[] parts = NadStencil.Parts(dimensions);
        if (_laplacian is not { } known || known.Spacing != spacing || known.Dimensions != dimensions)
            _laplacian = known = (spacing, dimensions, [.. parts.Select(part => _nad.Laplacian(part, dimensions, 1 / spacing.Z * spacing))]);

        // Taking the factor i out of the gradient's parts makes the matrix real.
        Vec3 phase = Vec3.From(axis => wave[axis] * spacing[axis]);
        var matrix = DenseMatrix.Create(parts.Length, parts.Length, (row, column) =>
            -(known.Rows[row].Symbol(parts[column], phase) * (column == 0 ? 1 : Complex.ImaginaryOne) / (row == 0 ? 1 : Complex.ImaginaryOne)).Real);

        // The physical mode is the one nearest to what the field's own equation makes of a true plane wave.
        double expected = Enumerable.Range(0, parts.Length).Sum(column => matrix.At(0, column) * (column == 0 ? 1 : phase[parts[column]]));
        return [.. matrix.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric).EigenValues
            .OrderBy(value => (value - expected).Magnitude).Select(value => value / (spacing.Z * spacing.Z))];
    }

    public override void Build(SchemeContext context)
    {
        double limitingSpeed = StableStep(context.Grid.Spacing, context.Grid.Dimensions) / context.TimeStep;
        var stepper = new HornerStepper(context, new NadAcoustics(context, _nad, options.Form, limitingSpeed), integrator);
        context.Program.Watched.Add(stepper.Values[0]);
        context.ObservePressure([stepper.Values[0]]);
        if (context.Simulation.Initial is not { } initial)
            return;
        foreach ((int i, int part) in NadStencil.Parts(context.Grid.Dimensions).Index())
        {
            context.StartFrom(stepper.Values[i], PartOf(initial.Pressure, part, 1));
            context.StartFrom(stepper.Rates[i], PartOf(initial.Rate, part, context.TimeStep));
        }

        Func<Vec3, double> PartOf(Func<Position, double> function, int part, double factor)
        {
            const double Fraction = 1 / 128.0;
            double At(Vec3 place, double cells) => factor * function(new(cells == 0 ? place : place.With(part, place[part] + cells * context.Grid.Spacing[part]), context.Grid.Dimensions));
            return part == NadStencil.Value
                ? place => At(place, 0)
                : place => (8 * (At(place, Fraction) - At(place, -Fraction)) - (At(place, 2 * Fraction) - At(place, -2 * Fraction))) / (12 * Fraction);
        }
    }

    /// <summary>The seam with a matched layer needs the friction that fades out near the interior's limit.</summary>
    protected override double StableStep(LayerSpec layer, Vec3 spacing, int dimensions) =>
        layer.Type == BoundaryType.MatchedPml ? 0.8 * StableStep(spacing, dimensions) : base.StableStep(layer, spacing, dimensions);

    private static SchemeFamily Family(string name, int order, Func<SchemeOptions, PolynomialIntegrator> integrator) =>
        new(name, [4, 8], options => options.Solid is { } solid ? new NadElasticScheme(options, integrator(options), solid) : new NadScheme(options, integrator(options)))
        {
            UsualOrder = order,
            IsOrderFixed = true,
            HandlesDensity = true,
            HasForms = true,
            ElasticAbsorbers = [BoundaryType.Sponge, BoundaryType.OneWay],
            Absorbers = [BoundaryType.Cpml, BoundaryType.MatchedPml, BoundaryType.OneWay, BoundaryType.Sponge],
        };
}
