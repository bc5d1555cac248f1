using System.CommandLine;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Says what would run and why, with its predicted misfit, memory and time. Runs nothing.");
        var arguments = new JobArguments(command);
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        var ranks = new Option<int>("--ranks") { Description = "Plans for so many MPI ranks, each with these threads and this memory.", HelpName = "N", DefaultValueFactory = _ => 1 };
        command.Add(json);
        command.Add(ranks);
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(ranks) is < 1 or > 1_000_000)
                throw new RefusalException("--ranks: Give a number from 1 to a million.");
            Job job = arguments.Load(parsed, terminal with { Share = new() { Ranks = parsed.GetValue(ranks) } });
            terminal.Out.Write(parsed.GetValue(json) ? PlanReport.ToJson(job) : PlanReport.ToText(job.Plan));
            terminal.Warn(job.Warnings);
        });
        return command;
    }
}
