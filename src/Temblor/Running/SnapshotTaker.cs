namespace Temblor.Running;

/// <summary>
/// Builds one quantity's snapshots at exactly their times. Each is the same weighted sum over records that gives a
/// trace's sample at that time, taken of whole fields.
/// </summary>
internal sealed class SnapshotTaker
{
    private readonly Observable _observable;
    private readonly PointWindow _window;
    private readonly Box _output, _summed;
    private readonly double[][] _weights;
    private readonly int[] _lastRecord;
    private readonly double[][]?[] _sums;

    public SnapshotTaker(Timeline timeline, Observable observable, IReadOnlyList<double> times, PointWindow window, double accuracy, Box output)
    {
        (_observable, _window, _output) = (observable, window, output);

        // A node is read through a window, which may wrap round a periodic axis.
        _summed = output.Grow(Index3.From(axis => axis == Axis.Z || Grid.WallAt(axis, false) == Wall.Periodic ? Grid.Shape[axis] : PointWindow.Radius + 1)).Intersect(Grid.Nodes);
        TraceFilter? filter = times.Count == 0 ? null : new TraceFilter(timeline, observable, times);
        _weights = [.. times.Select((_, i) => filter!.WeightsOf(i))];
        foreach (double[] weights in timeline.IsCorrected ? _weights : [])
        {
            // The correction's weights never quite end, and each one costs a sweep of the grid.
            double negligible = 1e-3 * accuracy * Spans.Peak(weights);
            weights.AsSpan(Array.FindLastIndex(weights, weight => Math.Abs(weight) > negligible) + 1).Clear();
            weights.AsSpan(0, Array.FindIndex(weights, weight => Math.Abs(weight) > negligible)).Clear();
        }

        _lastRecord = [.. _weights.Select(weights => Array.FindLastIndex(weights, weight => weight != 0))];
        _sums = new double[][]?[times.Count];
        Snapshots = new double[times.Count][];
    }

    public double[][] Snapshots { get; }

    private Grid Grid => _window.Grid;

    public static long Bytes(StepProgram program, int snapshots) => snapshots == 0 ? 0 : 8 * program.Observables.Values.Sum(
        observable => snapshots * program.Grid.Interior.Count + (1 + Math.Min(snapshots, observable.Integrals > 0 ? snapshots : 2) * observable.Terms.Count) * program.Grid.Nodes.Count);

    /// <summary>The snapshots that are finished after a record, and the sums of those under way. Missing ones are made, to be filled.</summary>
    public IEnumerable<StateArray> State(string name, int record)
    {
        for (int i = 0; i < _weights.Length; i++)
        {
            if (record >= _lastRecord[i])
                yield return StateArray.Of($"{name} {i}", Snapshots[i] ??= new double[_output.Count], _output.Low.X, _output.High.X);
            for (int term = 0; record < _lastRecord[i] && term < _observable.Terms.Count && _weights[i].AsSpan(0, record + 1).ContainsAnyExcept(0); term++)
                yield return StateArray.Of($"{name} {i} term {term}", SumsOf(i)[term], _summed.Low.X, _summed.High.X);
        }
    }

    public bool Needs(int record)
    {
        foreach (double[] weights in _weights)
        {
            if (weights[record] != 0)
                return true;
        }

        return false;
    }

    public void Take(Wavefield wavefield, int record, WorkerTeam team)
    {
        for (int snapshot = 0; snapshot < _weights.Length; snapshot++)
        {
            double weight = _weights[snapshot][record] / wavefield.Gain;
            if (weight == 0)
                continue;
            double[][] sums = SumsOf(snapshot);
            Add(wavefield, record, weight, sums, team);
            if (record == _lastRecord[snapshot])
                (Snapshots[snapshot], _sums[snapshot]) = (OnNodes(sums), null);
        }
    }

    // A method of its own, so that its closure is made only when a snapshot is due.
    private void Add(Wavefield wavefield, int record, double weight, double[][] sums, WorkerTeam team) => team.For(_summed.Size.X, plane =>
    {
        int x = _summed.Low.X + plane;
        for (int term = 0; term < sums.Length; term++)
        {
            Field field = _observable.Terms[term].After(record * wavefield.RecordStride);
            for (int y = _summed.Low.Y; y < _summed.High.Y; y++)
                wavefield.Store.AddRow(field, x, y, weight, sums[term].AsSpan(_summed.IndexOf(x, y, 0), Grid.Shape.Z));
        }
    });

    private double[][] SumsOf(int snapshot) => _sums[snapshot] ??= [.. _observable.Terms.Select(_ => new double[_summed.Count])];

    // Reads every node as a receiver there would, one axis at a time.
    private double[] OnNodes(double[][] sums)
    {
        Box interior = _output;
        var result = new double[interior.Count];
        foreach ((Term term, double[] sum) in interior.IsEmpty ? [] : _observable.Terms.Zip(sums))
        {
            (double[] values, Box box) = (sum, _summed);
            foreach (int axis in Grid.Axes)
            {
                (values, box) = ReadAlong(axis, term, values, box);
                Garbage.Release(8L * values.Length);
            }

            for (int x = interior.Low.X, i = 0; x < interior.High.X; x++)
            {
                for (int y = interior.Low.Y; y < interior.High.Y; y++)
                {
                    for (int z = interior.Low.Z; z < interior.High.Z; z++, i++)
                        result[i] += term.Scale(Grid.PlaceOf(x, y, z)) * values[i];
                }
            }
        }

        return result;
    }

    private (double[], Box) ReadAlong(int axis, Term term, double[] values, Box box)
    {
        Box cut = box.With(axis, _output.Low[axis], _output.High[axis]);
        var result = new double[cut.Count];
        int inner = box.Stride(axis), from = box.Size[axis], to = cut.Size[axis], outer = result.Length / (inner * to);
        List<Run>[] rows = [.. Enumerable.Range(cut.Low[axis], to).Select(
            node => _window.Reading(term.Levels[0], axis, Grid.Origin[axis] + node * Grid.Spacing[axis], term.Derivative[axis]))];
        for (int block = 0; block < outer; block++)
        {
            for (int node = 0; node < to; node++)
            {
                foreach (Run run in rows[node])
                {
                    if (inner == 1)
                        result[block * to + node] += Spans.Dot(run.Weights, values.AsSpan(block * from + run.Start - box.Low[axis]));
                    for (int k = 0; inner > 1 && k < run.Weights.Length; k++)
                        Spans.AddScaled(result.AsSpan((block * to + node) * inner, inner), run.Weights[k], values.AsSpan((block * from + run.Start - box.Low[axis] + k) * inner));
                }
            }
        }

        return (result, cut);
    }
}
