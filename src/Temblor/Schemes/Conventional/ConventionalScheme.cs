namespace Temblor.Schemes.Conventional;

/// <summary>Centred differences on one grid, with leapfrog in time. Three arrays: two time levels and the speed.</summary>
internal sealed class ConventionalScheme(SchemeOptions options) : SeparableScheme(options.Order)
{
    private readonly double[] _weights = options.Fit?.Adjust(Stencils.Curvature(options.Order / 2), Stencils.CurvatureTerm, 2)
        ?? Stencils.Curvature(options.Order / 2);

    public static SchemeFamily Family { get; } = new("fd", EvenOrders, options => new ConventionalScheme(options)) { IsLeapfrog = true };

    public override double CellCost(int dimensions) => 0.07 + 0.017 * dimensions * Radius * (dimensions == 3 ? 1.4 : 1);

    public override void Build(SchemeContext context)
    {
        var pressure = new PressureGrid(context, _weights);
        for (int phase = 0; phase < 2; phase++)
        {
            Field now = pressure.Levels[phase], previous = pressure.Levels[1 - phase];

            // next = 2 now - previous + (c dt)^2 laplacian(now), written over `previous`.
            List<Stage> stages = pressure.Accelerate(now, (kernel, acceleration) => kernel.Set(previous, 2 * now.Here - previous.Here + acceleration));
            stages[^1].Inlets.Add(pressure.Source(previous, signal => signal.At(0)));
            context.Program.Cycle.Add(stages);
        }
    }

    protected override double AxisSymbol(double phase) => Stencils.CurvatureSymbol(_weights, phase);
}
