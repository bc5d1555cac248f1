namespace Temblor.Tests.Schemes;

public class AcousticAccuracyTests
{
    [Theory]
    [InlineData(1, "auto")]
    [InlineData(2, "auto")]
    [InlineData(3, "auto")]
    [InlineData(1, "staggered")]
    [InlineData(2, "staggered")]
    [InlineData(2, "fd")]
    public void Off_grid_points_meet_the_default_accuracy(int dimensions, string scheme) =>
        Jobs.Below(0.01, (Jobs.Uniform(dimensions) with { Solver = new() { Scheme = scheme } }).MisfitToExact());

    [Theory]
    [InlineData(1, BoundaryType.Free)]
    [InlineData(2, BoundaryType.Free)]
    [InlineData(3, BoundaryType.Free)]
    [InlineData(2, BoundaryType.Rigid)]
    public void A_source_a_third_of_a_cell_under_the_top_has_the_right_ghost(int dimensions, BoundaryType top) =>
        Jobs.Below(0.01, (Jobs.Uniform(dimensions).From(Jobs.At(dimensions, 151.3, 203.7, 5)) with { Boundary = new() { Top = top } }).MisfitToExact());

    [Theory]
    [InlineData(2, BoundaryType.Cpml)]
    [InlineData(2, BoundaryType.Free)]
    [InlineData(3, BoundaryType.Cpml)]
    public void Receivers_that_graze_the_top_for_30_wavelengths_meet_the_accuracy(int dimensions, BoundaryType top)
    {
        Simulation simulation = Jobs.Uniform(dimensions) with
        {
            Model = new() { Size = new Vec3(4100, 200, 300).ToArray(dimensions), Vp = 2000 },
            Duration = 2.25,
            Boundary = new() { Top = top },
        };
        Jobs.Below(0.01, simulation.From(Jobs.At(dimensions, 50, 100, 15)).To(Position.Line(Jobs.At(dimensions, 400, 100, 15), Jobs.At(dimensions, 4050, 100, 15), 20)).MisfitToExact());
    }

    [Theory]
    [InlineData(1, 3000, 2200, 0.01)]
    [InlineData(2, 3000, 1000, 0.01)]
    [InlineData(2, 4500, 2100, 0.01)]
    [InlineData(2, 2000, 2500, 0.01)]
    [InlineData(2, 2800, 1800, 0.002)]
    [InlineData(3, 2600, 1600, 0.01)]
    public void An_interface_between_nodes_reflects_and_transmits_properly(int dimensions, double speed, double density, double accuracy)
    {
        Simulation simulation = Jobs.Uniform(dimensions).To(Position.Line(Jobs.At(dimensions, 850, 203, 20), Jobs.At(dimensions, 500, 100, 680), 8));
        simulation = simulation with { Model = simulation.Model with { Layers = [new(323.3) { Vp = speed, Rho = density }] }, Solver = new() { Accuracy = accuracy } };
        Jobs.Below(accuracy, simulation.MisfitToExact());
    }

    public static TheoryData<string> Wavelets => [.. AllWavelets.Keys];

    private static Dictionary<string, Wavelet> AllWavelets => new()
    {
        ["ricker at time zero"] = Wavelet.Ricker(15, delay: 0),
        ["gaussian"] = Wavelet.Gaussian(15),
        ["gaussian derivative"] = Wavelet.GaussianDerivative(15),
        ["gabor"] = Wavelet.Gabor(18, phase: -90),
        ["ormsby"] = Wavelet.Ormsby(4, 14, 24, 34),
        ["sampled"] = Wavelet.Sampled(Spans.Tabulate(60, i => Wavelet.Ricker(14).At(0.004 * i)), 0.004),
    };

    [Theory]
    [MemberData(nameof(Wavelets))]
    public void Every_wavelet_meets_the_accuracy(string name)
    {
        foreach (int dimensions in (int[])[1, 2])
        {
            Simulation simulation = Jobs.Uniform(dimensions) with { Duration = 0.9 };
            Jobs.Below(0.01, (simulation with { Source = simulation.Source! with { Wavelet = AllWavelets[name], Amplitude = -3e9 } }).MisfitToExact());
        }
    }

