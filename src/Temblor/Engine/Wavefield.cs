using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>The fields of one shot, and the one thing that can be done to them: advance a block of rows by a stage.</summary>
internal sealed class Wavefield : IDisposable
{
    private readonly CompiledProgram _compiled;
    private readonly WorkerTeam _team;
    private readonly Action<int> _findPeak;
    private readonly double[] _peaks;
    private Injection[][][] _injections = [];
    private ProbeSet? _probes;

    public Wavefield(CompiledProgram compiled, WorkerTeam team)
    {
        (_compiled, _team, _findPeak, _peaks) = (compiled, team, FindPeak, new double[team.Size]);
        Store = new(compiled.Program, compiled.Coefficients);
    }

    public StepProgram Program => _compiled.Program;

    public FieldStore Store { get; }

    /// <summary>The power of two by which fields exceed their physical values, which keeps them near 1.</summary>
    public double Gain { get; private set; } = 1;

    /// <summary>Receivers are read after every this many steps.</summary>
    public int RecordStride { get; private set; } = 1;

    /// <summary>What the receivers read, as <c>[record, channel]</c>, with the gain still in it.</summary>
    public double[] Records { get; private set; } = [];

    /// <summary>Starts a shot from rest.</summary>
    public void Begin(Func<Inlet, Injection> inject, ProbeSet probes, int steps, int recordStride)
    {
        Store.Clear(_team);
        (_probes, RecordStride) = (probes, recordStride);
        _injections = [.. _compiled.Cycle.Select(step => step.Select(stage => stage.Stage.Inlets.Select(inject).ToArray()).ToArray())];
        double peak = 0;
        foreach (Injection injection in _injections.SelectMany(step => step).SelectMany(stage => stage))
            peak = Math.Max(peak, injection.Peak);
        Gain = peak > 0 ? Math.ScaleB(1, -Math.ILogB(peak)) : 1;

        int length = checked((steps / recordStride + 1) * probes.Channels);
        if (Records.Length != length)
            Records = new double[length];
        Record(0, Program.Grid.Swept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int stageIndex, in Box rows)
    {
        int phase = step % _compiled.Cycle.Length;
        CompiledStage stage = _compiled.Cycle[phase][stageIndex];
        for (int i = 0; i < stage.Boxes.Length; i++)
        {
            Box box = stage.Boxes[i].Intersect(rows);
            if (!box.IsEmpty)
                stage.Kernels[i].Run(Store, box);
        }

        foreach (Injection injection in _injections[phase][stageIndex])
            injection.Apply(Store, rows, step, Gain);
        foreach (Mirror mirror in stage.Mirrors)
            mirror.Update(Store, rows);
    }

    /// <summary>Reads the receivers in a block of rows, if a record is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int stepsDone, in Box rows)
    {
        if (stepsDone % RecordStride == 0)
            _probes!.Read(Store, rows, stepsDone, Records.AsSpan(stepsDone / RecordStride * _probes.Channels, _probes.Channels));
    }

    /// <summary>The largest magnitude in the watched fields; NaN if they hold one.</summary>
    public double Peak()
    {
        _team.Run(_findPeak);
        return Spans.Peak(_peaks);
    }

    public void Dispose() => Store.Dispose();

    private void FindPeak(int worker)
    {
        _peaks[worker] = 0;
        foreach (Field field in Program.Watched)
            _peaks[worker] = Math.Max(_peaks[worker], Store.Peak(field, SweepStepper.Share(Program.Grid, worker, _team.Size)));
    }
}
