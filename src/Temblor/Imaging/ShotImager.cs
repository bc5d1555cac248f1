using Temblor.Running;

namespace Temblor.Imaging;

/// <summary>What every shot of one pass over a survey shares.</summary>
/// <param name="Plan">The job.</param>
/// <param name="Forward">Its program.</param>
/// <param name="Backward">The program that runs in reversed time.</param>
/// <param name="Region">Where waves can be, if quiet cells are skipped.</param>
/// <param name="Memory">How the forward wavefield is kept.</param>
/// <param name="Taps">See <see cref="ReversedSignal"/>.</param>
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

    private int Every => _pass.Memory.Every;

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
        _turn = () => Turn(shot, _forward.OnRecords(weigh(_forward.Gathers()[0])));
        Reverse(0, Timeline.Steps / Every, 0);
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
        _team.Dispose();
    }

    // A team follows itself through tiles in 2D, so several tiles must fit between two frames.
    private IStepper Stepper(Wavefield wavefield)
    {
        TileShape? tiles = TileShape.For(wavefield.Program, Every, _team.Size);
        int most = Math.Min(tiles?.Steps ?? 1, wavefield.Program.Grid.Dimensions == 3 ? Every : Every / _team.Size);
        return Propagator.StepperFor(wavefield, tiles is { } shape && most > 0 ? shape with { Steps = Enumerable.Range(1, most).Last(steps => Every % steps == 0) } : null, Every, _team);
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
                    _frames.Keep(_forward.Wavefield.Store, Pressure(_forward.Wavefield, frame * Every), BoxOf(frame), held * stateSlots + frame - from - left - 1);
            }

            if (cut > 0)
            {
                _frames.Move(_forward.Wavefield.Store, held * stateSlots, saving: true);
                Reverse(from + cut, count - cut, held + 1);
            }

            for (int frame = from + count; cut == 0 && frame > from + left; frame--)
                Correlate(frame, held * stateSlots + frame - from - left - 1);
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
        _frames.Correlate(_backward.Store, Pressure(_backward, _backSteps = steps), BoxOf(frame), slot, _pass.Illuminates);
    }

    // The forward run has ended for the first time, so the reversed one can start.
    private void Turn(int shot, double[][] weights)
    {
        (Vec3 Place, ReversedSignal Signal)[] sources = [.. _pass.Plan.Simulation.ReceiversOf(shot).Zip(weights).Where(pair => pair.Second.AsSpan().ContainsAnyExcept(0))
            .Select(pair => (pair.First.Place, new ReversedSignal(pair.Second, Timeline, _pass.Taps)))];
        Dictionary<Func<ISourceSignal, double[]>, double[][]> series = [];
        _backward.Begin(
            inlet => new Injection(
                inlet,
                sources.Select(source => source.Place).Zip(series.GetValueOrDefault(inlet.Series) ?? (series[inlet.Series] = [.. sources.Select(source => inlet.Series(source.Signal))])),
                _forward.Window,
                _backward.Store),
            new ProbeSet([], [], _forward.Window, default),
            ReversedSignal.Steps(Timeline),
            Timeline.Stride);
        (_turn, _backSteps, _forward.Wavefield.IsDeaf) = (null, 0, true);
    }

    private static Field Pressure(Wavefield wavefield, int steps) => wavefield.Program.Observables[Quantity.P].Terms[0].After(steps);

    // Both fields have been stepped here, each up to this moment from its own side.
    private Box BoxOf(int frame) => _forward.Wavefield.Active is { } boxes ? boxes[frame - 1].Intersect(boxes[frame]) : _pass.Plan.Grid.Swept;
}
