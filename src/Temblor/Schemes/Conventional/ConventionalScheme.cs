namespace Temblor.Schemes.Conventional;

/// <summary>Centred differences on one grid, with leapfrog in time. Three arrays: two time levels and the speed.</summary>
internal sealed class ConventionalScheme(SchemeOptions options) : CentredScheme(options)
{
    public static SchemeFamily Family { get; } = new("fd", EvenOrders, options => new ConventionalScheme(options)) { IsLeapfrog = true, Absorbers = Absorbers };

    public override void Build(SchemeContext context)
    {
        var pressure = new PressureGrid(context, Weights, LayerWeights);
        for (int phase = 0; phase < 2; phase++)
        {
            Field now = pressure.Levels[phase];
            List<Stage> stages = pressure.Accelerate(now, (kernel, region, acceleration) => pressure.Leap(kernel, region, now, acceleration));
            stages[^1].Inlets.Add(pressure.Source(pressure.Levels[1 - phase], signal => signal.At(0)));
            context.Program.Cycle.Add(stages);
        }
    }
}
