using System.CommandLine;
using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs a job, and writes its traces and pictures. An unfinished run carries on where it stopped.");
        var arguments = new JobArguments(command);
        var folder = new FolderArguments(command, ".out");
        var verify = new Option<bool>("--verify") { Description = "Repeats the first shot on a finer grid, and reports the misfit that it measures." };
        var shots = new Option<string>("--shots") { Description = "Runs only the shots from A up to, and without, B, counted from 0. Several such runs can share a folder.", HelpName = "A:B" };
        command.Add(shots);
        command.Add(verify);
        command.SetAction(parsed =>
        {
            var clock = Stopwatch.StartNew();
            Job job = arguments.Load(parsed, terminal);
            Range? part = null;
            terminal.Together(() => part = parsed.GetValue(shots) is { } text ? Part(text, job.Plan.Simulation.ShotCount, folder.Fresh(parsed)) : null);
            new JobRun(job, folder.Path(parsed, arguments.JobPath(parsed), terminal), terminal, clock)
            {
                Part = part,
                Fresh = folder.Fresh(parsed),
                Verifies = parsed.GetValue(verify),
                CheckpointSeconds = folder.CheckpointSeconds(parsed, terminal),
            }.Run();
        });
        return command;
    }

    private static Range Part(string text, int count, bool fresh)
    {
        int[] ends = [.. text.Split(':').Select((word, i) => word.Length == 0 ? i * count : int.TryParse(word, out int end) ? end : -1)];
        return fresh ? throw new RefusalException("--fresh would drop the shots of the other runs that share the folder. Remove the folder's .unfinished before they start.")
            : ends is [>= 0 and var first, var last] && first < last && first < count ? first..Math.Min(last, count)
            : throw new RefusalException($"--shots {text}: Give A:B for the shots from A up to, and without, B. This job's {count} shots are 0:{count}.");
    }
}
