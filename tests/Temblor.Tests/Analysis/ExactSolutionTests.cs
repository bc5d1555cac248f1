namespace Temblor.Tests.Analysis;

/// <summary>The exact solutions, which other tests trust, against closed forms in time.</summary>
public class ExactSolutionTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(2, 0.5)]
    [InlineData(3, 0.5)]
    public void A_density_contrast_acts_as_an_image_source(int dimensions, double reflection)
    {
        Position source = Jobs.At(dimensions, 150, 200, 100), above = Jobs.At(dimensions, 700, 100, 50), below = Jobs.At(dimensions, 600, 300, 650);
        Simulation simulation = Jobs.Uniform(dimensions).From(source).To(above, below);
        simulation = simulation with { Model = simulation.Model with { Layers = [new(300) { Rho = 1000 * (1 + reflection) / (1 - reflection) }] } };
        Gather gather = ExactSolution.Of(simulation)[Quantity.P];
        Vec3 image = source.Place with { Z = 500 };
        Jobs.Below(1e-4, Jobs.Difference(gather[0], Spans.Tabulate(351, k => Direct(above.Place - source.Place, k) + reflection * Direct(above.Place - image, k))));
        Jobs.Below(1e-4, Jobs.Difference(gather[1], Spans.Tabulate(351, k => (1 + reflection) * Direct(below.Place - source.Place, k))));

        double Direct(Vec3 offset, int sample)
        {
            double Arrival(double stretch) => simulation.Source!.Wavelet.At(0.002 * sample - stretch * offset.Length / 2000);
            return dimensions == 3
                ? Arrival(1) / (4 * Math.PI * offset.Length)
                : Enumerable.Range(0, 1000).Sum(i => Arrival(Math.Cosh(0.002 * (i + 0.5)))) * 0.002 / (2 * Math.PI);
        }
    }

    [Fact]
    public void The_misfit_leaves_out_near_and_then_faint_traces()
    {
        Gather truth = new(4, 1), values = new(4, 1);
        new[] { 1e6, 2, 1, 1e-4 }.CopyTo(truth.Values, 0);
        new[] { 0, 2.06, 1.04, 1 }.CopyTo(values.Values, 0);
        MisfitReport report = Misfit.Of([values], [truth], Misfit.Counted([new(0)], [new(199), new(200), new(300), new(400)], [100]));
        Assert.Equal(Math.Sqrt((0.03 * 0.03 + 0.04 * 0.04) / 2), report.Rms, 1e-12);
        Assert.Equal((2, 2), (report.Traces, report.WorstTrace));
    }
}
