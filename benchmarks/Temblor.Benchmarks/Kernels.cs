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

    public static Simulation Elastic(Simulation job) => job with
    {
        Physics = Physics.Elastic,
        Model = job.Model with { Vs = Distribution.Gradient(1100, 600 / job.Model.Size![0]), Rho = Distribution.Gradient(2000, 400 / job.Model.Size[0]) },
    };

    public static void Run()
    {
        double bandwidth = Measure.Yardstick("bytes_per_second", "triad");
        Console.WriteLine($"Memory bandwidth (triad): {bandwidth / 1e9:0} GB/s\n");
        Measure.Header("Scheme", "Grid", "Million cells a second", "Yardstick", "Kernel ratio", "Bytes a cell", "Share of roofline");
        Compare(Job("fd", 8, 2, 2048, 600));
        Compare(Job("fd", 8, 3, 320, 80));
        Compare(Elastic(Job("staggered", 8, 2, 1536, 240)));
        Compare(Elastic(Job("staggered", 8, 3, 192, 48)));
        Compare(Job("staggered", 8, 2, 2048, 300));
        Compare(Job("lwc", 8, 2, 2048, 300));
        Compare(Job("sspc", 4, 2, 1024, 120));
        Compare(Job("enad-frk", 8, 2, 1024, 120));
        Compare(Job("sspc", 4, 3, 160, 16));
        Compare(Job("enad-frk", 8, 3, 160, 12));
        Compare(Elastic(Job("irk-pcm", 4, 3, 192, 4)), rounds: 1);

        void Compare(Simulation job, int rounds = 3)
        {
            Plan plan = job.Plan(new() { Threads = Measure.Threads });
            string yardstick = $"{job.Physics.Spelling()} 8 {plan.Steps} {string.Join(' ', plan.Shape)}";

            double[] seconds = Measure.Interleaved(rounds, () => Measure.EveryCell(plan), () => Measure.Yardstick("seconds", yardstick));
            double cells = plan.Grid.Nodes.Count, rate = cells * plan.Steps / seconds[0];
            double constant = FieldStore.BytesFor(plan.Program, true) / cells, changing = FieldStore.BytesFor(plan.Program, false) / cells;

            // The roofline of a code without tiles in time: every array read, and the wavefield written, once a step.
            Measure.Row(
                $"{(job.IsElastic ? "elastic " : "")}`{plan.Scheme}` {plan.Order}", $"{plan.Shape[0]}^{plan.Shape.Count}", $"{rate / 1e6:G4}", $"{cells * plan.Steps / seconds[1] / 1e6:0}",
                $"{seconds[1] / seconds[0]:G3}", $"{constant + changing:0.0}", $"{100 * rate * (constant + changing * (plan.Numerics.Scheme.KeepsTwoLevels ? 1.5 : 2)) / bandwidth:0}%");
        }
    }
}
