using Temblor.Running;

namespace Temblor.Imaging;

/// <summary>What every shot of one pass over a survey shares.</summary>
/// <param name="Plan">The job.</param>
/// <param name="Forward">Its program.</param>
/// <param name="Backward">The program that runs in reversed time.</param>
/// <param name="Region">Where waves can be, if quiet cells are skipped.</param>
/// <param name="Memory">How the forward wavefield is kept.</param>
/// <param name="Taps">See <see cref="FrameRate.Taps"/>.</param>
internal sealed record ImagingPass(Plan Plan, CompiledProgram Forward, CompiledProgram Backward, ActiveRegion? Region, ImagingMemory Memory, Func<double, double[]> Taps)
{
    public bool Illuminates { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Runs a shot forwards, sends something back from its receivers, and correlates the two wavefields.</summary>
internal sealed class ShotImager : IDisposable
{
    private readonly ImagingPass _pass;
    private readonly Propagator _forward;
    private readonly Wavefield _backward;
    private readonly IStepper _backStepper;
    private readonly FrameStore _frames;
    private readonly WorkerTeam _team;
    private readonly List<(Delegate Series, double[][] Signals, SeriesTable Table)> _tables = [];
    private Action? _turn;
    private GrowthWatch? _watch;
    private int _backSteps;

    public ShotImager(ImagingPass pass, int teamSize)
    {
        (_pass, _team) = (pass, new WorkerTeam(teamSize));
        _forward = new Propagator(pass.Plan, pass.Forward, _team, Stepper);
        _backStepper = Stepper(_backward = new Wavefield(pass.Backward, _team));
        _frames = new FrameStore(pass.Plan.Program, pass.Memory.Slots, _team);
    }

    private Timeline Timeline => _pass.Plan.Timeline;

    private int Every => _pass.Memory.Frames.Every;

    /// <param name="shot">Which shot.</param>
    /// <param name="weigh">Turns the modelled traces into the weights on their samples to send back.</param>
    /// <param name="correlation">Gets the sum over steps of the two fields' product, at each node.</param>
    /// <param name="illumination">Gets that of the forward field's square, unless it is empty.</param>
    public void Run(int shot, Func<Gather, Gather> weigh, Span<double> correlation, Span<double> illumination)
    {
        _forward.Wavefield.Active = _pass.Region?.Boxes(shot);
        _backward.Active = _forward.Wavefield.Active?.Reverse().ToArray();
        (_forward.Wavefield.IsDeaf, _watch) = (false, new GrowthWatch(_pass.Plan, shot));
        _forward.Begin(shot);
        _frames.Clear();
        _turn = () => Turn(shot, weigh);
        Reverse(0, _pass.Memory.Frames.Count, 0);
        if (!double.IsFinite(_backward.Norm()))
            throw new DivergenceException($"Shot {shot + 1} diverged in reversed time. Shorten solver.time_step, or try another scheme or boundary.");
        _frames.Read(0, Every / _forward.Wavefield.Gain / _backward.Gain, correlation);
        _frames.Read(1, Every / _forward.Wavefield.Gain / _forward.Wavefield.Gain, illumination);
    }

    public void Dispose()
    {
        _forward.Dispose();
        _backward.Dispose();
        _frames.Dispose();
        DropTables();
        _team.Dispose();
    }

    // Whole tiles fill the steps between two frames. In 2D a team follows itself through them, so each worker needs one.
    private IStepper Stepper(Wavefield wavefield)
    {
        if (TileShape.For(wavefield.Program, 1, _team.Size) is not { } shape)
            return new SweepStepper(wavefield, _team);
        int abreast = wavefield.Program.Grid.Dimensions == 3 ? 1 : _team.Size, tiles = abreast * Math.Max(1, (int)Math.Round((double)Every / shape.Steps / abreast));
        return Propagator.StepperFor(wavefield, shape with { Steps = (Every + tiles - 1) / tiles }, recordStride: 1, _team);
    }

    // Images the frames after one, from the last down. The forward field stands at that one, whose state is the last that is held.
    private void Reverse(int from, int count, int held)
    {
        (ReverseSchedule schedule, int stateSlots) = (_pass.Memory.Schedule, FrameStore.StateSlots(_pass.Plan.Program));
        while (true)
        {
            int cut = schedule.Cut(held, count), left = cut > 0 ? cut : Math.Max(0, count - schedule.Room(held));
            for (int frame = from + 1; frame <= from + (cut > 0 ? cut : count); frame++)
            {
                StepForward(frame);
                if (frame > from + left)
                    _frames.Push(_forward.Wavefield.Store, Pressure(_forward.Wavefield, frame * Every), BoxOf(frame), held * stateSlots);
            }

            if (cut > 0)
            {
                _frames.Move(_forward.Wavefield.Store, held * stateSlots, saving: true);
                Reverse(from + cut, count - cut, held + 1);
            }

            for (int frame = from + count; cut == 0 && frame > from + left; frame--)
                Correlate(frame, held * stateSlots);
            if ((count = left) == 0)
                return;
            if (held == 0)
                _forward.Wavefield.Store.Clear(_team);
            else
                _frames.Move(_forward.Wavefield.Store, (held - 1) * stateSlots, saving: false);
        }
    }

    private void StepForward(int frame)
    {
        _pass.Cancellation.ThrowIfCancellationRequested();
        int step = frame * Every;
        _forward.Stepper.Advance(step - Every, step);
        if (_turn is not null && frame % (step < Timeline.SourceSteps ? 4 : 32) == 0)
            _watch!.Check(_forward.Wavefield.Norm(), step);
    }

    private void Correlate(int frame, int slot)
    {
        _pass.Cancellation.ThrowIfCancellationRequested();
        _turn?.Invoke();
        int steps = ReversedSignal.Steps(Timeline) - frame * Every;
        _backStepper.Advance(_backSteps, steps);
        _frames.Pop(_backward.Store, Pressure(_backward, _backSteps = steps), BoxOf(frame), slot, _pass.Illuminates);
    }

    // The forward run has come to its last frame for the first time. It is ended, so that the reversed one can start.
    private void Turn(int shot, Func<Gather, Gather> weigh)
    {
        _forward.Stepper.Advance(_pass.Memory.Frames.Count * Every, Timeline.Steps);
        double[][] weights = _forward.OnRecords(weigh(_forward.Gathers()[0]));
        (Vec3, double[])[] sources = [.. _pass.Plan.Simulation.ReceiversOf(shot).Select(receiver => receiver.Place).Zip(weights).Where(pair => pair.Second.AsSpan().ContainsAnyExcept(0))];
        DropTables();
        _backward.Begin(
            inlet => new Injection(inlet, sources, signals => Expand(inlet, signals), _forward.Window, _backward.Store),
            new ProbeSet([], [], _forward.Window, default),
            ReversedSignal.Steps(Timeline),
            Timeline.Stride);
        (_turn, _backSteps, _forward.Wavefield.IsDeaf) = (null, 0, true);
    }

    // The steps of a cycle each have an inlet of their own, and can share the series.
    private SeriesTable Expand(Inlet inlet, double[][] signals)
    {
        if (_tables.Find(made => made.Series.Equals(inlet.Series) && made.Signals.Length == signals.Length && made.Signals.Zip(signals).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second))).Table is { } table)
            return table;
        _tables.Add((inlet.Series, signals, new(signals.Length, ReversedSignal.Steps(Timeline), i => inlet.Series(new ReversedSignal(signals[i], Timeline, _pass.Taps)))));
        return _tables[^1].Table;
    }

    private void DropTables()
    {
        _tables.ForEach(made => made.Table.Dispose());
        _tables.Clear();
    }

    private static Field Pressure(Wavefield wavefield, int steps) => wavefield.Program.Observables[Quantity.P].Terms[0].After(steps);

    // Both fields have been stepped here, each up to this moment from its own side.
    private Box BoxOf(int frame) => _forward.Wavefield.Active is { } boxes ?
        boxes[(frame * Every - 1) / Timeline.Stride].Intersect(boxes[frame * Every / Timeline.Stride]) : _pass.Plan.Grid.Swept;
}