    [Theory]
    [InlineData("auto", 1000)]
    [InlineData("fd", 1000)]
    [InlineData("staggered", 2400)]
    public void Every_quantity_has_the_right_time_sign_and_size(string scheme, double density)
    {
        // A plane wave: p = (c / 2) times the wavelet's integral, and v = p / (rho c).
        Simulation simulation = Jobs.Uniform(1).To(new Position(611.1)).Recording(Quantity.P, Quantity.Vz, Quantity.Uz) with
        {
            Model = new() { Size = [700], Vp = 2000, Rho = density },
            Solver = new() { Scheme = scheme, Accuracy = 0.002 },
        };
        Shot shot = simulation.Shoot();
        double rate = Math.Pow(Math.PI * 15, 2);
        double[] times = Spans.Tabulate(simulation.SampleCount, k => 0.002 * k - 0.1 - (611.1 - 117.7) / 2000);
        Jobs.Below(0.002, Jobs.Difference(shot[Quantity.P][0], [.. times.Select(t => 1000 * t * Math.Exp(-rate * t * t))]));
        Jobs.Below(0.002, Jobs.Difference(shot[Quantity.Vz][0], [.. times.Select(t => t * Math.Exp(-rate * t * t) / (2 * density))]));
        Jobs.Below(0.01, Jobs.Difference(shot[Quantity.Uz][0], [.. times.Select(t => -Math.Exp(-rate * t * t) / (4 * rate * density))]));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("staggered")]
    public void A_snapshot_holds_what_receivers_on_its_nodes_record_at_that_time(string scheme)
    {
        Simulation simulation = Jobs.Uniform(2).Recording(Quantity.P, Quantity.Vx).To(Position.Line(new(0, 304), new(896, 304), 57)) with
        {
            SnapshotTimes = [0.3, 0.238],
            Solver = new() { Scheme = scheme, Spacing = [16] },
        };
        Recording recording = simulation.Run(Jobs.Alone);
        Shot shot = recording.Shots[0];
        foreach (Quantity quantity in simulation.Quantities)
        {
            foreach ((int index, double time) in simulation.SnapshotTimes.Index())
            {
                double[] row = Spans.Tabulate(57, x => shot.Snapshot(quantity, index)[x * recording.Plan.Shape[1] + 19]);
                Jobs.Below(1e-3, Jobs.Difference(row, Spans.Tabulate(57, x => shot[quantity][x][(int)Math.Round(time / 0.002)])));
            }
        }
    }

    [Fact]
    public void Swapping_source_and_receiver_scales_by_their_densities()
    {
        Position a = new(203.3, 88.1), b = new(707.7, 555.5);
        Simulation simulation = Jobs.Uniform(2) with
        {
            Model = new() { Size = [900, 700], Vp = Distribution.Gradient(1800, 1), Layers = [new([new(0, 250), new(900, 420)]) { Rho = 2300 }] },
            Solver = new() { Scheme = "staggered", Order = 8, Spacing = [10], TimeStep = 0.001, Precision = Precision.Double },
            Boundary = new() { Type = BoundaryType.Rigid, Top = BoundaryType.Free },
        };
        double[] back = [.. simulation.From(b).To(a).Shoot()[Quantity.P].Values.Select(value => value * 2.3)];
        Jobs.Below(1e-10, Jobs.Difference(simulation.From(a).To(b).Shoot()[Quantity.P].Values, back));
    }

    [Fact]
    public void Periodic_and_rigid_sides_give_the_sum_of_their_images()
    {
        Simulation box = Jobs.Uniform(2) with { Boundary = new() { Left = BoundaryType.Periodic, Right = BoundaryType.Periodic, Bottom = BoundaryType.Rigid } };
        Simulation images = Jobs.Uniform(2) with
        {
            Model = new() { Origin = [-2000, 0], Size = [5000, 1400], Vp = 2000 },
            Source = box.Source! with { Simultaneous = true, Positions = [.. Enumerable.Range(-1, 4).SelectMany(i => (Position[])[new(151.3 + 900 * i, 117.7), new(151.3 + 900 * i, 1400 - 117.7)])] },
        };
        Jobs.Below(0.01, Misfit.Of(box, box.Shoot(), ExactSolution.Of(images)));
    }

    [Fact]
    public void A_far_origin_changes_nothing()
    {
        Simulation near = Jobs.Uniform(2) with { Model = new() { Size = [900, 700], Vp = 2000, Bodies = [new(new(500, 300), [120, 80]) { Vp = 2600 }] } };
        Simulation far = near.From(Move(near.Source!.Positions[0])).To([.. near.Receivers.Positions.Select(Move)]) with
        {
            Model = near.Model with { Origin = [500_000, 6_200_000], Bodies = [new(Move(new(500, 300)), [120, 80]) { Vp = 2600 }] },
        };
        Jobs.Below(2e-5, Jobs.Difference(far.Shoot()[Quantity.P].Values, near.Shoot()[Quantity.P].Values));

        static Position Move(Position at) => new(at.X + 500_000, at.Z + 6_200_000);
    }

    [Fact]
    public void A_relative_spread_follows_each_shot()
    {
        Simulation simulation = Jobs.Uniform(2).From(new(100, 50), new(333, 80)) with { Receivers = new() { Positions = [new(300, 20), new(500, 20)], Relative = true } };
        Shot second = simulation.Run(Jobs.Alone).Shots[1];
        Assert.Equal([new(633, 20), new(833, 20)], second.Receivers);
        Jobs.Below(0.01, Misfit.Of(simulation, second, ExactSolution.Of(simulation, 1)));
    }
}
