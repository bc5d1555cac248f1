namespace Temblor.Benchmarks;

/// <summary>Kernel ratios: the yardstick's time over Temblor's, for the same grid and steps.</summary>
internal static class Kernels
{
    /// <summary>A real job: varying speed, rigid sides, and sources and receivers all over, so that no cell is quiet.</summary>
    public static Simulation Job(string scheme, int order, int dimensions, int nodes, int steps)
    {
        double size = 10.0 * (nodes - 1);
        Position[] everywhere = [.. Enumerable.Range(0, (int)Math.Pow(3, dimensions)).Select(
            i => new Position(Vec3.Of([.. Enumerable.Range(0, dimensions).Select(axis => size * (0.01 + 0.49 * (i / (int)Math.Pow(3, axis) % 3)))]), dimensions))];
        return new Simulation
        {
            Model = new() { Size = [.. Enumerable.Repeat(size, dimensions)], Vp = Distribution.Gradient(2000, 1000 / size) },
            Source = new() { Wavelet = Wavelet.Ricker(20, delay: 0.075), Positions = everywhere, Simultaneous = true },
            Receivers = new() { Positions = everywhere },
            Duration = 0.001 * steps,
            SampleInterval = 0.004,
            Solver = new() { Scheme = scheme, Order = order, Spacing = [10], TimeStep = 0.001 },
            Boundary = new() { Type = BoundaryType.Rigid },
        };
    }

    public static void Run()
    {
        Measure.Header("Scheme", "Grid", "Million cells a second", "Yardstick", "Kernel ratio", "Bytes a cell");
        Compare("fd", 8, 2, 2048, 600);
        Compare("fd", 8, 3, 320, 80);
        Compare("staggered", 8, 2, 2048, 300);
        Compare("staggered", 8, 3, 320, 40);
        Compare("lwc", 8, 2, 2048, 300);
        Compare("sspc", 4, 2, 1024, 120);
        Compare("enad-frk", 8, 2, 1024, 120);
        Compare("sspc", 4, 3, 160, 20);
        Compare("enad-frk", 8, 3, 160, 20);
    }

    private static void Compare(string scheme, int order, int dimensions, int nodes, int steps)
    {
        Plan plan = Job(scheme, order, dimensions, nodes, steps).Plan(new() { Threads = Measure.Threads });
        string yardstick = $"acoustic 8 {plan.Steps} {string.Join(' ', plan.Shape)}";
        double[] seconds = Measure.Interleaved(5, () => Measure.Stepping(plan), () => Measure.Yardstick("seconds", yardstick));
        double cells = plan.Grid.Nodes.Count, bytes = FieldStore.BytesFor(plan.Program, true) + FieldStore.BytesFor(plan.Program, false);
        Measure.Row(
            $"`{scheme}` {order}", $"{nodes}^{dimensions}", $"{cells * plan.Steps / seconds[0] / 1e6:0}", $"{cells * plan.Steps / seconds[1] / 1e6:0}", $"{seconds[1] / seconds[0]:G3}", $"{bytes / cells:0.0}");
    }
}
