namespace Temblor.Tests.Boundaries;

public class AbsorptionTests
{
    /// <summary>The uniform model of Zhang and others (2018, section 4.2.1), with every fifth receiver.</summary>
    private static Simulation Paper(string scheme, int order) => new()
    {
        Model = new() { Size = [2000, 2000], Vp = 2500 },
        Source = new() { Wavelet = Wavelet.Ricker(20), Positions = [new(1000, 1000)] },
        Receivers = new() { Positions = Position.Line(new(0, 500), new(2000, 500), 41) },
        Duration = 1.5,
        SampleInterval = 0.001,
        Solver = new() { Scheme = scheme, Order = order, Spacing = [10], TimeStep = 0.001 },
    };

    [Theory]
    [InlineData("fd", 2, "matched-pml 10 -60, cpml 10 -60, cpml 20 -80")]
    [InlineData("fd", 4, "matched-pml 10 -60, cpml 10 -60, cpml 20 -80, hybrid 10 -30, one-way 0 -20")]
    [InlineData("fd", 10, "matched-pml 10 -60, cpml 10 -60, cpml 20 -80, hybrid 10 -30, one-way 0 -20, sponge 30 -35")]
    [InlineData("lwc", 8, "matched-pml 10 -60, cpml 10 -60, hybrid 10 -30, one-way 0 -20")]
    [InlineData("staggered", 4, "split-pml 10 -60, cpml 10 -60, cpml 20 -80, sponge 30 -35")]
    [InlineData("nad-rk4", 4, "matched-pml 20 -40, cpml 20 -60, one-way 0 -20")]
    [InlineData("enad-frk", 8, "matched-pml 20 -40, cpml 20 -60, one-way 0 -20")]
    public void The_median_echo_is_as_low_as_stated(string scheme, int order, string cases)
    {
        Simulation simulation = Paper(scheme, order);
        Shot reference = Echo.Unbounded(simulation.Plan(Jobs.Alone), 5);
        foreach (string[] words in cases.Split(", ").Select(each => each.Split(' ')))
        {
            var boundary = new Boundary { Type = Enum.GetValues<BoundaryType>().First(type => type.Spelling() == words[0]), Cells = words[1] == "0" ? null : int.Parse(words[1], null) };
            double[] echoes = [.. Echo.Of((simulation with { Boundary = boundary }).Plan(Jobs.Alone), reference).Order()];
            Assert.True(echoes[20] <= int.Parse(words[2], null), $"{words[0]} with {words[1]} cells: {echoes[20]:0} dB");
        }
    }

    [Theory]
    [InlineData("fd", BoundaryType.MatchedPml, 0.002)]
    [InlineData("fd", BoundaryType.Hybrid, 0.03)]
    [InlineData("fd", BoundaryType.OneWay, 0.08)]
    [InlineData("staggered", BoundaryType.SplitPml, 0.002)]
    [InlineData("nad-rk4", BoundaryType.MatchedPml, 0.02)]
    [InlineData("nad-rk4", BoundaryType.OneWay, 0.1)]
    public void Faces_edges_and_corners_absorb_in_3D(string scheme, BoundaryType type, double limit)
    {
        Simulation simulation = Jobs.Uniform(3).From(new Position(200, 200, 200)).To(Position.Line(new(60, 60, 60), new(340, 100, 340), 5)) with
        {
            Model = new() { Size = [400, 400, 400], Vp = 2000 },
            Duration = 0.55,
            Solver = new() { Scheme = scheme, Order = scheme == "nad-rk4" ? 4 : 12, Spacing = [12.5], TimeStep = scheme == "nad-rk4" ? 0.002 : null, TimeCorrection = scheme != "nad-rk4" },
            Boundary = new() { Type = type, Cells = type == BoundaryType.OneWay ? null : 10 },
        };
        Jobs.Below(limit, simulation.MisfitToExact());
    }

    [Theory]
    [InlineData("auto", BoundaryType.MatchedPml)]
    [InlineData("auto", BoundaryType.SplitPml)]
    [InlineData("auto", BoundaryType.Sponge)]
    [InlineData("enad-frk", BoundaryType.Cpml)]
    [InlineData("lwc", BoundaryType.MatchedPml)]
    public void A_layer_left_to_the_planner_meets_the_accuracy(string scheme, BoundaryType type)
    {
        Simulation simulation = Jobs.Uniform(2) with { Solver = new() { Scheme = scheme }, Boundary = new() { Type = type } };
        Jobs.Below(0.01, simulation.MisfitToExact());
    }

    [Fact]
    public void A_survey_that_grazes_a_side_gets_a_thicker_layer_there()
    {
        Plan plan = (Jobs.Uniform(2).From(new Position(20, 10)).To(new Position(3900, 10)) with { Model = new() { Size = [4000, 2000], Vp = 2000 }, Duration = 2.5 }).Plan();
        Assert.True(plan.Numerics.Layers.Single(layer => layer.Side.Name == "top").Cells > plan.Numerics.Layers.Single(layer => layer.Side.Name == "bottom").Cells + 3);
    }

