using System.Diagnostics;
using Temblor.Storage;

namespace Temblor.Running;

/// <summary>Takes shots from start to end, one after another. The ranks of a group do so in step, each on its part of the grid.</summary>
internal sealed class ShotRunner : IDisposable
{
    private readonly Plan _plan;
    private readonly WorkerTeam _team;
    private readonly Ranks _group;
    private readonly Propagator _propagator;
    private readonly int _epoch;

    /// <summary>Without tiles, every stage sweeps the whole grid. A group of several ranks has the tiles of its decomposition.</summary>
    public ShotRunner(Plan plan, CompiledProgram program, WorkerTeam team, TileShape? tiles, Ranks? group = null)
    {
        (_plan, _team, _group) = (plan, team, group ?? Ranks.Alone);
        _propagator = new Propagator(plan, program, team, wavefield => _group.Count > 1
            ? new SubdomainStepper(wavefield, plan.Resources.Division.Cut!, _group, team)
            : Propagator.StepperFor(wavefield, tiles, Timeline.Stride, team));

        // Between epochs the field is checked, which costs most of a step, and the caller hears of progress. They last about a second.
        int stride = _propagator.Stepper.Stride, unit = stride % Timeline.Stride == 0 ? stride : stride * Timeline.Stride;
        _epoch = _group.Broadcast(unit * Math.Max(1, (int)Math.Clamp(plan.Steps / plan.Chosen.CoreSeconds * team.Size * _group.Count, 12, 256) / unit));
    }

    public Wavefield Wavefield => _propagator.Wavefield;

    private Timeline Timeline => _plan.Timeline;

    /// <summary>Only the group's lead gets the results.</summary>
    /// <param name="index">The shot.</param>
    /// <param name="advanced">Told how many more steps are done. It may cancel the run by throwing.</param>
    /// <param name="checkpoints">Where to carry on from, and to save the state at intervals and when cancelled.</param>
    public Shot Run(int index, Action<int> advanced, Checkpoints? checkpoints = null)
    {
        Progress shot = Resume(index, checkpoints) ?? Begin(index);
        if (shot.Step == 0 && _plan.Simulation.Initial is not null)
            shot.Watch.Check(Wavefield.Norm(), 0);
        if (shot.Step == 0)
            shot.Onlookers.Take(Wavefield, 0, _team);
        var unsaved = Stopwatch.StartNew();
        for (int reported = 0; shot.Step < Timeline.Steps; reported = shot.Step)
        {
            Advance(shot, EpochEnd(shot.Step));
            shot.Watch.Check(_group.Combine(Wavefield.Norm(), double.Hypot), shot.Step);
            OperationCanceledException? cancelled = null;
            try
            {
                advanced(shot.Step - reported);
            }
            catch (OperationCanceledException error)
            {
                cancelled = error;
            }

            bool stops = _group.Any(cancelled is not null);
            if (checkpoints is not null && (stops || _group.Broadcast(shot.Step < Timeline.Steps && checkpoints.IsDue(unsaved.Elapsed))))
            {
                Save(index, shot, checkpoints);
                unsaved.Restart();
            }

            if (stops)
                throw cancelled ?? new();
        }

        CollectRecords();
        (double[][][] snapshots, double[][] frames) = shot.Onlookers.Collect(_group);
        return new Shot(_plan.Simulation, index, _group.IsLead ? _propagator.Gathers() : [], snapshots) { Frames = frames };
    }

    public void Dispose() => _propagator.Dispose();

    private Progress Begin(int index)
    {
        _propagator.Begin(index, _group);
        return new(new Onlookers(_plan, index, _propagator.Window, Wavefield.Program.Owned), new GrowthWatch(_plan, index));
    }

    private void Advance(Progress shot, int end)
    {
        for (int next; shot.Step < end; shot.Step = next)
        {
            for (next = shot.Step + Timeline.Stride; next < end && !shot.Onlookers.Need(next / Timeline.Stride);)
                next += Timeline.Stride;
            _propagator.Stepper.Advance(shot.Step, next);
            shot.Onlookers.Take(Wavefield, next / Timeline.Stride, _team);
        }
    }

    // The watch must see the field while the source drives it, however short the wavelet is.
    private int EpochEnd(int step)
    {
        int driven = Timeline.SourceSteps * 2 / 3 / Timeline.Stride * Timeline.Stride;
        return Math.Min(step < driven && driven < Timeline.Steps / 2 ? driven : Timeline.Steps, step + _epoch);
    }

    // Each record is read by one rank and is zero on the others, so their sum is exact.
    private void CollectRecords()
    {
        _group.Reduce(Wavefield.Records, (sum, value) => sum + value);
        if (!_group.IsLead)
            Array.Clear(Wavefield.Records);
    }

    private IEnumerable<StateArray> State(Progress shot) => Wavefield.State().Concat(shot.Onlookers.State(shot.Step / Timeline.Stride)).Append(shot.Watch.State);

    private void Save(int index, Progress shot, Checkpoints checkpoints)
    {
        CollectRecords();
        checkpoints.Save(index, shot.Step, Wavefield.Program.Owned.Low.X, Wavefield.Program.Owned.High.X, State(shot));

        // The earlier state goes only once every part of this one is there.
        _group.Any(true);
        if (_group.IsLead)
            checkpoints.Drop(index, keptStep: shot.Step);
    }

    // Null if there is no state, or none that can be used.
    private Progress? Resume(int index, Checkpoints? checkpoints)
    {
        int step = _group.Broadcast(_group.IsLead ? checkpoints?.Latest(index) ?? 0 : 0);
        if (step == 0 || step > Timeline.Steps)
            return null;
        Progress shot = Begin(index);
        shot.Step = step;
        if (_group.Any(!checkpoints!.Load(index, step, Wavefield.Program.Held.Low.X, Wavefield.Program.Held.High.X, State(shot))))
        {
            if (_group.IsLead)
                checkpoints.Drop(index);
            return null;
        }

        _group.Broadcast(shot.Watch.State.Plane(0));
        if (!_group.IsLead)
            Array.Clear(Wavefield.Records);
        return shot;
    }

    private sealed record Progress(Onlookers Onlookers, GrowthWatch Watch)
    {
        public int Step { get; set; }
    }
}
