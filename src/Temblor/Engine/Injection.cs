using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>One inlet for one shot: what its sources add to each row, filed so that a block finds its own.</summary>
internal sealed unsafe class Injection
{
    private readonly Field _target;
    private readonly List<Row>?[] _planes;

    /// <summary>Sources that all follow one series.</summary>
    public Injection(Inlet inlet, IEnumerable<Vec3> sources, double[] series, PointWindow window, FieldStore store)
    {
        (_target, _planes) = (inlet.Target, new List<Row>?[window.Grid.Shape.X]);
        double largest = 0;
        foreach (Vec3 source in sources)
            Spread(inlet, source, window, store, (x, y, weight, alongZ) => largest = Math.Max(largest, Spans.Peak(AddRow(inlet, store, x, y, weight, alongZ, series).Values)));
        Peak = largest * Spans.Peak(series);
    }

    /// <summary>Sources with a series each. Those at one depth share their rows, so a line of them costs little more than one row for each node along it.</summary>
    public Injection(Inlet inlet, IEnumerable<(Vec3 Place, double[] Series)> sources, PointWindow window, FieldStore store)
    {
        (_target, _planes) = (inlet.Target, new List<Row>?[window.Grid.Shape.X]);
        Dictionary<(int, int, double), Row> rows = [];
        foreach ((Vec3 source, double[] series) in sources)
        {
            Spread(inlet, source, window, store, (x, y, weight, alongZ) =>
                Spans.AddScaled((rows.GetValueOrDefault((x, y, source.Z)) ?? (rows[(x, y, source.Z)] = AddRow(inlet, store, x, y, 1, alongZ, new double[series.Length]))).Series, weight, series));
        }

        Peak = rows.Values.Select(row => Spans.Peak(row.Values) * Spans.Peak(row.Series)).DefaultIfEmpty().Max();
    }

    /// <summary>The most that one step adds to one node.</summary>
    public double Peak { get; }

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

    private Row AddRow(Inlet inlet, FieldStore store, int x, int y, double weight, List<(int Node, double Value)> alongZ, double[] series)
    {
        int first = alongZ.Min(tap => tap.Node);
        var row = new Row(y, first, new double[alongZ.Max(tap => tap.Node) - first + 1], series);
        foreach ((int z, double weightZ) in alongZ)
            row.Values[z - first] += weight * weightZ * (inlet.Coefficient is { } c ? store.Get(c, x, y, z) : 1);
        (_planes[x] ??= []).Add(row);
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply<T>(T* zero, FieldLayout layout, in Box rows, int step, double gain)
        where T : unmanaged, INumber<T>
    {
        for (int x = rows.Low.X; x < rows.High.X; x++)
        {
            if (_planes[x] is not { } plane)
                continue;
            foreach ((int y, int z, double[] values, double[] series) in plane)
            {
                if (y < rows.Low.Y || y >= rows.High.Y || series[step] == 0)
                    continue;
                T* row = zero + layout.Offset(x, y, z);
                double strength = gain * series[step];
                for (int i = 0; i < values.Length; i++)
                    row[i] += T.CreateTruncating(strength * values[i]);
            }
        }
    }

    private sealed record Row(int Y, int Z, double[] Values, double[] Series);
}
