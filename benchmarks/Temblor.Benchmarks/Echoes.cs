using static Temblor.Boundaries.BoundaryType;

namespace Temblor.Benchmarks;

/// <summary>Echo and cost of each boundary, on the three models of Zhang and others (2018, section 4.2).</summary>
internal static class Echoes
{
    private static readonly (string Scheme, int Order, Boundary[] Sides)[] Cases =
    [
        ("fd", 2, [Layer(BoundaryType.MatchedPml, 10), Layer(BoundaryType.Cpml, 10)]),
        ("fd", 4, [Layer(BoundaryType.MatchedPml, 10), Layer(BoundaryType.Cpml, 10)]),
        ("fd", 10, [Layer(BoundaryType.MatchedPml, 10), Layer(BoundaryType.MatchedPml, 20), Layer(BoundaryType.MatchedPml, 10) with { Taper = true }, Layer(BoundaryType.Cpml, 10), Layer(BoundaryType.Cpml, 20),
            Layer(Hybrid, 10), Layer(BoundaryType.OneWay, null), Layer(Sponge, 20)]),
        ("staggered", 10, [Layer(BoundaryType.SplitPml, 10), Layer(BoundaryType.Cpml, 10), Layer(BoundaryType.Cpml, 20), Layer(Sponge, 20)]),
        ("lwc", 8, [Layer(BoundaryType.MatchedPml, 10), Layer(BoundaryType.Cpml, 10)]),
        ("nad-rk4", 4, [Layer(BoundaryType.MatchedPml, 20), Layer(BoundaryType.Cpml, 20), Layer(BoundaryType.OneWay, null)]),
        ("enad-frk", 8, [Layer(BoundaryType.MatchedPml, 20), Layer(BoundaryType.Cpml, 20), Layer(BoundaryType.OneWay, null)]),
    ];

    public static void Run()
    {
        var uniform = new Simulation
        {
            Model = new() { Size = [2000, 2000], Vp = 2500 },
            Source = new() { Wavelet = Wavelet.Ricker(20), Positions = [new(1000, 1000)] },
            Receivers = new() { Positions = Position.Line(new(0, 500), new(2000, 500), 201) },
            Duration = 1.5,
            SampleInterval = 0.001,
            Solver = new() { Spacing = [10], TimeStep = 0.001 },
        };
        List<Simulation> models = [uniform, uniform with { Model = new() { Size = [2000, 2000], Vp = Distribution.Gradient(1500, 1) } }];
        if (Models.Marmousi() is { } marmousi)
        {
            models.Add(uniform with
            {
                Model = marmousi,
                Source = uniform.Source with { Positions = [new(3000, 0)] },
                Receivers = new() { Positions = Position.Line(new(0, 0), new(9192, 0), 185) },
                Duration = 4,
                Solver = new() { Spacing = [12.5], TimeStep = 0.001 },
            });
        }

        Measure.Header(["Scheme", "Boundary", "Cells", .. ((string[])["Uniform", "Gradient", "Marmousi"])[..models.Count], "Time over rigid"]);
        foreach ((string scheme, int order, Boundary[] sides) in Cases)
        {
            Simulation[] jobs = [.. models.Select(model => model with { Solver = model.Solver with { Scheme = scheme, Order = order } })];
            Shot[] references = [.. jobs.Select(job => Echo.Unbounded(job.Plan(), 20))];
            foreach (Boundary boundary in sides)
            {
                IEnumerable<double[]> echoes = jobs.Select((job, i) => Echo.Of((job with { Boundary = boundary }).Plan(), references[i]));
                Measure.Row([
                    $"`{scheme}` {order}", $"`{boundary.Type!.Value.Spelling()}`{(boundary.Taper ? ", tapered" : "")}", $"{boundary.Cells}",
                    .. echoes.Select(each => $"{Spans.Median(each):0} ({each.Max():0})"),
                    $"{Ratio(3, Wide(scheme, order, boundary, 0.3), Wide(scheme, order, Layer(Rigid, null), 0.3)):0.00}"]);
            }
        }
    }

    public static void Costs()
    {
        Measure.Header("Comparison", "Ratio of times");
        foreach (int order in (int[])[2, 4, 10])
        {
            double ratio = Ratio(7, Wide("fd", order, Layer(BoundaryType.MatchedPml, 10), 5), Wide("staggered", order, Layer(BoundaryType.SplitPml, 10), 5));
            Measure.Row($"`fd` with `matched-pml` over `staggered` with `split-pml`, order {order}, 601^2, 10 cells", $"{ratio:0.00}");
        }

        Simulation rigid = Kernels.Job("fd", 8, 2, 2048, 800);
        Measure.Row("`fd` 8 with 20 cells of `cpml` over rigid sides, 2048^2", $"{Ratio(9, rigid with { Boundary = Layer(BoundaryType.Cpml, 20) }, rigid):0.00}");
    }

    // The 601 x 601 gradient model of the paper's section 4.1, with waves everywhere from the start.
    private static Simulation Wide(string scheme, int order, Boundary boundary, double duration) => Kernels.Job(scheme, order, 2, 601, (int)(1000 * duration)) with
    {
        Model = new() { Size = [6000, 6000], Vp = Distribution.Gradient(500, 0.8) },
        Solver = new() { Scheme = scheme, Order = order, Spacing = [10], TimeStep = 0.0008 },
        Boundary = boundary,
    };

    private static Boundary Layer(BoundaryType type, int? cells) => new() { Type = type, Cells = cells };

    private static double Ratio(int rounds, Simulation first, Simulation second)
    {
        Plan[] plans = [first.Plan(new() { Threads = Measure.Threads }), second.Plan(new() { Threads = Measure.Threads })];
        double[] seconds = Measure.Interleaved(rounds, () => Measure.Stepping(plans[0]), () => Measure.Stepping(plans[1]));
        return seconds[0] / seconds[1];
    }
}
