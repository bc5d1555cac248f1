namespace Temblor.Schemes.Conventional;

/// <summary>Centred differences on one grid, with leapfrog in time. Three arrays: two time levels and the speed.</summary>
internal sealed class ConventionalScheme(SchemeOptions options) : CentredScheme(options), ILinearisable
{
    public static SchemeFamily Family { get; } = new("fd", EvenOrders, options => new ConventionalScheme(options)) { IsLeapfrog = true, Absorbers = Absorbers };

    public override void Build(SchemeContext context) => Build(context, transposed: false);

    /// <summary>Divided by the squared Courant number, the equation has a symmetric time part, so only the Laplacian changes.</summary>
    public void BuildAdjoint(SchemeContext context) => Build(context, transposed: true);

    public void BuildBorn(SchemeContext context, Func<Box, double[]> relativeChange)
    {
        // The second grid is made last, so it is the one that is recorded.
        PressureGrid incident = new(context, Weights, LayerWeights), scattered = new(context.WithOwnLayers(), Weights, LayerWeights);
        Field change = context.Program.NewField("second difference in time", FieldRole.Scratch), scatterer = context.Coefficient("scatterer", 1, relativeChange);
        for (int phase = 0; phase < 2; phase++)
        {
            (Field first, Field second) = (incident.Levels[phase], scattered.Levels[phase]);
            List<Stage> stages = incident.Accelerate(first, (kernel, _, acceleration) => kernel.SetExactly(change, acceleration));
            stages[^1].Inlets.Add(incident.Source(change, signal => signal.At(0)));
            stages.AddRange(scattered.Accelerate(second, (kernel, region, acceleration) =>
            {
                incident.Leap(kernel, region, first, change.Here);
                scattered.Leap(kernel, region, second, acceleration + scatterer.Here * change.Here);
            }));
            context.Program.Cycle.Add(stages);
        }
    }

    private void Build(SchemeContext context, bool transposed)
    {
        var pressure = new PressureGrid(context, Weights, LayerWeights);
        for (int phase = 0; phase < 2; phase++)
        {
            Field now = pressure.Levels[phase];
            List<Stage> stages = pressure.Accelerate(now, (kernel, region, acceleration) => pressure.Leap(kernel, region, now, acceleration), transposed);
            stages[^1].Inlets.Add(pressure.Source(pressure.Levels[1 - phase], signal => signal.At(0)));
            context.Program.Cycle.Add(stages);
        }
    }
}
