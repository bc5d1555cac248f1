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
        var checkpoint = new Option<double?>("--checkpoint") { Description = "How often a long shot saves its state. Default: about every minute.", HelpName = "SECONDS" };
        command.Add(verify);
        command.Add(checkpoint);
        command.SetAction(parsed =>
        {
            var clock = Stopwatch.StartNew();
            if (parsed.GetValue(checkpoint) is not (null or >= 0))
                throw new RefusalException("--checkpoint: Give a number of seconds, such as 600.");
            Job job = arguments.Load(parsed, terminal);
            new JobRun(job, folder.Path(parsed, arguments.JobPath(parsed), terminal), terminal, clock)
            {
                Fresh = folder.Fresh(parsed),
                Verifies = parsed.GetValue(verify),
                CheckpointSeconds = parsed.GetValue(checkpoint),
            }.Run();
        });
        return command;
    }
}
