using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Temblor.Engine;

/// <summary>One inlet for one shot: what its sources add to each row, filed so that a block finds its own.</summary>
internal sealed unsafe class Injection
{
    // Fewer sources on a row than this do not repay the memory of a series for it.
    private const int WorthASum = 3;

    private readonly Field _target;
    private readonly List<Row>?[] _planes;
    private readonly SeriesTable _series;

    /// <summary>Sources that all follow one series.</summary>
    public Injection(Inlet inlet, IEnumerable<Vec3> sources, SeriesTable series, PointWindow window, FieldStore store)
    {
        (_target, _planes, _series) = (inlet.Target, new List<Row>?[window.Grid.Shape.X], series);
        double largest = 0;
        foreach (Vec3 source in sources)
            Spread(inlet, source, window, store, (x, y, weight, alongZ) => largest = Math.Max(largest, AddRow(inlet, store, x, y, weight, alongZ, 0)));
        Peak = largest * series.Peak(0);
    }

    /// <summary>
    /// Sources with a signal each, which a linear function expands to a series. Those at one depth share
    /// their rows, so a line of them costs little more than one row for each node along it.
    /// </summary>
    public Injection(Inlet inlet, IEnumerable<(Vec3 Place, double[] Signal)> sources, Func<double[][], SeriesTable> expand, PointWindow window, FieldStore store)
    {
        (_target, _planes) = (inlet.Target, new List<Row>?[window.Grid.Shape.X]);
        Dictionary<(int X, int Y, double Z), (List<(int Node, double Value)> AlongZ, List<(double Weight, double[] Signal)> Terms)> rows = [];
        foreach ((Vec3 source, double[] signal) in sources)
        {
            Spread(inlet, source, window, store, (x, y, weight, alongZ) =>
                (rows.TryGetValue((x, y, source.Z), out var row) ? row : rows[(x, y, source.Z)] = (alongZ, [])).Terms.Add((weight, signal)));
        }

        Dictionary<double[], (int Column, double Largest)> signals = [];
        foreach (((int x, int y, _), (List<(int Node, double Value)> alongZ, List<(double Weight, double[] Signal)> terms)) in rows)
        {
            foreach ((double weight, double[] signal) in terms.Count < WorthASum ? terms : [(1, Sum(terms))])
            {
                (int column, double largest) = signals.GetValueOrDefault(signal, (signals.Count, 0));
                signals[signal] = (column, Math.Max(largest, AddRow(inlet, store, x, y, weight, alongZ, column)));
            }
        }

        _series = expand([.. signals.OrderBy(signal => signal.Value.Column).Select(signal => signal.Key)]);
        Peak = signals.Values.Select(signal => signal.Largest * _series.Peak(signal.Column)).DefaultIfEmpty().Max();

        static double[] Sum(List<(double Weight, double[] Signal)> terms)
        {
            var sum = new double[terms[0].Signal.Length];
            terms.ForEach(term => Spans.AddScaled(sum, term.Weight, term.Signal));
            return sum;
        }
    }

    /// <summary>The most that one step adds to one node.</summary>
    public double Peak { get; }

    /// <summary>About how many series are kept for sources with a signal each: their own, and one for each row that they crowd.</summary>
    public static long SeriesCount(Grid grid, IEnumerable<Vec3> sources) => sources.GroupBy(source => source.Z).Sum(depth =>
    {
        Dictionary<long, int> terms = [];
        foreach (Vec3 source in depth.Count() < WorthASum ? [] : depth.AsEnumerable())
        {
            var low = Index3.From(axis => grid.Uses(axis) ? (int)grid.CellsTo(axis, source[axis]) + 1 - PointWindow.Radius : 0);
            Box window = new Box(low, Index3.From(axis => low[axis] + 2 * PointWindow.Radius)).Intersect(grid.Nodes);
            for (long x = window.Low.X; x < window.High.X; x++)
            {
                for (int y = window.Low.Y; y < window.High.Y; y++)
                    CollectionsMarshal.GetValueRefOrAddDefault(terms, x * grid.Shape.Y + y, out _)++;
            }
        }

        return (long)depth.Count() + terms.Values.Count(count => count >= WorthASum);
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(FieldStore store, in Box rows, int step, double gain)
    {
        if (store.IsDouble)
            Apply((double*)store.Zero(_target), store.Layout(_target), rows, step, gain);
        else
            Apply((float*)store.Zero(_target), store.Layout(_target), rows, step, gain);
    }

    private static void Spread(Inlet inlet, Vec3 source, PointWindow window, FieldStore store, Action<int, int, double, List<(int Node, double Value)>> row)
    {
        double scale = inlet.Scale(source);
        List<(int Node, double Value)> alongY = Along(Axis.Y), alongZ = Along(Axis.Z);
        foreach ((int x, double weightX) in Along(Axis.X).Where(tap => alongZ.Count > 0 && tap.Node >= store.Held.Low.X && tap.Node < store.Held.High.X))
        {
            foreach ((int y, double weightY) in alongY)
                row(x, y, scale * weightX * weightY, alongZ);
        }

        List<(int Node, double Value)> Along(int axis) => window.Spreading(inlet.Target, axis, source[axis], inlet.Derivative[axis]);
    }

    // Returns the row's largest weight.
    private double AddRow(Inlet inlet, FieldStore store, int x, int y, double weight, List<(int Node, double Value)> alongZ, int column)
    {
        int first = alongZ.Min(tap => tap.Node);
        var row = new Row(y, first, new double[alongZ.Max(tap => tap.Node) - first + 1], SeriesTable.Offset(column));
        foreach ((int z, double weightZ) in alongZ)
            row.Values[z - first] += weight * weightZ * (inlet.Coefficient is { } c ? store.Get(c, x, y, z) : 1);
        (_planes[x] ??= []).Add(row);
        return Spans.Peak(row.Values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply<T>(T* zero, FieldLayout layout, in Box rows, int step, double gain)
        where T : unmanaged, INumber<T>
    {
        double* now = _series.Step(step);
        for (int x = rows.Low.X; x < rows.High.X; x++)
        {
            foreach ((int y, int z, double[] values, int offset) in CollectionsMarshal.AsSpan(_planes[x]))
            {
                if (y < rows.Low.Y || y >= rows.High.Y || now[offset] == 0)
                    continue;
                T* row = zero + layout.Offset(x, y, z);
                (double strength, int i) = (gain * now[offset], 0);
                for (; typeof(T) == typeof(float) && i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
                    (Vector.Load((float*)row + i) + Vector.Narrow(strength * new Vector<double>(values, i), strength * new Vector<double>(values, i + Vector<double>.Count))).Store((float*)row + i);
                for (; i < values.Length; i++)
                    row[i] += T.CreateTruncating(strength * values[i]);
            }
        }
    }

    private readonly record struct Row(int Y, int Z, double[] Values, int Offset);
}
