using static Temblor.Boundaries.BoundaryType;

namespace Temblor.Tests.Engine;

public class KernelTests
{
    private static readonly Boundary[] Sides =
    [
        new() { Cells = 5, Top = Free },
        new() { Cells = 4, Type = Rigid, Top = BoundaryType.Cpml },
        new() { Type = Periodic, Top = Rigid, Bottom = Free },
        new() { Type = Free, Top = Periodic, Bottom = Periodic },
    ];

    [Theory]
    [InlineData("fd", 1, 32, 0)]
    [InlineData("fd", 2, 8, 0)]
    [InlineData("fd", 2, 20, 1)]
    [InlineData("fd", 2, 2, 2)]
    [InlineData("fd", 2, 6, 3)]
    [InlineData("fd", 3, 4, 0)]
    [InlineData("fd", 3, 4, 2)]
    [InlineData("staggered", 1, 12, 1)]
    [InlineData("staggered", 2, 8, 0)]
    [InlineData("staggered", 2, 4, 1)]
    [InlineData("staggered", 2, 6, 2)]
    [InlineData("staggered", 2, 2, 3)]
    [InlineData("staggered", 3, 4, 1)]
    public void Every_width_and_precision_matches_plain_loops(string scheme, int dimensions, int order, int sides)
    {
        var simulation = new Simulation
        {
            Model = new()
            {
                Size = (dimensions == 3 ? new Vec3(120, 96, 184) : new Vec3(260, 0, 344)).ToArray(dimensions),
                Vp = Distribution.Gradient(1800, 2),
                Bodies = [new(Jobs.At(dimensions, 70, 40, 130), new Vec3(40, 30, 30).ToArray(dimensions)) { Vp = 2500, Rho = scheme == "fd" ? 1000 : 1700 }],
            },
            Source = new() { Wavelet = Wavelet.Ricker(40), Positions = [Jobs.At(dimensions, 50, 36, 48)] },
            Receivers = new() { Positions = [Jobs.At(dimensions, 10, 12, 8), Jobs.At(dimensions, 110, 84, 176)] },
            Duration = 0.2,
            SampleInterval = 0.00125,
            Solver = new() { Scheme = scheme, Order = order, Spacing = new Vec3(10, 12, 8).ToArray(dimensions), TimeStep = 0.00125 },
            Boundary = Sides[sides],
        };
        double[] truth = new PlainSolver(simulation.Plan()).Traces();
        foreach (Precision precision in Enum.GetValues<Precision>())
        {
            foreach (int bits in (int[])[128, 256, 512])
            {
                Shot shot = (simulation with { Solver = simulation.Solver with { Precision = precision } }).Shoot(Jobs.Alone with { VectorBits = bits });
                Jobs.Below(precision == Precision.Double ? 1e-11 : 3e-5, Jobs.Difference(shot[Quantity.P].Values, truth));
            }
        }
    }

    [Fact]
    public void A_wavefront_leaves_no_denormals_ahead_of_it()
    {
        Plan plan = (Jobs.Uniform(2) with { Duration = 0.06, Solver = new() { Scheme = "fd", Order = 8, Spacing = [5] } }).Plan(Jobs.Alone);
        using var team = new WorkerTeam(1);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
        using var runner = new Running.ShotRunner(plan, program, team, tiles: null);
        runner.Run(0, _ => { });
        float[] values = [.. Enumerable.Range(0, (int)plan.Grid.Nodes.Count).Select(
            i => (float)runner.Wavefield.Store.Get(plan.Program.Watched[0], i / plan.Grid.Shape.Z, 0, i % plan.Grid.Shape.Z))];
        Assert.Contains(0, values);
        Assert.Contains(values, float.IsNormal);
        Assert.DoesNotContain(values, float.IsSubnormal);
    }

    [SkippableFact]
    public void A_field_of_more_than_two_billion_values_is_addressed_correctly()
    {
        Skip.If(new RunOptions().MemoryLimit < 12e9, "This needs 9 GB of address space that the system is willing to promise.");
        var grid = new Grid(3, new(2100, 1024, 1024), Vec3.All(1), default, default, new Wall[6]);
        var program = new StepProgram(grid, isDouble: false);
        Field input = program.NewField("input", FieldRole.State), output = program.NewField("output", FieldRole.State, new Box(new(2098, 1020, 0), grid.Shape));
        Temblor.Engine.Kernels.Kernel kernel = program.NewKernel();
        kernel.SetExactly(output, input[Axis.X, -1] + input[Axis.Z, 1]);
        program.Cycle.Add([new Stage { Passes = { new(output.Extent, kernel) } }]);
        Assert.True(program.Layout(input).Offset(2098, 0, 0) > int.MaxValue);

        // Only the few pages that are touched take memory.
        using var team = new WorkerTeam(1);
        using var compiled = new CompiledProgram(program, 256, team);
        using var store = new FieldStore(program, compiled.Coefficients);
        store.Write(input, new(new(2098, 1023, 700), new(2099, 1024, 701)), [3]);
        store.Write(input, new(new(2099, 1023, 701), new(2100, 1024, 702)), [4]);
        compiled.Cycle[0][0].Kernels[0].Run(store, output.Extent);
        Assert.Equal(7, store.Get(output, 2099, 1023, 700));
    }

    [Fact]
    public void Constant_density_takes_under_14_bytes_a_cell()
    {
        Simulation simulation = Jobs.Uniform(3) with
        {
            Model = new() { Size = [3190, 3190, 3190], Vp = Distribution.Gradient(2000, 0.3) },
            Solver = new() { Scheme = "fd", Order = 8, Spacing = [10] },
            Boundary = new() { Type = Rigid },
        };
        StepProgram program = simulation.Plan().Program;
        Jobs.Below(14, (FieldStore.BytesFor(program, true) + FieldStore.BytesFor(program, false)) / Math.Pow(320, 3));
    }
}
