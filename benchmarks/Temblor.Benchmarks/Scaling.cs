namespace Temblor.Benchmarks;

/// <summary>How time and memory follow the threads, the cells and the shots.</summary>
internal static class Scaling
{
    public static void Run()
    {
        Measure.Header("Comparison", "Ratio");
        foreach ((string name, Simulation job) in ((string, Simulation)[])[
            ("2048^2", Kernels.Job("fd", 8, 2, 2048, 600)), ("320^3", Kernels.Job("fd", 8, 3, 320, 120)), ("elastic 1536^2", Kernels.Elastic(Kernels.Job("staggered", 8, 2, 1536, 240)))])
        {
            double[] rates = Rates(job.Plan(new() { Threads = 2 }), job.Plan(new() { Threads = 1 }));
            Measure.Row($"Speed of two threads over one, {name}", $"{rates[1] / rates[0]:0.00}");
        }

        foreach ((int dimensions, int small, int large, int steps) in ((int, int, int, int)[])[(2, 1024, 3238, 300), (3, 148, 320, 120)])
        {
            double[] rates = Rates(Kernels.Job("fd", 8, dimensions, small, 10 * steps).Plan(), Kernels.Job("fd", 8, dimensions, large, steps).Plan());
            Measure.Row($"Time for a cell and step, {large}^{dimensions} over {small}^{dimensions}", $"{rates[1] / rates[0]:0.00}");
        }

        if (Models.MarmousiPath() is not { } path)
            return;
        double[] memory = new double[2], seconds = Measure.Interleaved(3, () => Survey(0, 16), () => Survey(1, 160));
        Measure.Row("Time for a shot, 160 shots over 16", $"{seconds[1] / seconds[0]:0.00}");
        Measure.Row("Peak memory, 160 shots over 16", $"{memory[1] / memory[0]:0.00}");

        double Survey(int index, int shots)
        {
            double time = Tool.Run(Headline.MarmousiJob(path, shots));
            memory[index] = Tool.Recorded("peak_memory_bytes").GetDouble();
            return time / shots;
        }
    }

    // Seconds for each cell and step.
    private static double[] Rates(params Plan[] plans) =>
        Measure.Interleaved(3, [.. plans.Select(plan => (Func<double>)(() => Measure.EveryCell(plan) / plan.Grid.Nodes.Count / plan.Steps))]);
}
