using CsCheck;

namespace Temblor.Tests.Earth;

public class ModelSamplerTests
{
    [Fact]
    public void Samples_on_the_solver_s_own_nodes_are_used_as_they_are()
    {
        float[] values = [.. Enumerable.Range(0, 21 * 31).Select(i => 1500f + i * 37 % 900)];
        ModelSampler sampler = Sampler(new() { Vp = Distribution.Gridded(values, [21, 31], [10]) }, 10);
        Assert.Equal(values.Select(value => (double)value), sampler.Sample(Channels.FastestSpeed, sampler.Grid.Interior));
    }

    [Fact]
    public void Shapes_keep_their_exact_area_wherever_they_lie() =>
        Gen.Select(Seeded.Between(300, 500), Seeded.Between(300, 500), Seeded.Between(20, 120), Seeded.Between(7, 13)).Check(8, choice =>
        {
            (double x, double z, double size, double spacing) = choice;
            (Body Body, double Area)[] shapes =
            [
                (new(new(x, z), [size, 70]), Math.PI * size * 70),
                (new([new(x, z), new(x + size, z), new(x + size, z + 55), new(x, z + 55)]), size * 55),
                (new([new(x, z), new(x + 3, z + size), new(x - 80, z)]), 40 * size),
            ];
            foreach ((Body body, double area) in shapes)
            {
                ModelSampler sampler = Sampler(new() { Size = [800, 800], Vp = 1000, Bodies = [body with { Vp = 1001 }] }, spacing);
                Assert.Equal(1, sampler.Sample(Channels.FastestSpeed, sampler.Grid.Interior).Sum(value => value - 1000) * spacing * spacing / area, 2e-3);
            }
        });

    [Theory]
    [InlineData(Interpolation.Nearest)]
    [InlineData(Interpolation.Linear)]
    public void A_declared_interpolation_equals_the_same_model_made_of_layers(Interpolation interpolation)
    {
        float[] values = [.. Enumerable.Range(0, 21).Select(i => i <= 9 ? 1500f : 2500f)];
        Layer[] layers = interpolation == Interpolation.Nearest
            ? [new(380) { Vp = 2500 }]
            : [.. Enumerable.Range(0, 41).Select(i => new Layer(360 + i) { Vp = Math.Min(2500, 1500 + 25 * (i + 0.5)) })];
        ModelSampler gridded = Sampler(new() { Vp = Distribution.Gridded(values, [21], [40], interpolation) }, 13), layered = Sampler(new() { Size = [800], Vp = 1500, Layers = layers }, 13);
        Jobs.Below(1e-3, Jobs.Difference(gridded.Sample(Channels.Compressibility, gridded.Grid.Nodes), layered.Sample(Channels.Compressibility, gridded.Grid.Nodes)));
    }

    [Fact]
    public void A_box_does_not_depend_on_how_it_is_cut_out()
    {
        float[] values = [.. Enumerable.Range(0, 9 * 8 * 7).Select(i => 1500f + i * 37 % 900)];
        ModelSampler sampler = Sampler(new() { Vp = Distribution.Gridded(values, [9, 8, 7], [30]), Bodies = [new(new(100, 90, 80), [50, 60, 40]) { Rho = 2000 }] }, 17);
        Box whole = sampler.Grid.Nodes, part = new(new(5, 3, 2), new(7, 8, 9));
        Assert.Equal(sampler.Sample(Channels.Compressibility, whole)[whole.IndexOf(6, 4, 5)], sampler.Sample(Channels.Compressibility, part)[part.IndexOf(6, 4, 5)]);
    }

    [Fact]
    public void What_a_body_leaves_out_shows_through_from_the_layer_behind_it()
    {
        var geology = new Geology(new()
        {
            Size = [100, 100],
            Vp = 1500,
            Layers = [new(40) { Vp = Distribution.Gradient(2000, 2), Rho = 2200 }],
            Bodies = [new(new(50, 40), [20, 20]) { Vp = 4000 }],
        });
        Assert.Equal(
            [(4000, 1000), (4000, 2200), (2060, 2200)],
            ((double[])[30, 50, 70]).Select(z => (geology.At(Channels.FastestSpeed, new(50, 0, z)), geology.At(Channels.Density, new(50, 0, z)))));
    }

    private static ModelSampler Sampler(EarthModel model, double spacing)
    {
        var geology = new Geology(model);
        var layout = new GridLayout(geology, new());
        return new ModelSampler(geology, layout.Build(layout.Spacing(spacing), []));
    }
}
