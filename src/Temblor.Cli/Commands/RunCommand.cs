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
        var verify = new Option<bool>("--verify") { Description = "Repeats the first shot on a finer grid, and reports the misfit that it measures." };
        command.Add(output);
        command.Add(verify);
        command.SetAction(parsed =>
        {
            var clock = Stopwatch.StartNew();
            Job job = arguments.Load(parsed, terminal);
            string folder = parsed.GetValue(output) ?? $"{Path.GetFileNameWithoutExtension(arguments.JobPath(parsed))}.out";
            Run(job, terminal.Resolve(folder), parsed.GetValue(verify), terminal, clock);
        });
        return command;
    }

    private static void Run(Job job, string path, bool verify, Terminal terminal, Stopwatch clock)
    {
        Plan plan = job.Plan;
        Plan? finer = verify ? PlanVerification(plan) : null;
        using var folder = new ResultFolder(path, job.Inputs, ResultWriter.FileNames(job));
        terminal.Error.WriteLine(PlanReport.Headline(plan));
        foreach (string warning in job.Warnings)
            terminal.Error.WriteLine($"warning: {warning}");

        double stepping = 0;
        double? measured = null;
        Shot? first = null;
        using (var writer = new ResultWriter(job, folder))
        {
            ProgressDisplay.While(terminal, progress => stepping = SurveyRunner.Run(plan, [.. Enumerable.Range(0, plan.Simulation.ShotCount)], Receive, progress, terminal.Interrupt));

            void Receive(Shot shot)
            {
                writer.Write(shot);
                first = verify && shot.Index == 0 ? shot : first;
            }
        }

        try
        {
            if (finer is not null)
                measured = Verify(job, first!, finer, terminal);
        }
        finally
        {
            // The results are whole, whatever becomes of their check.
            folder.Commit(files => RunRecord.ToJson(job, files, clock.Elapsed.TotalSeconds, stepping, measured));
        }

        terminal.Error.WriteLine($"Done in {PlanReport.Time(clock.Elapsed.TotalSeconds)}. The results are in {path}");
    }

    private static Plan PlanVerification(Plan plan)
    {
        try
        {
            return Verification.Finer(plan, plan.Grid.Dimensions == 3 ? 1.5 : 2);
        }
        catch (InvalidInputException refusal)
        {
            throw new RefusalException($"--verify: The finer run is not possible, so leave the flag out. {refusal.Problems[0].Message}");
        }
    }

    private static double Verify(Job job, Shot shot, Plan finer, Terminal terminal)
    {
        double measured = 0, accuracy = job.Plan.Demand.Accuracy;
        terminal.Error.WriteLine($"Verifying shot 1 on a grid of {finer.Spacing.Max():G3} m");
        ProgressDisplay.While(terminal, progress => measured = Verification.Measure(job.Plan, shot, finer, progress, terminal.Interrupt));
        terminal.Error.WriteLine($"Measured misfit: {Advice.Percent(measured)}");
        if (measured > accuracy)
            terminal.Error.WriteLine($"warning: {job.Warn(new("solver.accuracy", $"The measured misfit, {Advice.Percent(measured)}, is above the accuracy. Ask for a smaller one, or leave more of [solver] open."))}");
        return measured;
    }
}
