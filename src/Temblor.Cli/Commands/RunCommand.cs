using System.CommandLine;
using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;
using Temblor.Running;

namespace Temblor.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs a job, and writes its traces and pictures.");
        var arguments = new JobArguments(command);
        var output = new Option<string>("--out") { Description = "The folder for the results. Default: the job's name, ending in .out.", HelpName = "DIR" };
        command.Add(output);
        command.SetAction(parsed =>
        {
            var clock = Stopwatch.StartNew();
            Job job = arguments.Load(parsed, terminal);
            string folder = parsed.GetValue(output) ?? $"{Path.GetFileNameWithoutExtension(arguments.JobPath(parsed))}.out";
            Run(job, terminal.Resolve(folder), terminal, clock);
        });
        return command;
    }

    private static void Run(Job job, string path, Terminal terminal, Stopwatch clock)
    {
        Plan plan = job.Plan;
        using var folder = new ResultFolder(path, job.Inputs, ResultWriter.FileNames(job));
        terminal.Error.WriteLine(PlanReport.Headline(plan));
        foreach (string warning in job.Warnings)
            terminal.Error.WriteLine($"warning: {warning}");

        double stepping = 0;
        using (var writer = new ResultWriter(job, folder))
        {
            ProgressDisplay.While(terminal, progress =>
                stepping = SurveyRunner.Run(plan, [.. Enumerable.Range(0, plan.Simulation.ShotCount)], writer.Write, progress, terminal.Interrupt));
        }

        folder.Commit(files => RunRecord.ToJson(job, files, clock.Elapsed.TotalSeconds, stepping));
        terminal.Error.WriteLine($"Done in {PlanReport.Time(clock.Elapsed.TotalSeconds)}. The results are in {path}");
    }
}
