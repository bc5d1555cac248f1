using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Running;
using Temblor.Storage;

namespace Temblor.Cli.Output;

/// <summary>One process's turn at a job: it runs the shots that the folder lacks, and then makes the result of them all.</summary>
internal sealed class JobRun(Job job, string path, Terminal terminal, Stopwatch clock)
{
    public bool Fresh { get; init; }

    public bool Verifies { get; init; }

    public double? CheckpointSeconds { get; init; }

    private int ShotCount => job.Plan.Simulation.ShotCount;

    public void Run()
    {
        Plan? finer = Verifies ? PlanVerification() : null;
        terminal.Interrupt.ThrowIfCancellationRequested();
        using var folder = new ResultFolder(path, job.Files.Used, ResultWriter.FileNames(job), new(job, "run"), new(Fresh));
        var stored = new ShotFiles(folder.Work, job.Plan.Simulation);
        int[] missing = [.. Enumerable.Range(0, ShotCount).Where(shot => !stored.Check(shot))];
        (double shots, double files) = ResultWriter.Bytes(job);
        Paths.CheckRoom(path, files + shots * missing.Length / ShotCount, "Choose another disk with --out, or write fewer formats and snapshots.");
        terminal.Error.WriteLine(PlanReport.Headline(job.Plan));
        terminal.Warn(job.Warnings);
        if (folder.HasWork)
            terminal.Error.WriteLine($"Carrying on, with {ShotCount - missing.Length} of {ShotCount} shots done.");
        try
        {
            double stepping = Shoot(missing, stored, new Checkpoints(folder.Work, job.Plan, CheckpointSeconds));
            Finish(folder, stored, finer, stepping);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && folder.HasWork)
        {
            terminal.Error.WriteLine($"The work so far is kept in {path}. The same command carries on from it.");
            throw;
        }
    }

    private double Shoot(int[] shots, ShotFiles stored, Checkpoints checkpoints)
    {
        double stepping = 0;
        if (shots.Length > 0)
            ProgressDisplay.While(terminal, progress => stepping = new SurveyRunner(job.Plan, new(shots), Keep, progress, terminal.Interrupt) { Checkpoints = checkpoints }.Run());
        return stepping;

        void Keep(Shot shot)
        {
            stored.Write(shot);
            checkpoints.Drop(shot.Index);
        }
    }

    private void Finish(ResultFolder folder, ShotFiles stored, Plan? finer, double stepping)
    {
        using (var writer = new ResultWriter(job, folder.Staged))
        using (var team = new WorkerTeam(Math.Min(job.Plan.Resources.ShotsAtOnce, 4)))
        {
            team.For(ShotCount, shot =>
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
                writer.Write(stored.Read(shot));
            });
        }

        double? measured = null;
        try
        {
            if (finer is not null)
                measured = Verify(stored.Read(0), finer);
        }
        finally
        {
            // The results are whole, whatever becomes of their check.
            folder.Commit(files => RunRecord.ToJson(job, files, clock.Elapsed.TotalSeconds, stepping, measured), isCostly: job.Plan.Chosen.CoreSeconds * ShotCount > 60);
        }

        terminal.Error.WriteLine($"Done in {PlanReport.Time(clock.Elapsed.TotalSeconds)}. The results are in {path}");
    }

    private Plan PlanVerification()
    {
        try
        {
            return Verification.Finer(job.Plan, job.Plan.Grid.Dimensions == 3 ? 1.5 : 2);
        }
        catch (InvalidInputException refusal)
        {
            throw new RefusalException($"--verify: The finer run is not possible, so leave the flag out. {refusal.Problems[0].Message}");
        }
    }

    private double Verify(Shot shot, Plan finer)
    {
        double measured = 0;
        terminal.Error.WriteLine($"Verifying shot 1 on a grid of {finer.Spacing.Max():G3} m");
        ProgressDisplay.While(terminal, progress => measured = Verification.Measure(job.Plan, shot, finer, progress, terminal.Interrupt));
        terminal.Error.WriteLine($"Measured misfit: {Advice.Percent(measured)}");
        if (measured > job.Plan.Demand.Accuracy)
            terminal.Warn(job.Warn(new("solver.accuracy", $"The measured misfit, {Advice.Percent(measured)}, is above the accuracy. Ask for a smaller one, or leave more of [solver] open.")));
        return measured;
    }
}
