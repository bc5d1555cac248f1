using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Temblor.Running;
using Temblor.Schemes.NearlyAnalytic;

namespace Temblor.Tests.Schemes;

public class ElasticIdentityTests
{
    [Theory]
    [InlineData("staggered", 2, BoundaryType.Free)]
    [InlineData("staggered", 3, BoundaryType.Rigid)]
    [InlineData("lwc", 2, BoundaryType.Periodic)]
    public void Forces_are_reciprocal_in_a_random_anisotropic_model(string scheme, int dimensions, BoundaryType top)
    {
        Position a = Jobs.At(dimensions, 43.3, 31, 4.1), b = Jobs.At(dimensions, 157.7, 72, 125.5);
        Simulation simulation = Closed(RandomModel(dimensions, tilted: true), scheme, top);
        Jobs.Below(1e-9, Jobs.Difference(Response(a, Axis.X, b, Axis.Z), Response(b, Axis.Z, a, Axis.X)));

        double[] Response(Position from, int force, Position to, int motion) =>
            (simulation with { Source = new() { Wavelet = Wavelet.Ricker(25), Positions = [from], Mechanism = Mechanism.Force(default(Vec3).With(force, 1).ToArray(3)) } })
            .To(to).Recording(Quantity.Vx + motion).Shoot()[Quantity.Vx + motion].Values;
    }

