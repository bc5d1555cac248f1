using CsCheck;

namespace Temblor.Tests.Engine;

public class DeterminismTests
{
    public static TheoryData<string> Schemes => [.. SchemeFamily.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Samples_do_not_depend_on_threads(string scheme)
    {
        foreach ((int dimensions, BoundaryType sides) in ((int, BoundaryType)[])[(2, BoundaryType.Cpml), (2, BoundaryType.Periodic), (3, BoundaryType.Cpml)])
        {
            Simulation simulation = Busy(scheme, dimensions, new() { Type = sides, Top = BoundaryType.Free, Bottom = BoundaryType.Cpml, Cells = 6 });
            Assert.True(simulation.Plan(new() { Threads = 3 }).Resources.TeamSize > 1);
            IReadOnlyList<Shot> alone = simulation.Run(Jobs.Alone).Shots;
            foreach (int threads in (int[])[2, 5])
            {
                foreach (Shot shot in simulation.Run(new() { Threads = threads }).Shots)
                {
                    Assert.Equal(alone[shot.Index][Quantity.P].Values, shot[Quantity.P].Values);
                    Assert.True(alone[shot.Index].Snapshot(Quantity.P, 0).SequenceEqual(shot.Snapshot(Quantity.P, 0)));
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Any_tiling_gives_the_bits_of_plain_sweeps(string scheme)
    {
        BoundaryType[] absorbers = SchemeFamily.Find(scheme)!.Absorbers;
        Gen.Select(Gen.Int[2, 3], Seeded.OneOf([.. absorbers, BoundaryType.Rigid]), Gen.Int[1, 3], Gen.Int[1, 9], Gen.Int[1, 20], Gen.Int[1, 3]).Check(
            3 + absorbers.Length,
            choice =>
            {
                (int dimensions, BoundaryType sides, int records, int planes, int rows, int threads) = choice;
                Plan plan = (Busy(scheme, dimensions, new() { Type = sides, Top = BoundaryType.Free }) with { Duration = 0.06, SnapshotTimes = [] }).Plan();
                Assert.Equal(Traces(plan, 1, null), Traces(plan, threads, new TileShape(records * plan.Timeline.Stride, planes, rows)));
            });

        static double[] Traces(Plan plan, int threads, TileShape? tiles)
        {
            using var team = new WorkerTeam(threads);
            using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
            using var runner = new Running.ShotRunner(plan, program, team, tiles);
            return runner.Run(0, _ => { })[Quantity.P].Values;
        }
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        Simulation simulation = Jobs.Uniform(2) with { Duration = 4, Solver = new() { Spacing = [10] } };
        List<long> allocated = new(1000);
        Plan plan = simulation.Plan(Jobs.Alone);
        using var team = new WorkerTeam(1);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
        using var runner = new Running.ShotRunner(plan, program, team, TileShape.For(plan.Program, plan.Timeline.Stride, 1));
        runner.Run(0, _ => allocated.Add(GC.GetAllocatedBytesForCurrentThread()));
        Assert.True(allocated.Count > 4);
        Assert.Equal(allocated[1], allocated[^1]);
    }

    private static Simulation Busy(string scheme, int dimensions, Boundary boundary) => new()
    {
        Model = new() { Size = (dimensions == 2 ? new Vec3(2400, 0, 1500) : new Vec3(360, 300, 280)).ToArray(dimensions), Vp = Distribution.Gradient(2000, 0.3) },
        Source = new() { Wavelet = Wavelet.Ricker(25), Positions = Position.Line(Jobs.At(dimensions, 13, 22, 31), Jobs.At(dimensions, 333, 288, 151), dimensions == 2 ? 3 : 1) },
        Receivers = new() { Positions = Position.Line(Jobs.At(dimensions, 0, 0, 7), Jobs.At(dimensions, 360, 300, 255), 19) },
        Duration = dimensions == 2 ? 0.25 : 0.1,
        SampleInterval = 0.002,
        SnapshotTimes = [0.0555],
        Solver = new() { Scheme = scheme, Order = SchemeFamily.Find(scheme)!.Orders.Contains(4) ? 4 : 8, Spacing = [10], TimeStep = 0.0015 },
        Boundary = boundary,
    };
}
