namespace Temblor.Running;

/// <summary>Runs shots one after another on one wavefield, with one team.</summary>
internal sealed class ShotRunner : IDisposable
{
    private readonly Plan _plan;
    private readonly WorkerTeam _team;
    private readonly PointWindow _window;
    private readonly Observable[] _observables;
    private readonly TraceFilter[][] _filters;
    private readonly Dictionary<Func<ISourceSignal, double[]>, double[]> _series = [];
    private readonly IStepper _stepper;
    private readonly int _epoch;
    private ProbeSet? _probes;

    /// <summary>Without tiles, every stage sweeps the whole grid.</summary>
    public ShotRunner(Plan plan, CompiledProgram program, WorkerTeam team, TileShape? tiles)
    {
        (_plan, _team, _window) = (plan, team, new PointWindow(plan.Grid, plan.Numerics.Window, plan.Program.SurfaceWeight));
        Wavefield = new Wavefield(program, team);
        _observables = [.. Simulation.Quantities.Select(quantity => plan.Program.Observables[quantity])];
        double[] times = Spans.Tabulate(Simulation.SampleCount, sample => sample * Simulation.SampleInterval);
        _filters = new TraceFilter[team.Size][];
        team.Run(worker => _filters[worker] = [.. _observables.Select(observable => new TraceFilter(Timeline, observable, times))]);

        _stepper = tiles is { } shape ? new TileStepper(Wavefield, new TileSchedule(plan.Program, shape, Timeline.Stride), team) : new SweepStepper(Wavefield, team);

        // Between epochs the field is checked, which costs most of a step, and the caller hears of progress.
        int unit = _stepper.Stride % Timeline.Stride == 0 ? _stepper.Stride : _stepper.Stride * Timeline.Stride;
        _epoch = unit * Math.Max(1, (int)Math.Clamp(4e9 / plan.Grid.Nodes.Count, 32, 256) / unit);
    }

    public Wavefield Wavefield { get; }

    private Simulation Simulation => _plan.Simulation;

    private Timeline Timeline => _plan.Timeline;

    /// <param name="index">The shot.</param>
    /// <param name="advanced">Told how many more steps are done. It may throw to stop the run.</param>
    public Shot Run(int index, Action<int> advanced)
    {
        Vec3[] sources = [.. Simulation.SourcesOf(index).Select(position => position.Place)];
        if (_probes is null || Simulation.Receivers.Relative)
            _probes = new ProbeSet(_observables, [.. Simulation.ReceiversOf(index).Select(position => position.Place)], _window);
        Wavefield.Begin(inlet => new Injection(inlet, sources, SeriesOf(inlet), _window, Wavefield.Store), _probes, Timeline.Steps, Timeline.Stride);
        SnapshotTaker[] takers = [.. _observables.Select(
            observable => new SnapshotTaker(Timeline, observable, Simulation.SnapshotTimes, _window, Simulation.Solver.Accuracy))];

        var watch = new GrowthWatch(_plan, index);
        if (Simulation.Initial is not null)
            watch.Check(Wavefield.Norm(), 0);
        TakeSnapshots(takers, 0);
        for (int step = 0; step < Timeline.Steps;)
        {
            int from = step, end = EpochEnd(step);
            while (step < end)
            {
                int next = step + Timeline.Stride;
                while (next < end && !AnyNeeds(takers, next / Timeline.Stride))
                    next += Timeline.Stride;
                _stepper.Advance(step, next);
                TakeSnapshots(takers, (step = next) / Timeline.Stride);
            }

            watch.Check(Wavefield.Norm(), step);
            advanced(step - from);
        }

        return new Shot(Simulation, index, Gathers(), [.. takers.Select(taker => taker.Snapshots)]);
    }

    public void Dispose() => Wavefield.Dispose();

    private static bool AnyNeeds(SnapshotTaker[] takers, int record)
    {
        foreach (SnapshotTaker taker in takers)
        {
            if (taker.Needs(record))
                return true;
        }

        return false;
    }

    // The watch must see the field while the source drives it, however short the wavelet is.
    private int EpochEnd(int step)
    {
        int driven = Timeline.SourceSteps * 2 / 3 / Timeline.Stride * Timeline.Stride;
        return Math.Min(step < driven && driven < Timeline.Steps / 2 ? driven : Timeline.Steps, step + _epoch);
    }

    private void TakeSnapshots(SnapshotTaker[] takers, int record)
    {
        foreach (SnapshotTaker taker in takers)
        {
            if (taker.Needs(record))
                taker.Take(Wavefield, record, _team);
        }
    }

    private double[] SeriesOf(Inlet inlet) =>
        _series.TryGetValue(inlet.Series, out double[]? series) ? series : _series[inlet.Series] =
            Simulation.Source is { } source ? inlet.Series(new SourceSignal(source, Timeline)) : new double[Timeline.Steps];

    private Gather[] Gathers()
    {
        int channels = _probes!.Channels, receivers = channels / _observables.Length;
        Gather[] gathers = [.. _observables.Select(_ => new Gather(receivers, Simulation.SampleCount))];
        _team.Run(worker =>
        {
            double[] records = Wavefield.Records, trace = new double[Timeline.Records];
            double scale = 1 / Wavefield.Gain;
            for (int channel = channels * worker / _team.Size; channel < channels * (worker + 1) / _team.Size; channel++)
            {
                for (int i = 0; i < trace.Length; i++)
                    trace[i] = scale * records[i * channels + channel];
                _filters[worker][channel / receivers].Apply(trace, gathers[channel / receivers].Trace(channel % receivers));
            }
        });
        return gathers;
    }
}
