using CsCheck;
using Temblor.Imaging;

namespace Temblor.Tests.Imaging;

public class AdjointTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData(1, "cpml", 8, true, Interpolation.Sinc)]
    [InlineData(2, "cpml", 12, true, Interpolation.Sinc)]
    [InlineData(2, "free", 4, false, Interpolation.Linear)]
    [InlineData(2, "rigid", 2, true, Interpolation.Nearest)]
    [InlineData(2, "periodic", 6, false, Interpolation.Sinc)]
    [InlineData(3, "free", 8, true, Interpolation.Sinc)]
    public void The_adjoint_is_the_transpose_of_Born_modelling(int dimensions, string sides, int order, bool corrected, Interpolation interpolation)
    {
        Plan plan = Job(dimensions, sides, order, corrected, interpolation).Plan(Jobs.Alone);
        (var map, var random) = (new ModelMap(plan), new Random(order));
        double[] change = Spans.Tabulate(map.Speeds.Length, _ => random.NextDouble() - 0.5);
        Gather scattered = new Imager(plan, _ => null!).Born(0, change), weights = new(scattered.SampleCount, Spans.Tabulate(scattered.Values.Length, _ => random.NextDouble() - 0.5));
        double forwards = Spans.Dot(scattered.Values, weights.Values), backwards = Spans.Dot(change, new SurveyImaging(plan, new(Ranks.Alone, null, default)).Adjoint("", map, (_, _) => weights).Derivative);
        output.WriteLine($"{Math.Abs(forwards / backwards - 1):G2}");
        Jobs.Below(1e-10, Math.Abs(forwards / backwards - 1));
    }

    [Theory]
    [InlineData(2, "cpml", "everywhere", Interpolation.Sinc)]
    [InlineData(2, "cpml", "left", Interpolation.Sinc)]
    [InlineData(2, "free", "top", Interpolation.Linear)]
    [InlineData(2, "rigid", "left", Interpolation.Nearest)]
    [InlineData(3, "free", "top", Interpolation.Sinc)]
    public void The_Taylor_remainder_falls_at_second_order(int dimensions, string sides, string where, Interpolation interpolation)
    {
        // A given damping keeps the layers the same in every model, and these changes are exact in single precision.
        Simulation job = Job(dimensions, sides, 8, true, interpolation);
        Plan plan = (job with { Boundary = job.Boundary with { Damping = 300 } }).Plan(Jobs.Alone);
        (Gather observed, var map) = (Data(job), new ModelMap(plan));
        GradientResult start = new Imager(plan, _ => observed).Gradient();
        double[] way = Spans.Tabulate(map.Speeds.Length, i => where switch { "left" => i < map.Speeds.Length / map.Shape.X ? 1 : 0, "top" => i % map.Shape.Z < 2 ? 1 : 0, _ => i * 7 % 5 - 2 });
        double[] remainders = [.. ((double[])[4, 2, 1, 0.5]).Select(size =>
        {
            EarthModel model = job.Model with { Vp = Distribution.Gridded(map.Speeds.Select((speed, i) => (float)(speed + size * way[i])).ToArray(), start.Derivative.Shape, [25], interpolation) };
            double[] residual = Imager.Residual(Running.SurveyRunner.Collect(plan.In(model)).Shots[0][Quantity.P], observed).Values;
            return Spans.Dot(residual, residual) / 2 - start.Objective - size * Spans.Dot(way, start.Derivative.Values);
        })];
        double[] orders = [.. remainders.Zip(remainders.Skip(1), (larger, smaller) => Math.Log2(larger / smaller))];
        output.WriteLine(string.Join(' ', orders.Select(each => $"{each:0.000}")));
        Assert.All(orders, each => Assert.InRange(each, 1.95, 2.05));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void Keeping_only_what_the_band_needs_gives_the_same_gradient_on_any_threads_and_memory(int dimensions, bool flatBand)
    {
        Simulation exact = Job(dimensions, "free", 8, true, default).From(Jobs.At(dimensions, 61, 120, 33), Jobs.At(dimensions, 300, 100, 20), Jobs.At(dimensions, 410, 90, 200));
        exact = flatBand ? exact with { Source = exact.Source! with { Wavelet = Wavelet.Ormsby(2, 8, 20, 26, 0.2) }, Duration = 0.8 } : exact;
        Simulation single = exact with { Solver = exact.Solver with { Precision = Precision.Single } };
        Gather observed = Data(exact);
        var roomy = new Imager(single, _ => observed, Jobs.Alone);
        double[] gradient = roomy.Gradient().Derivative.Data;
        Jobs.Below(2e-3, Jobs.Difference(gradient, new Imager(exact, _ => observed, Jobs.Alone).Gradient().Derivative.Values));
        var memory = new ImagingMemory(roomy.Plan);
        var tight = new Imager(single, _ => observed, new() { Threads = 2, MaxMemoryBytes = memory.Bytes - (memory.Slots - 2 * FrameStore.StateSlots(roomy.Plan.Program) - 3) * FrameStore.FrameBytes(roomy.Plan.Program) });
        Assert.True(memory.Frames.Every > 1 && new ImagingMemory(tight.Plan).Schedule.Sweeps > 1.5);
        Assert.Equal(gradient, tight.Gradient().Derivative.Data);
        Assert.Equal(gradient, new Imager(single, _ => observed, new() { Threads = 3 }).Gradient().Derivative.Data);
    }

    [Fact]
    public void With_frames_as_large_as_states_the_schedule_is_as_good_as_the_binomial_one() => Gen.Select(Gen.Int[2, 6], Gen.Int[1, 4]).Check(12, choice =>
    {
        // Griewank (1992): s states, the start among them, reverse C(s + r, s) steps with at most r repeats of each.
        (int states, int repeats) = choice;
        int frames = (int)MathNet.Numerics.SpecialFunctions.Binomial(states + repeats, states);
        double steps = frames + (double)repeats * frames - MathNet.Numerics.SpecialFunctions.Binomial(states + repeats, states + 1);
        Assert.InRange(new ReverseSchedule(frames, states, 1).Sweeps, 1, steps / frames + 1e-9);
    });

    [Fact]
    public void The_minimiser_finds_the_bounded_minimum_of_Rosenbrock_s_valley()
    {
        var minimiser = new BoundedLbfgs(x => (100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2), [-400 * x[0] * (x[1] - x[0] * x[0]) - 2 * (1 - x[0]), 200 * (x[1] - x[0] * x[0])]), -2, 0.5);
        Assert.Equal([0.5, 0.25], minimiser.Minimise([-1.2, 0.4], 150, () => [1, 1], 0.1), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static Gather Data(Simulation job) => (job with { Model = new() { Size = job.Model.KnownSize(), Vp = 2150 } }).Shoot()[Quantity.P];

    // Off the solver's nodes, with a source and receivers whose windows reach into the sides.
    private static Simulation Job(int dimensions, string sides, int order, bool corrected, Interpolation interpolation)
    {
        int[] shape = [.. Axis.Of(dimensions).Select(axis => new Index3(19, 10, 13)[axis])];
        float[] speeds = [.. Enumerable.Range(0, shape.Aggregate((product, count) => product * count)).Select(i => 1900f + i % 13 * 20 + i * 37 % 61)];
        BoundaryType? type = sides == "cpml" ? null : Enum.Parse<BoundaryType>(sides, ignoreCase: true);
        return Jobs.Uniform(dimensions).From(Jobs.At(dimensions, 61.3, 120, 33)).To(Position.Line(Jobs.At(dimensions, 3, 5, 9.5), Jobs.At(dimensions, 447, 200, 290), 6)) with
        {
            Model = new() { Vp = Distribution.Gridded(speeds, shape, [25], interpolation) },
            Duration = 0.5,
            Solver = new() { Scheme = "fd", Order = order, Spacing = [15], TimeStep = 0.0015, Precision = Precision.Double, TimeCorrection = corrected },
            Boundary = sides switch { "rigid" => new() { Left = type, Bottom = type, Cells = 6 }, "periodic" => new() { Left = type, Right = type, Cells = 6 }, _ => new() { Top = type, Cells = 6 } },
        };
    }
}