    [Theory]
    [InlineData(2, false, BoundaryType.Rigid, BoundaryType.Free)]
    [InlineData(2, true, BoundaryType.Free, BoundaryType.Free)]
    [InlineData(2, true, BoundaryType.Periodic, BoundaryType.Rigid)]
    [InlineData(3, false, BoundaryType.Rigid, BoundaryType.Free)]
    public void A_closed_box_keeps_its_discrete_energy(int dimensions, bool tilted, BoundaryType sides, BoundaryType top)
    {
        Simulation simulation = Closed(RandomModel(dimensions, tilted), "staggered", top) with { Duration = 1 };
        Plan plan = (simulation with { Boundary = new() { Type = sides, Top = top, Bottom = BoundaryType.Rigid } }).Plan(Jobs.Alone);
        using var team = new WorkerTeam(1);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
        using var runner = new ShotRunner(plan, program, team, tiles: null);
        runner.Run(0, _ => { });
        (Wavefield wavefield, Grid grid) = (runner.Wavefield, plan.Grid);
        Field[] velocities = [.. plan.Program.Watched.Where(field => field.Name[0] == 'v')];

        // With M v'' = -K v, leapfrog keeps v' M v - v M v'', in differences. That needs no inverse of the stiffness.
        double Energy()
        {
            double[][][] levels = [.. Enumerable.Range(0, 3).Select(_ =>
            {
                Step(1);
                return velocities.Select(field => Spans.Tabulate((int)grid.Nodes.Count, i => Value(field, grid.Nodes.NodeAt(i)))).ToArray();
            })];
            return velocities.Index().Sum(entry => Enumerable.Range(0, (int)grid.Nodes.Count).Sum(i =>
                Mass(entry.Item, grid.Nodes.NodeAt(i)) * (Math.Pow(levels[1][entry.Index][i], 2) - levels[0][entry.Index][i] * levels[2][entry.Index][i])));
        }

        double before = Energy();
        Step(1000);
        Assert.Equal(1, Energy() / before, 1e-10);

        // The last step's source is zero, so it can be taken again and again.
        void Step(int count)
        {
            for (int i = 0; i < 2 * count; i++)
                wavefield.Advance(plan.Steps - 1, i % 2, grid.Swept);
        }

        double Value(Field field, Index3 node) => wavefield.Store.Get(field, node.X, node.Y, node.Z);

        double Mass(Field field, Index3 node)
        {
            double buoyancy = Value(plan.Program.Fields.First(other => other.Name == $"buoyancy {field.Stagger}"), node), share = plan.Program.SurfaceWeight(field.Stagger.Z, node.Z);
            foreach (int axis in grid.Axes.Where(axis => (node[axis] == 0 || node[axis] == grid.Shape[axis] - 1) && grid.WallAt(axis, node[axis] > 0) is Wall.Odd or Wall.Even))
                share *= field.Stagger[axis] == 0 ? 0.5 : node[axis] == 0 ? 1 : 0;
            return buoyancy == 0 ? 0 : share / buoyancy;
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_conservative_operator_is_symmetric_and_stores_no_negative_energy(int dimensions) =>
        Gen.Select(Seeded.Between(-1, 1).Array[36], Seeded.Between(-3, 3).Array[3]).Check(4, choice =>
        {
            Matrix<double> root = CreateMatrix.Dense(6, 6, choice.Item1);
            List<ElasticTerm> terms = NadElasticOperator.Conservative([0, 1, 2], dimensions, skewed: true, new(1.2, 0.9, 1), Index3.One);
            Matrix<double> matrix = new NadElasticSymbol(terms, [0, 1, 2], dimensions, (root * root.Transpose()).ToRowMajorArray()).Matrix(Vec3.Of(choice.Item2));
            matrix = matrix.MapIndexed((row, _, value) => value / (row % (dimensions + 1) == 0 ? 1 : 15));
            Jobs.Below(1e-14, (matrix - matrix.Transpose()).FrobeniusNorm() / matrix.FrobeniusNorm());
            Assert.True(matrix.Evd().EigenValues.All(value => value.Real > -1e-12));
        });

    [Theory]
    [InlineData("staggered", 2, 1)]
    [InlineData("staggered", 3, 5)]
    [InlineData("sspc", 2, 1)]
    [InlineData("lwc", 2, 1)]
    public void Samples_do_not_depend_on_threads(string scheme, int dimensions, double spacing)
    {
        Simulation simulation = Closed(RandomModel(dimensions, tilted: dimensions == 2), scheme, scheme == "lwc" ? BoundaryType.Rigid : BoundaryType.Free);
        simulation = simulation with
        {
            Duration = scheme == "sspc" ? 0.04 : 0.08,
            Boundary = new() { Top = simulation.Boundary.Top, Right = BoundaryType.Rigid, Cells = 8 },
            Solver = new() { Scheme = scheme, Order = 4, Spacing = [spacing], TimeStep = 1e-4 * spacing },
        };
        Assert.True(simulation.Plan(new() { Threads = 3 }).Resources.TeamSize > 1);
        double[] alone = simulation.Shoot()[Quantity.Vz].Values;
        Assert.Contains(alone, value => value != 0);
        Assert.Equal(alone, simulation.Shoot(new() { Threads = 3 })[Quantity.Vz].Values);
    }

    [Fact]
    public void Speeds_Lame_constants_and_Voigt_constants_describe_the_same_solid()
    {
        Simulation speeds = ElasticAccuracyTests.Solid(2) with { Solver = new() { Scheme = "staggered", Order = 8, Spacing = [12], TimeStep = 0.001 }, Duration = 0.5, Boundary = new() { Type = BoundaryType.Sponge, Cells = 5, Damping = 50 } };
        double mu = 2200 * 1700.0 * 1700, lambda = 2200 * 9e6 - 2 * mu;
        var bare = new EarthModel { Size = speeds.Model.Size, Rho = 2200 };
        Dictionary<string, Distribution> constants = new() { ["c11"] = lambda + 2 * mu, ["c33"] = lambda + 2 * mu, ["c13"] = lambda, ["c44"] = mu, ["c66"] = mu };
        foreach (EarthModel model in (EarthModel[])[bare with { Lambda = lambda, Mu = mu }, bare with { Stiffness = constants }])
            Jobs.Below(1e-5, Misfit.Of(speeds, (speeds with { Model = model }).Shoot(), speeds.Shoot()));
    }

    [Fact]
    public void Impossible_media_and_sources_are_refused_with_the_place()
    {
        Simulation simulation = ElasticAccuracyTests.Solid(2);
        Problem problem = (simulation with { Model = simulation.Model with { Layers = [new(420) { Vs = 2900 }] } }).Refusal();
        Assert.Equal("model.layers[0].vs", problem.Key);
        Assert.Contains("[0, 420] m is not positive definite", problem.Message);
        Assert.Contains("g/cm3", (simulation with { Model = simulation.Model with { Rho = 2.2 } }).Refusal().Message);
        Assert.Equal("model.rho", (simulation with { Model = simulation.Model with { Rho = null } }).Refusal().Key);
        Assert.Equal("source.type", (simulation with { Source = simulation.Source! with { Mechanism = Mechanism.Pressure } }).Refusal().Key);
    }

    [Fact]
    public void Growing_modes_are_avoided_or_refused_before_the_run()
    {
        Simulation soft = ElasticAccuracyTests.Solid(2) with { Duration = 6 };
        soft = soft with { Model = soft.Model with { Vs = 800 }, Solver = new() { Scheme = "enad-frk", Spacing = [10], TimeStep = 0.0005 } };
        Assert.Contains("Use staggered", soft.Refusal().Message);
        Assert.Equal(NadForm.Conservative, (soft with { Solver = soft.Solver with { Order = 4 } }).Plan().Numerics.Form);
    }

    private static Simulation Closed(EarthModel model, string scheme, BoundaryType top) => new()
    {
        Physics = Physics.Elastic,
        Model = model,
        Source = new() { Wavelet = Wavelet.Ricker(25), Positions = [Jobs.At(model.KnownSize()!.Count, 73, 41, 33)], Mechanism = Mechanism.Moment(1, 0, 0, 0.3, 1, 0.5) },
        Receivers = new() { Positions = [Jobs.At(model.KnownSize()!.Count, 150, 60, 100)] },
        Duration = 0.25,
        SampleInterval = 0.002,
        Solver = new() { Scheme = scheme, Order = 4, Spacing = [10], TimeStep = 0.001, Precision = Precision.Double },
        Boundary = new() { Type = top == BoundaryType.Periodic ? top : BoundaryType.Rigid, Top = top },
    };

    private static EarthModel RandomModel(int dimensions, bool tilted)
    {
        var random = new Random(7);
        int[] shape = dimensions == 2 ? [11, 9] : [11, 6, 9];
        Distribution Field(double low, double high) =>
            Distribution.Gridded(Enumerable.Range(0, shape.Aggregate((a, b) => a * b)).Select(_ => (float)(low + (high - low) * random.NextDouble())).ToArray(), shape, [20]);
        return new()
        {
            Vp = Field(2800, 3300),
            Vs = Field(1400, 1800),
            Rho = Field(2000, 2400),
            Epsilon = Field(0, 0.2),
            Delta = Field(-0.05, 0.1),
            Gamma = Field(0, 0.15),
            Tilt = tilted ? Field(10, 50) : null,
            Azimuth = tilted ? Field(0, 60) : null,
        };
    }
}
