using System.Diagnostics;
using Temblor.Storage;

namespace Temblor.Running;

/// <summary>Spreads a survey's shots over the threads.</summary>
internal sealed class SurveyRunner(Plan plan, ShotQueue shots, Action<Shot> receive, IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly Lock _reporting = new();
    private ActiveRegion? _region;
    private long _stepsDone;

    public Checkpoints? Checkpoints { get; init; }

    /// <summary>The ranks that share each of these shots.</summary>
    public Ranks Group { get; init; } = Ranks.Alone;

    /// <summary>Runs some of a plan's shots, and returns the seconds spent on propagation.</summary>
    public static double Run(Plan plan, IReadOnlyList<int> shots, Action<Shot> receive, IProgress<double>? progress, CancellationToken cancellation) =>
        new SurveyRunner(plan, new(shots), receive, progress, cancellation).Run();

    public static Recording Collect(Plan plan, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var shots = new Shot[plan.Simulation.ShotCount];
        plan.Run(shot => shots[shot.Index] = shot, progress, cancellation);
        return new Recording(plan, shots);
    }

    public double Run()
    {
        if (Group.Any(cancellation.IsCancellationRequested))
            throw new OperationCanceledException(cancellation);
        Resources resources = plan.Resources;
        using var handover = new Handover(receive);
        using var everyone = new WorkerTeam(resources.Threads);
        using var program = new CompiledProgram(Group.Count > 1 ? resources.Division.Cut!.ProgramOf(Group.Rank) : plan.Program, plan.Options.VectorBits, everyone);
        _region = ActiveRegion.Suits(plan) ? new ActiveRegion(plan, everyone, Group) : null;

        // Give back what resampling a large model used, before the wavefield takes its share.
        Garbage.Release();

        // Whole rounds of shots get a thread each. The team shares those that are left, so that none stands idle.
        int atOnce = resources.ShotsAtOnce, shared = resources.TeamSize == 1 ? 0 : shots.Count % atOnce;
        var seconds = new double[everyone.Size];
        if (atOnce > 1)
            everyone.Run(worker => seconds[worker] = worker < atOnce ? RunShots(1, shared) : 0);
        double total = seconds.Max() + RunShots(resources.TeamSize, 0);
        handover.Finish();
        return total;

        double RunShots(int teamSize, int leave)
        {
            if (shots.Take(leave) is not { } first)
                return 0;
            using var team = new WorkerTeam(teamSize);
            using var runner = new ShotRunner(plan, program, team, TileShape.For(plan.Program, plan.Timeline.Stride, teamSize), Group);
            Stopwatch clock = new();
            for (int? next = first; next is { } index; next = shots.Take(leave))
            {
                clock.Start();
                runner.Wavefield.Active = _region?.Boxes(index);
                Shot shot = runner.Run(index, steps => Advance(steps, everyone), Checkpoints);
                clock.Stop();
                if (Group.IsLead)
                    handover.Give(shot, inBackground: teamSize > 1 && shots.Count > 1);
            }

            return clock.Elapsed.TotalSeconds;
        }
    }

    private void Advance(int steps, WorkerTeam everyone)
    {
        // The team reports the first failure, not this one that follows from it.
        if (everyone.HasFailed)
            throw new OperationCanceledException();
        cancellation.ThrowIfCancellationRequested();
        lock (_reporting)
            progress?.Report(Math.Min(1, (double)(_stepsDone += steps) / plan.Steps / shots.Count));
    }
}
