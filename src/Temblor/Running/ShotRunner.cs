using System.Diagnostics;
using Temblor.Storage;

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

        // Between epochs the field is checked, which costs most of a step, and the caller hears of progress. They last about a second.
        int unit = _stepper.Stride % Timeline.Stride == 0 ? _stepper.Stride : _stepper.Stride * Timeline.Stride;
        _epoch = unit * Math.Max(1, (int)Math.Clamp(plan.Steps / plan.Chosen.CoreSeconds * team.Size, 12, 256) / unit);
    }

    public Wavefield Wavefield { get; }

    private Simulation Simulation => _plan.Simulation;

    private Timeline Timeline => _plan.Timeline;

    /// <param name="index">The shot.</param>
    /// <param name="advanced">Told how many more steps are done. It may cancel the run by throwing.</param>
    /// <param name="checkpoints">Where to carry on from, and to save the state at intervals and when cancelled.</param>
    public Shot Run(int index, Action<int> advanced, Checkpoints? checkpoints = null)
    {
        (Onlookers onlookers, GrowthWatch watch) = Begin(index);
        int step = checkpoints?.Latest(index) ?? 0;
        if (step > 0 && (step > Timeline.Steps || !checkpoints!.Load(index, step, 0, _plan.Grid.Shape.X, State())))
        {
            checkpoints!.Drop(index);
            ((onlookers, watch), step) = (Begin(index), 0);
        }

        if (step == 0 && Simulation.Initial is not null)
            watch.Check(Wavefield.Norm(), 0);
        if (step == 0)
            onlookers.Take(Wavefield, 0, _team);
        var unsaved = Stopwatch.StartNew();
        for (int reported = 0; step < Timeline.Steps; reported = step)
        {
            for (int end = EpochEnd(step), next; step < end; step = next)
            {
                for (next = step + Timeline.Stride; next < end && !onlookers.Need(next / Timeline.Stride);)
                    next += Timeline.Stride;
                _stepper.Advance(step, next);
                onlookers.Take(Wavefield, next / Timeline.Stride, _team);
            }

            watch.Check(Wavefield.Norm(), step);
            try
            {
                advanced(step - reported);
            }
            catch (OperationCanceledException) when (checkpoints is not null)
            {
                Save();
                throw;
            }

            if (step < Timeline.Steps && checkpoints?.IsDue(unsaved.Elapsed) == true)
                Save();
        }

        return new Shot(Simulation, index, Gathers(), onlookers.Snapshots) { Frames = onlookers.Frames };

        IEnumerable<StateArray> State() => Wavefield.State().Concat(onlookers.State(step / Timeline.Stride)).Append(watch.State);

        void Save()
        {
            checkpoints!.Save(index, step, 0, _plan.Grid.Shape.X, State());
            checkpoints.Drop(index, keptStep: step);
            unsaved.Restart();
        }
    }

    public void Dispose() => Wavefield.Dispose();

    private (Onlookers, GrowthWatch) Begin(int index)
    {
        Vec3[] sources = [.. Simulation.SourcesOf(index).Select(position => position.Place)];
        if (_probes is null || Simulation.Receivers.Move)
            _probes = new ProbeSet(_observables, [.. Simulation.ReceiversOf(index).Select(position => position.Place)], _window);
        Wavefield.Begin(inlet => new Injection(inlet, sources, SeriesOf(inlet), _window, Wavefield.Store), _probes, Timeline.Steps, Timeline.Stride);
        return (new Onlookers(_plan, index, _window), new GrowthWatch(_plan, index));
    }

    // The watch must see the field while the source drives it, however short the wavelet is.
    private int EpochEnd(int step)
    {
        int driven = Timeline.SourceSteps * 2 / 3 / Timeline.Stride * Timeline.Stride;
        return Math.Min(step < driven && driven < Timeline.Steps / 2 ? driven : Timeline.Steps, step + _epoch);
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
