using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>One inlet for one shot: what its sources add to each row, filed so that a block finds its own.</summary>
internal sealed unsafe class Injection
{
    private readonly Field _target;
    private readonly double[] _series;
    private readonly List<(int Y, int Z, double[] Values)>?[] _planes;

    public Injection(Inlet inlet, IEnumerable<Vec3> sources, double[] series, PointWindow window, FieldStore store)
    {
        (_target, _series) = (inlet.Target, series);
        _planes = new List<(int, int, double[])>?[window.Grid.Shape.X];
        double largest = 0;
        foreach (Vec3 source in sources)
        {
            double scale = inlet.Scale(source);
            List<(int Node, double Value)> alongY = Spread(Axis.Y), alongZ = Spread(Axis.Z);
            if (alongZ.Count == 0)
                continue;
            int first = alongZ.Min(tap => tap.Node), last = alongZ.Max(tap => tap.Node);
            foreach ((int x, double weightX) in Spread(Axis.X))
            {
                foreach ((int y, double weightY) in alongY)
                {
                    var values = new double[last - first + 1];
                    foreach ((int z, double weightZ) in alongZ)
                        values[z - first] += scale * weightX * weightY * weightZ * (inlet.Coefficient is { } c ? store.Get(c, x, y, z) : 1);
                    (_planes[x] ??= []).Add((y, first, values));
                    largest = Math.Max(largest, Spans.Peak(values));
                }
            }

            List<(int, double)> Spread(int axis) => window.Spreading(_target, axis, source[axis], inlet.Derivative[axis]);
        }

        Peak = largest * Spans.Peak(series);
    }

    /// <summary>The most that one step adds to one node.</summary>
    public double Peak { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(FieldStore store, in Box rows, int step, double gain)
    {
        if (_series[step] == 0)
            return;
        if (store.IsDouble)
            Apply((double*)store.Zero(_target), store.Layout(_target), rows, gain * _series[step]);
        else
            Apply((float*)store.Zero(_target), store.Layout(_target), rows, gain * _series[step]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply<T>(T* zero, FieldLayout layout, in Box rows, double strength)
        where T : unmanaged, INumber<T>
    {
        for (int x = rows.Low.X; x < rows.High.X; x++)
        {
            if (_planes[x] is not { } plane)
                continue;
            foreach ((int y, int z, double[] values) in plane)
            {
                if (y < rows.Low.Y || y >= rows.High.Y)
                    continue;
                T* row = zero + layout.Offset(x, y, z);
                for (int i = 0; i < values.Length; i++)
                    row[i] += T.CreateTruncating(strength * values[i]);
            }
        }
    }
}
