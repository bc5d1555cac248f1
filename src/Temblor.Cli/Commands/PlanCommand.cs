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
        command.Add(json);
        command.SetAction(parsed =>
        {
            Job job = arguments.Load(parsed, terminal);
            terminal.Out.Write(parsed.GetValue(json) ? PlanReport.ToJson(job) : PlanReport.ToText(job.Plan));
            terminal.Warn(job.Warnings);
        });
        return command;
    }
}
