namespace Temblor.Tests.Schemes;

public class NearlyAnalyticTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData("enad-frk", null, 0, 0.005)]
    [InlineData("sspc", 1.0, 0.08, 0.10)]
    [InlineData("sspc", 0.7, 0.24, 0.26)]
    [InlineData("sspc", 0.0, 0.53, 0.55)]
    public void The_60_metre_test_of_Yang_2012_shows_the_damping_that_is_predicted(string scheme, double? eta, double low, double high)
    {
        var simulation = new Simulation
        {
            Model = new() { Size = [3000, 6000], Vp = 4000 },
            Source = new() { Wavelet = Printed(15), Positions = [new(1500, 1500)] },
            Receivers = new() { Positions = [new(1500, 4500)] },
            Duration = 1.2,
            SampleInterval = 0.002,
            Solver = new() { Scheme = scheme, Eta = eta, Spacing = [60], TimeStep = 0.002 },
        };
        double misfit = Report(simulation.MisfitToExact());
        Assert.InRange(misfit, low, high);
        Plan plan = simulation.Plan();
        Assert.Equal(misfit, plan.PredictedMisfit, 0.02);
        Assert.Equal(eta < 1, plan.Warnings.Any(warning => warning.Message.Contains("damps away", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("enad-frk", null)]
    [InlineData("irk-dsm", 0.0005)]
    [InlineData("sspc", 0.000025)]
    public void The_two_layer_test_of_Yang_2012_is_within_two_percent(string scheme, double? step) =>
        Jobs.Below(0.02, Report((TwoLayers(new(2200) { Vp = 4500 }) with { Solver = new() { Scheme = scheme, Spacing = [10], TimeStep = step } }).MisfitToExact()));

    [Fact]
    public void Only_the_corrected_form_reflects_from_a_change_of_density()
    {
        Simulation simulation = TwoLayers(new(2204) { Vp = 3500, Rho = 2200 }) with { Solver = new() { Scheme = "enad-frk", Spacing = [10] } };
        Jobs.Below(0.01, Report(simulation.MisfitToExact()));
        simulation = simulation with { Solver = simulation.Solver with { Form = NadForm.Published } };
        Assert.InRange(Report(simulation.MisfitToExact()), 0.15, 0.3);
        Assert.Contains(simulation.Plan().Warnings, warning => warning.Key == "solver.form");
    }

    [Theory]
    [InlineData("sspc", 1, 0.01)]
    [InlineData("sspc", 2, 0.04)]
    [InlineData("irk-pcm", 1, 0.01)]
    [InlineData("irk-dsm", 2, 0.01)]
    [InlineData("nad-rk4", 2, 0.01)]
    [InlineData("enad-frk", 2, 0.01)]
    [InlineData("enad-frk", 3, 0.02)]
    [InlineData("lwc", 2, 0.01)]
    public void A_named_scheme_left_to_the_planner_meets_the_accuracy(string scheme, int dimensions, double accuracy)
    {
        Simulation simulation = Jobs.Uniform(dimensions) with { Solver = new() { Scheme = scheme, Accuracy = accuracy }, Boundary = new() { Top = BoundaryType.Free } };
        Jobs.Below(accuracy, Report(simulation.MisfitToExact()));
        if (dimensions < 3)
            Jobs.Below(accuracy, Report((simulation with { Model = simulation.Model with { Layers = [new(323.3) { Vp = 2800, Rho = scheme == "lwc" ? 1000 : 1700 }] } }).MisfitToExact()));
    }

    [Fact]
    public void Velocities_snapshots_and_all_walls_agree_with_the_staggered_scheme()
    {
        Simulation simulation = Jobs.Uniform(2).Recording(Quantity.P, Quantity.Vx, Quantity.Vz) with
        {
            Model = new() { Size = [900, 700], Vp = Distribution.Gradient(2000, 0.5), Rho = Distribution.Gradient(1500, 0.6) },
            SnapshotTimes = [0.4567],
            Solver = new() { Scheme = "staggered", Order = 16, Spacing = [12.5], TimeCorrection = true },
            Boundary = new() { Type = BoundaryType.Periodic, Top = BoundaryType.Free, Bottom = BoundaryType.Rigid },
        };
        Shot truth = simulation.Shoot(), shot = (simulation with { Solver = new() { Scheme = "enad-frk", Spacing = [12.5], TimeStep = 0.001 } }).Shoot();
        Jobs.Below(0.004, Report(Misfit.Of(simulation, shot, truth)));
        Jobs.Below(0.004, Jobs.Difference(shot.Snapshot(Quantity.P, 0), truth.Snapshot(Quantity.P, 0)));
    }

    [Theory]
    [InlineData("sspc")]
    [InlineData("enad-frk")]
    [InlineData("lwc")]
    public void Every_vector_width_gives_the_same_samples(string scheme)
    {
        Simulation simulation = Jobs.Uniform(2) with { Solver = new() { Scheme = scheme, Spacing = [20], TimeStep = 0.002 } };
        double[] widest = simulation.Shoot(Jobs.Alone with { VectorBits = 512 })[Quantity.P].Values;
        foreach (int bits in (int[])[128, 256])
            Jobs.Below(1e-5, Jobs.Difference(simulation.Shoot(Jobs.Alone with { VectorBits = bits })[Quantity.P].Values, widest));
    }

    // Equation 5.2 of the paper is this Ricker wavelet, but for its size.
    private static Wavelet Printed(double f0) => Wavelet.Ricker(0.6 * f0 * Math.Sqrt(8) / Math.PI, 1 / (0.6 * f0));

    // The part of the paper's model that the receiver hears.
    private static Simulation TwoLayers(Layer lower) => new()
    {
        Model = new() { Origin = [1800, 1100], Size = [800, 1300], Vp = 2500, Layers = [lower] },
        Source = new() { Wavelet = Printed(40), Positions = [new(2000, 1600)] },
        Receivers = new() { Positions = [new(2400, 1200)] },
        Duration = 0.8,
        SampleInterval = 0.001,
    };

    private double Report(double misfit)
    {
        output.WriteLine($"misfit {misfit:G3}");
        return misfit;
    }
}
