using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>The fields of one shot, and the one thing that can be done to them: advance a block of rows by a stage.</summary>
internal sealed class Wavefield : IDisposable
{
    private readonly CompiledProgram _compiled;
    private readonly WorkerTeam _team;
    private readonly Action<int> _sumSquares;
    private readonly double[] _squares;
    private Injection[][][] _injections = [];
    private ProbeSet? _probes;

    public Wavefield(CompiledProgram compiled, WorkerTeam team)
    {
        (_compiled, _team, _sumSquares, _squares) = (compiled, team, SumSquares, new double[team.Size]);
        Store = new(compiled.Program, compiled.Coefficients);
    }

    public StepProgram Program => _compiled.Program;

    public FieldStore Store { get; }

    /// <summary>The power of two by which fields exceed their physical values, which keeps them near 1.</summary>
    public double Gain { get; private set; } = 1;

    /// <summary>Receivers are read after every this many steps.</summary>
    public int RecordStride { get; private set; } = 1;

    /// <summary>The cells to step after each record, in whole vectors; null for all of them.</summary>
    public Box[]? Active { get; set; }

    /// <summary>Whether to leave the records as they are, when steps are only being taken again.</summary>
    public bool IsDeaf { get; set; }

    /// <summary>What the receivers read, as <c>[record, channel]</c>, with the gain still in it.</summary>
    public double[] Records { get; private set; } = [];

    /// <summary>Starts a shot: from rest, or from the program's starting values.</summary>
    public void Begin(Func<Inlet, Injection> inject, ProbeSet probes, int steps, int recordStride, Ranks? group = null)
    {
        Store.Clear(_team);
        (_probes, RecordStride) = (probes, recordStride);
        _injections = [.. _compiled.Cycle.Select(step => step.Select(stage => stage.Stage.Inlets.Select(inject).ToArray()).ToArray())];
        double peak = 0;
        foreach (Injection injection in _injections.SelectMany(step => step).SelectMany(stage => stage))
            peak = Math.Max(peak, injection.Peak);
        foreach ((Field field, Func<Vec3, double> value) in Program.StartingValues)
            peak = Math.Max(peak, Program.Grid.Nodes.Bundles().Max(box => Spans.Peak(Evaluate(field, value, box))));
        if (!double.IsFinite(peak))
            throw new InvalidInputException("initial", "The initial field is not a finite number everywhere. It is asked for in the absorbing layers too.");
        peak = group?.Combine(peak, Math.Max) ?? peak;
        Gain = peak > 0 ? Math.ScaleB(1, -Math.ILogB(peak)) : 1;
        SetStartingValues();

        int length = checked((steps / recordStride + 1) * probes.Channels);
        if (Records.Length != length)
            Records = new double[length];
        else if (group?.Count > 1)
            Array.Clear(Records);
        Record(0, Program.Grid.Swept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int step, int stageIndex, in Box rows)
    {
        int phase = step % _compiled.Cycle.Length;
        Box active = Active is null ? rows : rows.Intersect(Active[step / RecordStride]);
        if (!active.IsEmpty)
            Advance(_compiled.Cycle[phase][stageIndex], _injections[phase][stageIndex], step, active);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(CompiledStage stage, Injection[] injections, int step, in Box rows)
    {
        for (int i = 0; i < stage.Boxes.Length; i++)
        {
            Box box = stage.Boxes[i].Intersect(rows);
            if (!box.IsEmpty)
                stage.Kernels[i].Run(Store, box);
        }

        foreach (Injection injection in injections)
            injection.Apply(Store, rows, step, Gain);
        foreach (Mirror mirror in stage.Mirrors)
            mirror.Update(Store, rows);
    }

    /// <summary>Reads the receivers in a block of rows, if a record is due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int stepsDone, in Box rows)
    {
        if (stepsDone % RecordStride == 0 && !IsDeaf)
            _probes!.Read(Store, rows, stepsDone, Records.AsSpan(stepsDone / RecordStride * _probes.Channels, _probes.Channels));
    }

    /// <summary>All that the next step depends on, and what has been recorded.</summary>
    public IEnumerable<StateArray> State() => Store.State().Append(StateArray.Of("records", Records, 0, Records.Length / _probes!.Channels) with { IsSpatial = false });

    /// <summary>The root sum of squares of the watched fields, over the owned rows.</summary>
    public double Norm()
    {
        _team.Run(_sumSquares);
        return Math.Sqrt(_squares.Sum());
    }

    public void Dispose() => Store.Dispose();

    private void SetStartingValues()
    {
        foreach ((Field field, Func<Vec3, double> value) in Program.StartingValues)
        {
            foreach (Box box in Program.Grid.Nodes.Bundles())
                Store.Write(field, box, Evaluate(field, place => Gain * value(place), box));
            Mirror.For(Program, field)?.Update(Store, Program.Grid.Swept);
        }

        foreach (CompiledStage stage in _compiled.Start)
            Advance(stage, [], 0, Program.Grid.Swept);
    }

    // A node in a wall that mirrors the field with the opposite sign can only hold zero.
    private double[] Evaluate(Field field, Func<Vec3, double> value, Box box) => Spans.Tabulate((int)box.Count, i =>
    {
        Grid grid = Program.Grid;
        Index3 node = box.NodeAt(i);
        foreach (int axis in grid.Axes)
        {
            bool atEnd = field.Stagger[axis] == 0 && (node[axis] == 0 || node[axis] == grid.Shape[axis] - 1);
            if (atEnd && grid.WallAt(axis, node[axis] > 0) == (field.Parity[axis] > 0 ? Wall.Odd : Wall.Even))
                return 0;
        }

        return value(grid.PlaceOf(node.X, node.Y, node.Z, field.Stagger));
    });

    private void SumSquares(int worker)
    {
        _squares[worker] = 0;
        foreach (Field field in Program.Watched)
            _squares[worker] += Store.SumOfSquares(field, SweepStepper.Share(Program, worker, _team.Size));
    }
}
