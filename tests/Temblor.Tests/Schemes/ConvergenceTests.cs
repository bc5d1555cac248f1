using Temblor.Schemes.NearlyAnalytic;

namespace Temblor.Tests.Schemes;

public class ConvergenceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void Every_nearly_analytic_derivative_has_its_order(int order)
    {
        foreach (int[] axes in (int[][])[[0, 0], [0, 2], [2, 2, 2], [0, 0, 2], [2, 2, 1], [0, 1, 2]])
            Assert.Equal(order, Math.Log2(Error(axes, 0.5) / Error(axes, 0.25)), 0.15);

        double Error(int[] axes, double size)
        {
            Vec3 k = size * new Vec3(0.9, 0.5, 0.7);
            NadStencil stencil = NadOperator.Of(order).Derivative(axes);
            System.Numerics.Complex i = System.Numerics.Complex.ImaginaryOne, sum = stencil.Symbol(NadStencil.Value, k);
            foreach (int axis in Axis.Of(3))
                sum += i * k[axis] * stencil.Symbol(axis, k);
            return (sum / axes.Aggregate(System.Numerics.Complex.One, (product, axis) => product * i * k[axis]) - 1).Magnitude;
        }
    }

    [Theory]
    [InlineData("nad-rk4", 4, 2)]
    [InlineData("nad-rk4", 4, 3)]
    [InlineData("enad-frk", 8, 1)]
    [InlineData("enad-frk", 8, 2)]
    [InlineData("lwc", 4, 2)]
    [InlineData("lwc", 8, 2)]
    [InlineData("fd", 2, 2)]
    [InlineData("staggered", 4, 2)]
    public void A_plane_wave_converges_at_the_order_in_space(string scheme, int order, int dimensions)
    {
        // One wavelength along each side of a periodic box, whose cells are not square.
        Vec3 size = new(240, 288, 192), k = Vec3.From(axis => Axis.Of(dimensions).Contains(axis) ? 2 * Math.PI / size[axis] : 0);
        double omega = 2000 * k.Length;
        double Phase(Position at) => k.X * at.X + k.Y * at.Y + k.Z * at.Z;

        // At order 8 in 2D the next term still shows when rounding takes over, so the measured order is a little higher.
        Assert.InRange(Report(Math.Log2(Error(16) / Error(32))), order - 0.2, order + (order == 8 ? 1 : 0.35));

        double Error(int nodes)
        {
            Position[] receivers = [Jobs.At(dimensions, 30, 36, 24), Jobs.At(dimensions, 90, 0, 48)];
            var simulation = new Simulation
            {
                Model = new() { Size = size.ToArray(dimensions), Vp = 2000 },
                Initial = new() { Pressure = at => Math.Cos(Phase(at)), Rate = at => omega * Math.Sin(Phase(at)), Frequency = omega / (2 * Math.PI) },
                Receivers = new() { Positions = receivers },
                Duration = 0.1,
                SampleInterval = 0.00123,
                Solver = new() { Scheme = scheme, Order = order, Spacing = (1.0 / nodes * size).ToArray(dimensions), TimeStep = scheme == "staggered" ? 5e-6 : dimensions < 3 ? 2e-5 : 1e-4, Precision = Precision.Double },
                Boundary = new() { Type = BoundaryType.Periodic },
            };
            double[] truth = [.. receivers.SelectMany(at => Spans.Tabulate(simulation.SampleCount, i => Math.Cos(Phase(at) - omega * 0.00123 * i)))];
            return Jobs.Difference(simulation.Shoot()[Quantity.P].Values, truth);
        }
    }

    [Theory]
    [InlineData("nad-rk4", 4)]
    [InlineData("enad-frk", 8)]
    public void A_point_source_converges_at_the_order_in_space(string scheme, int order)
    {
        Assert.Equal(order, Report(Math.Log2(Error(16) / Error(8))), 0.5);

        double Error(double spacing) => (Line() with { Solver = new() { Scheme = scheme, Spacing = [spacing], TimeStep = 2e-5, Precision = Precision.Double } }).MisfitToExact();
    }

    [Theory]
    [InlineData("sspc", 1)]
    [InlineData("irk-pcm", 1)]
    [InlineData("irk-dsm", 1)] // its slopes leave the source uncorrected
    [InlineData("nad-rk4", 4)]
    [InlineData("enad-frk", 4)]
    [InlineData("lwc", 4)]
    [InlineData("fd", 2)]
    [InlineData("staggered", 2)]
    public void Each_integrator_has_its_true_order_in_time_with_a_source(string scheme, int order)
    {
        double step = order == 4 ? 0.002 : 0.002 / 16;
        double[][] traces = [.. ((double[])[step, step / 2, step / 4]).Select(each =>
            (Line() with { Solver = new() { Scheme = scheme, Order = 4, Spacing = [10], TimeStep = each, Precision = Precision.Double } }).Shoot()[Quantity.P].Values)];
        Assert.Equal(order, Report(Math.Log2(Jobs.Difference(traces[0], traces[1]) / Jobs.Difference(traces[1], traces[2]))), 0.15);
    }

    // The sides are too far away to be heard.
    private static Simulation Line() =>
        Jobs.Uniform(1).From(new Position(1003.3)).To(new Position(1611.1)) with { Model = new() { Size = [2800], Vp = 2000 }, Duration = 0.55 };

    private double Report(double order)
    {
        output.WriteLine($"measured order {order:0.00}");
        return order;
    }
}