    [Fact]
    public void Every_side_can_have_a_type_of_its_own()
    {
        Simulation simulation = Jobs.Uniform(2) with
        {
            Boundary = new() { Top = BoundaryType.Free, Left = BoundaryType.MatchedPml, Right = BoundaryType.Cpml, Bottom = BoundaryType.Hybrid, Cells = 20 },
        };
        Jobs.Below(0.02, simulation.MisfitToExact());
    }

    [Fact]
    public void A_pair_that_cannot_go_together_is_refused_with_those_that_can()
    {
        Problem problem = (Paper("staggered", 4) with { Boundary = new() { Top = BoundaryType.Hybrid } }).Refusal();
        Assert.Equal("boundary.top", problem.Key);
        Assert.Contains("cpml, split-pml or sponge", problem.Message);
        Assert.Contains("fd or lwc", problem.Message);
    }

    [Fact]
    public void Memory_variables_cover_only_the_layers()
    {
        long Bytes(Boundary boundary) => FieldStore.BytesFor(
            (Paper("fd", 8) with { Model = new() { Size = [20000, 20000], Vp = 2500 }, Boundary = boundary }).Plan().Program, coefficients: false);
        foreach (BoundaryType type in (BoundaryType[])[BoundaryType.Cpml, BoundaryType.MatchedPml, BoundaryType.Hybrid])
            Jobs.Below(1.2, (double)Bytes(new() { Type = type, Cells = 20 }) / Bytes(new() { Type = BoundaryType.Rigid }));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_gradient_s_Green_function_agrees_with_a_converged_run(int dimensions)
    {
        Simulation simulation = Jobs.Uniform(dimensions).From(Jobs.At(dimensions, 100, 100, 700)).To(Position.Line(Jobs.At(dimensions, 500, 100, 600), Jobs.At(dimensions, 800, 100, 900), 4)) with
        {
            // The gradient ends at the model's top and bottom, which must therefore be out of earshot.
            Model = new() { Size = new Vec3(900, 200, 1700).ToArray(dimensions), Vp = Distribution.Gradient(1700, 1.2) },
            Duration = 0.55,
            Solver = new() { Accuracy = 0.001 },
        };
        Jobs.Below(0.001, simulation.MisfitToExact());
    }

    [Fact]
    public void With_a_taper_the_matched_layer_is_the_paper_s_first_order_algorithm()
    {
        const int Cells = 6, Size = 41 + 2 * Cells, Steps = 300;
        const double Dt = 0.001, Courant = 0.25, Shift = 0.04 * Math.PI * 20 * Dt;
        Simulation simulation = Paper("fd", 6).From(new Position(150, 120)).To(new Position(50, 330)) with
        {
            Model = new() { Size = [400, 400], Vp = 2500 },
            Duration = Steps * Dt,
            Boundary = new() { Type = BoundaryType.MatchedPml, Taper = true, Cells = Cells },
        };

        // Equations 2 to 9, in cells and steps, with the frequency shift that Temblor adds.
        double[,] now = new double[Size, Size], before = new double[Size, Size];
        double[,,] velocity = new double[2, Size, Size], part = new double[2, Size, Size], sums = new double[4, Size, Size];
        double Depth(double index) => Math.Max(Cells - index, index - (Size - 1 - Cells));
        double Alpha(double index) => Depth(index) > 0 ? 400 * Dt * (1 - Math.Sin((Cells - Depth(index)) * Math.PI / (2 * Cells))) : 0;
        var trace = new double[Steps + 1];
        for (int step = 0; step <= Steps; step++)
        {
            trace[step] = now[Cells + 5, Cells + 33];
            var next = new double[Size, Size];
            Sweep((a, i, j) => velocity[a, i, j] += Damped(a, i, j, 0.5, (i + 1 - a < Size && j + a < Size ? now[i + 1 - a, j + a] : 0) - now[i, j]));
            Sweep((a, i, j) =>
            {
                int ring = (int)-Math.Max(Depth(i), Depth(j));
                double[] weights = Stencils.Curvature(Math.Clamp(ring, 1, 3));
                next[i, j] += ring <= 0
                    ? part[a, i, j] += Courant * Courant * Damped(a + 2, i, j, 0, velocity[a, i, j] - (i - 1 + a >= 0 && j - a >= 0 ? velocity[a, i - 1 + a, j - a] : 0))
                    : now[i, j] - before[i, j] / 2 + Courant * Courant * weights.Select((w, k) => w * (now[i + (k + 1) * (1 - a), j + (k + 1) * a] + now[i - (k + 1) * (1 - a), j - (k + 1) * a] - 2 * now[i, j])).Sum();
            });
            next[Cells + 15, Cells + 12] += Courant * Courant * simulation.Source!.Wavelet.At(step * Dt);
            (before, now) = (now, next);
        }

        Jobs.Below(1e-4, Jobs.Difference(simulation.Shoot()[Quantity.P][0], trace));

        double Damped(int slot, int i, int j, double half, double derivative)
        {
            double alpha = Alpha((slot % 2 == 0 ? i : j) + half), old = sums[slot, i, j];
            sums[slot, i, j] += derivative - (alpha + Shift) * old;
            return derivative - alpha * old;
        }

        static void Sweep(Action<int, int, int> update)
        {
            for (int n = 0; n < 2 * Size * Size; n++)
                update(n % 2, n / 2 / Size, n / 2 % Size);
        }
    }
}
