using System.Diagnostics;
using System.Globalization;
using Temblor.Running;

namespace Temblor.Benchmarks;

/// <summary>Timing on a noisy machine: contenders take turns, and their medians are compared.</summary>
internal static class Measure
{
    public const int Threads = 2;

    public static double[] Interleaved(int rounds, params Func<double>[] contenders)
    {
        double[][] results = [.. Enumerable.Range(0, rounds).Select(_ => contenders.Select(run => run()).ToArray())];
        return [.. contenders.Select((_, i) => Spans.Median(results.Select(round => round[i])))];
    }

    /// <summary>What <c>run.json</c> calls <c>seconds.stepping</c>.</summary>
    public static double Stepping(Plan plan) => SurveyRunner.Run(plan, [.. Enumerable.Range(0, plan.Simulation.ShotCount)], _ => { }, null, default);

    /// <summary>Seconds for one shot with no quiet cell skipped, as in the yardstick.</summary>
    public static double EveryCell(Plan plan)
    {
        using var team = new WorkerTeam(plan.Options.Threads);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
        using var runner = new ShotRunner(plan, program, team, TileShape.For(plan.Program, plan.Timeline.Stride, team.Size));
        runner.Wavefield.Store.Clear(team);
        var clock = Stopwatch.StartNew();
        runner.Run(0, _ => { });
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>Runs the C yardstick, and returns one of the figures that it prints.</summary>
    public static double Yardstick(string figure, string arguments)
    {
        string output = Execute("sh", [Path.Combine(Checkout.Root, "benchmarks", "baseline"), .. arguments.Split(' ')]);
        return double.Parse(output.Split().First(word => word.StartsWith($"{figure}=", StringComparison.Ordinal)).Split('=')[1], CultureInfo.InvariantCulture);
    }

    public static string Execute(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { ["OMP_NUM_THREADS"] = $"{Threads}" } };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd(), error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {error}{output}");
    }

    /// <summary>Prints the head of a Markdown table.</summary>
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
