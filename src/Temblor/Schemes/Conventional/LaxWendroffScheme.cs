using System.Numerics;

namespace Temblor.Schemes.Conventional;

/// <summary>
/// Leapfrog with the Lax-Wendroff correction (Dablain 1986), of order 4 in time. The fourth derivative in time is
/// the scheme's own wave operator applied twice.
/// </summary>
internal sealed class LaxWendroffScheme(SchemeOptions options) : CentredScheme(options)
{
    private static readonly Corrected Steps = new();
    private readonly SolidProblem? _solid = options.Solid;

    public static SchemeFamily Family { get; } = new("lwc", EvenOrders[1..], options => new LaxWendroffScheme(options)) { UsualOrder = 4, Absorbers = Absorbers, ElasticAbsorbers = [BoundaryType.Sponge] };

    /// <summary>Nearer the limit, the grid's shortest waves fold back to the wavelet's frequencies, and the source drives them.</summary>
    public override double Headroom => 0.85;

    public override ITimeIntegrator Integrator => Steps;

    public override double InterfaceError => _solid is null ? 0 : 0.012;

    public override int Reach => 2 * Radius;

    public override double CellCost(int dimensions) => 2 * base.CellCost(dimensions);

    /// <summary>In a solid, an oblique shear wave also suffers the mismatch between second and mixed derivatives, at the P wave's strength.</summary>
    public override Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions)
    {
        Complex[] plain = base.Symbol(wave, spacing, dimensions);
        if (_solid is null || wave.X * wave.Z == 0)
            return plain;
        double phase = wave.Z * spacing.Z, slope = Stencils.Slope(Radius).Select((weight, i) => 2 * weight * Math.Sin((i + 1) * phase)).Sum();

        // The two errors have opposite signs, and a plan must not count on their cancelling.
        return [plain[0] - (Math.Pow(_solid.GreatestSpeedRatio, 2) - 1) * (AxisSymbol(phase) - slope * slope) / (spacing.Z * spacing.Z)];
    }

    public override double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap) =>
        base.LimitingSpeed(sampler, summary, speedCap) * (_solid is null ? 1 : Math.Pow(summary.GreatestDensity / summary.LeastDensity, 0.25));

    public override void Build(SchemeContext context)
    {
        if (_solid is not null)
        {
            LaxWendroffElastics.Build(context, Weights, SourceCorrection);
            return;
        }

        var pressure = new PressureGrid(context, Weights, LayerWeights);
        Field change = context.Program.NewField("second difference in time", FieldRole.Scratch);
        for (int phase = 0; phase < 2; phase++)
        {
            Field now = pressure.Levels[phase], previous = pressure.Levels[1 - phase];
            List<Stage> stages = pressure.Accelerate(now, (kernel, _, acceleration) => kernel.SetExactly(change, acceleration));
            stages[^1].Inlets.Add(pressure.Source(change, signal => signal.At(0)));

            Stage correct = context.Sweep(
                new(), (kernel, region) => pressure.Leap(kernel, region, now, change.Here + 1 / 12.0 * pressure.PlainAcceleration(change)), layer => layer.Spec.IsOneWay ? 1 : 0);
            correct.Inlets.Add(pressure.Source(previous, SourceCorrection));
            context.Program.Cycle.Add([.. stages, correct]);
        }
    }

    /// <summary>One-way and tapered sides are stable only up to plain leapfrog's limit.</summary>
    protected override double StableStep(LayerSpec layer, Vec3 spacing, int dimensions) =>
        Math.Min(base.StableStep(layer, spacing, dimensions), StableStep(spacing, dimensions) / (layer.IsOneWay || layer.IsTapered ? Math.Sqrt(3) : 1));

    private static double[] SourceCorrection(ISourceSignal signal)
    {
        (double[] before, double[] now, double[] after) = (signal.At(-1), signal.At(0), signal.At(1));
        return Spans.Tabulate(now.Length, i => (before[i] - 2 * now[i] + after[i]) / 12);
    }

    private sealed class Corrected : ITimeIntegrator
    {
        public (Complex Forward, Complex Backward) Amplification(Complex stiffness) => Leapfrog.Instance.Amplification(stiffness * (1 - stiffness / 12));
    }
}
