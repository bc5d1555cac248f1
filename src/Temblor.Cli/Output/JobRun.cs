using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Running;
using Temblor.Storage;

namespace Temblor.Cli.Output;

/// <summary>
/// One turn at a job: it runs the shots that the folder lacks, and makes the result once all are there. Every rank stores
/// its own shots, and the lead alone looks after the folder.
/// </summary>
internal sealed class JobRun(Job job, string path, Terminal terminal, Stopwatch clock)
{
    private readonly ShotFiles _stored = new(ResultFolder.WorkIn(path), job.Plan.Simulation);
    private Plan? _finer;

    public bool Fresh { get; init; }

    public bool Verifies { get; init; }

    public double? CheckpointSeconds { get; init; }

    /// <summary>The shots to run, if other processes run the rest.</summary>
    public Range? Part { get; init; }

    private int ShotCount => job.Plan.Simulation.ShotCount;

    public void Run()
    {
        using var session = new FolderSession(job, path, terminal, ResultWriter.FileNames(job), new(job, "run"), new(Fresh, Part is not null));
        int[] missing = [];
        terminal.OnLead(() => missing = Prepare(session.Folder));
        session.Keeping(() =>
        {
            RunCost cost = RunCost.Of(terminal.Ranks, clock, Shoot(missing));
            terminal.OnLead(() => session.Folder.InTurn(() => Finish(session.Folder, cost)));
        });
    }

    private int[] Prepare(ResultFolder folder)
    {
        _finer = Verifies ? PlanVerification() : null;
        (int first, int count) = (Part ?? ..).GetOffsetAndLength(ShotCount);
        int[] missing = _stored.Missing(first, count);
        (double shots, double files) = ResultWriter.Bytes(job);
        Paths.CheckRoom(path, files + shots * missing.Length / ShotCount, "Choose another disk with --out, or write fewer formats and snapshots.");
        terminal.Error.WriteLine(PlanReport.Headline(job.Plan));
        if (terminal.Ranks.Count > 1)
            terminal.Error.WriteLine($"{PlanReport.Ranks(job.Plan)}. If a rank is lost the job ends, and the same command carries on from what was stored.");
        terminal.Warn(job.Warnings);
        if (folder.HasWork && Part is null)
            terminal.Error.WriteLine($"Carrying on, with {ShotCount - missing.Length} of {ShotCount} shots done.");
        return missing;
    }

    private double Shoot(int[] shots)
    {
        (Ranks ranks, Division division) = (terminal.Ranks, job.Plan.Resources.Division);
        bool works = ranks.Rank < division.Groups * division.Parts;
        Ranks group = works ? ranks.Group(ranks.Rank - ranks.Rank % division.Parts, division.Parts) : Ranks.Alone;
        ShotQueue queue = ranks.Count == 1 ? new ShotQueue(shots) : new SharedQueue(shots, ranks, group, division.Groups);
        var checkpoints = new Checkpoints(ResultFolder.WorkIn(path), job.Plan, CheckpointSeconds);
        double stepping = 0;

        // A rank that is interrupted waits for the others to save. Any other failure ends the job at once.
        ranks.Together(
            () =>
            {
                if (works && queue.Count > 0)
                    ProgressDisplay.While(terminal, progress => stepping = new SurveyRunner(job.Plan, queue, Keep, progress, terminal.Interrupt) { Checkpoints = checkpoints, Group = group }.Run());
            },
            error => error is OperationCanceledException ? App.Interrupted : null);
        return stepping;

        void Keep(Shot shot)
        {
            _stored.Write(shot);
            checkpoints.Drop(shot.Index);
        }
    }

    private void Finish(ResultFolder folder, RunCost cost)
    {
        if (Part is not null && (!folder.IsUnfinished || !Enumerable.Range(0, ShotCount).All(_stored.Exists)))
        {
            terminal.Error.WriteLine($"These shots are done, in {PlanReport.Time(clock.Elapsed.TotalSeconds)}. Whichever run stores the last of the {ShotCount} completes {path}");
            return;
        }

        Garbage.Release();
        using (var writer = new ResultWriter(job, folder.Staged))
        using (var team = new WorkerTeam(Math.Min(job.Plan.Resources.ShotsAtOnce, 4)))
        {
            team.For(ShotCount, shot =>
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
                writer.Write(_stored.Read(shot));
            });
        }

        double measured = double.NaN;
        try
        {
            if (_finer is not null)
                measured = Verify(_stored.Read(0), _finer);
        }
        finally
        {
            // The results are whole, whatever becomes of their check.
            folder.Commit(files => RunRecord.ToJson(job, files, cost, json => json.WriteFinite("measured_misfit", measured)), isCostly: job.Plan.Chosen.CoreSeconds * ShotCount > 60);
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
