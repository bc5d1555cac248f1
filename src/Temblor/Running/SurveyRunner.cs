using System.Diagnostics;

namespace Temblor.Running;

/// <summary>Spreads a survey's shots over the threads.</summary>
internal sealed class SurveyRunner
{
    private readonly Plan _plan;
    private readonly IReadOnlyList<int> _shots;
    private readonly Handover _handover;
    private readonly IProgress<double>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly Lock _reporting = new();
    private ActiveRegion? _region;
    private long _stepsDone;
    private int _nextShot;

    private SurveyRunner(Plan plan, IReadOnlyList<int> shots, Handover handover, IProgress<double>? progress, CancellationToken cancellation) =>
        (_plan, _shots, _handover, _progress, _cancellation) = (plan, shots, handover, progress, cancellation);

    /// <summary>Runs some of a plan's shots, and returns the seconds spent on propagation.</summary>
    public static double Run(Plan plan, IReadOnlyList<int> shots, Action<Shot> receive, IProgress<double>? progress, CancellationToken cancellation)
    {
        using var handover = new Handover(receive);
        double seconds = new SurveyRunner(plan, shots, handover, progress, cancellation).Run();
        handover.Finish();
        return seconds;
    }

    public static Recording Collect(Plan plan, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var shots = new Shot[plan.Simulation.ShotCount];
        plan.Run(shot => shots[shot.Index] = shot, progress, cancellation);
        return new Recording(plan, shots);
    }

    private double Run()
    {
        _cancellation.ThrowIfCancellationRequested();
        Resources resources = _plan.Resources;
        using var everyone = new WorkerTeam(resources.Threads);
        using var program = new CompiledProgram(_plan.Program, _plan.Options.VectorBits, everyone);
        _region = ActiveRegion.Suits(_plan) ? new ActiveRegion(_plan, everyone) : null;

        // Give back what resampling a large model used, before the wavefield takes its share.
        if (_plan.Grid.Nodes.Count > 2_000_000)
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Whole rounds of shots get a thread each. The team shares those that are left, so that none stands idle.
        int atOnce = resources.ShotsAtOnce, solo = atOnce == 1 ? 0 : _shots.Count - (resources.TeamSize == 1 ? 0 : _shots.Count % atOnce);
        var seconds = new double[everyone.Size];
        if (solo > 0)
            everyone.Run(worker => seconds[worker] = worker < atOnce ? RunShots(program, 1, solo, everyone) : 0);
        _nextShot = solo;
        return seconds.Max() + (solo < _shots.Count ? RunShots(program, resources.TeamSize, _shots.Count, everyone) : 0);
    }

    private double RunShots(CompiledProgram program, int teamSize, int end, WorkerTeam everyone)
    {
        using var team = new WorkerTeam(teamSize);
        using var runner = new ShotRunner(_plan, program, team, TileShape.For(_plan.Program, _plan.Timeline.Stride, teamSize));
        Stopwatch clock = new();
        for (int i; (i = Interlocked.Increment(ref _nextShot) - 1) < end;)
        {
            clock.Start();
            runner.Wavefield.Active = _region?.Boxes(_shots[i]);
            Shot shot = runner.Run(_shots[i], steps => Advance(steps, everyone));
            clock.Stop();
            _handover.Give(shot, inBackground: teamSize > 1 && i + 1 < end);
        }

        return clock.Elapsed.TotalSeconds;
    }

    private void Advance(int steps, WorkerTeam everyone)
    {
        // The team reports the first failure, not this one that follows from it.
        if (everyone.HasFailed)
            throw new OperationCanceledException();
        _cancellation.ThrowIfCancellationRequested();
        lock (_reporting)
            _progress?.Report((double)(_stepsDone += steps) / _plan.Steps / _shots.Count);
    }
}
