namespace Temblor.Running;

/// <summary>One wavefield with all that it takes to fire a shot into it, step it, and turn its records into traces.</summary>
internal sealed class Propagator : IDisposable
{
    private readonly Plan _plan;
    private readonly WorkerTeam _team;
    private readonly Observable[] _observables;
    private readonly TraceFilter[][] _filters;
    private readonly Dictionary<Func<ISourceSignal, double[]>, SeriesTable> _series = [];
    private ProbeSet? _probes;

    public Propagator(Plan plan, CompiledProgram program, WorkerTeam team, Func<Wavefield, IStepper> stepper)
    {
        (_plan, _team, Window) = (plan, team, new PointWindow(plan.Grid, plan.Numerics.Window, plan.Program.SurfaceWeight));
        Wavefield = new Wavefield(program, team);
        _observables = [.. Simulation.Quantities.Select(quantity => program.Program.Observables[quantity])];
        double[] times = Spans.Tabulate(Simulation.SampleCount, sample => sample * Simulation.SampleInterval);
        _filters = new TraceFilter[team.Size][];
        team.Run(worker => _filters[worker] = [.. _observables.Select(observable => new TraceFilter(Timeline, observable, times))]);
        Stepper = stepper(Wavefield);
    }

    public Wavefield Wavefield { get; }

    public IStepper Stepper { get; }

    public PointWindow Window { get; }

    private Simulation Simulation => _plan.Simulation;

    private Timeline Timeline => _plan.Timeline;

    /// <summary>Without tiles, every stage sweeps the whole grid.</summary>
    public static IStepper StepperFor(Wavefield wavefield, TileShape? tiles, int recordStride, WorkerTeam team) =>
        tiles is { } shape ? new TileStepper(wavefield, new TileSchedule(wavefield.Program, shape, recordStride), team) : new SweepStepper(wavefield, team);

    /// <summary>Puts the wavefield at the start of a shot.</summary>
    public void Begin(int shot, Ranks? group = null)
    {
        Vec3[] sources = [.. Simulation.SourcesOf(shot).Select(position => position.Place)];
        if (_probes is null || Simulation.Receivers.Move)
            _probes = new ProbeSet(_observables, [.. Simulation.ReceiversOf(shot).Select(position => position.Place)], Window, Wavefield.Program.Owned);
        Wavefield.Begin(inlet => new Injection(inlet, sources, SeriesOf(inlet), Window, Wavefield.Store), _probes, Timeline.Steps, Timeline.Stride, group);
    }

    public Gather[] Gathers()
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

    /// <summary>The transpose of <see cref="Gathers"/> for the first quantity: weights on samples become weights on records.</summary>
    public double[][] OnRecords(Gather weights)
    {
        var records = new double[weights.TraceCount][];
        _team.Run(worker =>
        {
            for (int trace = worker; trace < records.Length; trace += _team.Size)
                records[trace] = _filters[worker][0].Transpose(weights[trace]);
        });
        return records;
    }

    public void Dispose()
    {
        (Stepper as IDisposable)?.Dispose();
        Wavefield.Dispose();
        foreach (SeriesTable series in _series.Values)
            series.Dispose();
    }

    private SeriesTable SeriesOf(Inlet inlet) =>
        _series.TryGetValue(inlet.Series, out SeriesTable? series) ? series : _series[inlet.Series] =
            new(1, Timeline.Steps, _ => Simulation.Source is { } source ? inlet.Series(new SourceSignal(source, Timeline)) : new double[Timeline.Steps]);
}
