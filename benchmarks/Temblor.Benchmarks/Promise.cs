namespace Temblor.Benchmarks;

/// <summary>How much of its allowance each of a hundred random jobs uses. The error model was calibrated on seeds from 1000.</summary>
internal static class Promise
{
    private const int Jobs = 100;

    public static void Run()
    {
        var results = new (string Kind, double Used)[Jobs];
        using var team = new WorkerTeam(Measure.Threads);
        team.For(Jobs, seed =>
        {
            (string kind, Simulation job) = RandomJobs.Make(seed);
            results[seed] = (kind, RandomJobs.Misfit(job.Plan(new() { Threads = 1 })) / job.Solver.Accuracy);
            if (results[seed].Used > 1)
                Console.Error.WriteLine($"seed {seed} ({kind}) uses {results[seed].Used:0.00} of its allowance");
        });

        Measure.Header("Jobs", "Count", "Within the accuracy", "Median share of it", "Greatest");
        foreach (IGrouping<string, double> group in results.GroupBy(result => result.Kind.Split(',')[0], result => result.Used).OrderBy(group => group.Key))
            Report(group.Key, [.. group]);
        Report("All", [.. results.Select(result => result.Used)]);

        static void Report(string name, double[] used) => Measure.Row(name, $"{used.Length}", $"{used.Count(share => share <= 1)}", $"{Spans.Median(used):0.00}", $"{used.Max():0.00}");
    }
}
