using Temblor.Running;

namespace Temblor.Tests.Support;

/// <summary>Small simulations to start from, and ways to run and judge them.</summary>
internal static class Jobs
{
    public static bool IsLong => Environment.GetEnvironmentVariable("TEMBLOR_LONG") == "1";

    /// <summary>One thread, since test classes already run side by side.</summary>
    public static RunOptions Alone { get; } = new() { Threads = 1 };

    /// <summary>2000 m/s, a 15 Hz Ricker, and nothing on a round coordinate.</summary>
    public static Simulation Uniform(int dimensions) => new()
    {
        Model = new() { Size = new Vec3(900, 400, 700).ToArray(dimensions), Vp = 2000 },
        Source = new() { Wavelet = Wavelet.Ricker(15), Positions = [At(dimensions, 151.3, 203.7, 117.7)] },
        Receivers = new() { Positions = Position.Line(At(dimensions, 402.2, 31.9, 411.1), At(dimensions, 871.4, 388.8, 683.3), 7) },
        Duration = 0.7,
        SampleInterval = 0.002,
    };

    public static Position At(int dimensions, double x, double y, double z) => new(Vec3.Of(new Vec3(x, y, z).ToArray(dimensions)), dimensions);

    public static Simulation From(this Simulation simulation, params Position[] sources) => simulation with { Source = simulation.Source! with { Positions = sources } };

    public static Simulation To(this Simulation simulation, params Position[] receivers) => simulation with { Receivers = simulation.Receivers with { Positions = receivers } };

    public static Simulation Recording(this Simulation simulation, params Quantity[] quantities) => simulation with { Receivers = simulation.Receivers with { Record = quantities } };

    public static Shot Shoot(this Simulation simulation, RunOptions? options = null) => simulation.Run(options ?? Alone).Shots[0];

    public static double MisfitToExact(this Simulation simulation) => Misfit.Of(simulation, simulation.Shoot(), ExactSolution.Of(simulation));

    /// <summary>Runs a plan with other numerics than the planner would allow.</summary>
    public static Shot ShootWith(this Plan plan, Func<Discretisation, Discretisation> change) =>
        SurveyRunner.Collect(plan.With(change(plan.Numerics))).Shots[0];

    public static double Difference(ReadOnlySpan<double> values, ReadOnlySpan<double> truth)
    {
        Assert.Equal(truth.Length, values.Length);
        double[] error = values.ToArray();
        Spans.AddScaled(error, -1, truth);
        return Math.Sqrt(Spans.Dot(error, error) / Spans.Dot(truth, truth));
    }

    public static void Below(double limit, double value) => Assert.True(value <= limit, $"{value:G4} is above {limit:G4}");

    public static Problem Refusal(this Simulation simulation) => Assert.Single(Assert.Throws<InvalidInputException>(() => simulation.Plan()).Problems);
}
