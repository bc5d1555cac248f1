using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Temblor.Engine;

/// <summary>
/// A spread of receivers. Each is read whole, by the block that holds its nearest row, so the order of its sum
/// does not depend on how the grid was divided.
/// </summary>
internal sealed unsafe class ProbeSet
{
    private readonly List<Probe>?[] _planes;

    /// <summary>Channel <c>q * receivers + r</c> is observable <c>q</c> at receiver <c>r</c>. Only those in the owned rows are read.</summary>
    public ProbeSet(IReadOnlyList<Observable> observables, IReadOnlyList<Vec3> receivers, PointWindow window, Box owned)
    {
        Grid grid = window.Grid;
        _planes = new List<Probe>?[grid.Shape.X];
        foreach (Observable observable in observables)
        {
            foreach (Vec3 place in receivers)
            {
                Index3 anchor = Index3.From(axis => Math.Clamp((int)Math.Round(grid.CellsTo(axis, place[axis])), 0, grid.Shape[axis] - 1));
                if (anchor.X >= owned.Low.X && anchor.X < owned.High.X)
                    (_planes[anchor.X] ??= []).Add(new Probe(Channels, anchor.Y, [.. observable.Terms.SelectMany(term => Patches(term, place, window))]));
                Channels++;
            }
        }
    }

    public int Channels { get; }

    /// <summary>Reads the receivers of some rows into <paramref name="values"/>, which has one entry for each channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(FieldStore store, in Box rows, int stepsDone, Span<double> values)
    {
        for (int x = rows.Low.X; x < rows.High.X; x++)
        {
            if (_planes[x] is not { } plane)
                continue;
            foreach (Probe probe in plane)
            {
                if (probe.Y < rows.Low.Y || probe.Y >= rows.High.Y)
                    continue;
                double sum = 0;
                foreach (Patch patch in probe.Patches)
                {
                    Field field = patch.Term.After(stepsDone);
                    sum += patch.Scale * (store.IsDouble
                        ? Sum((double*)store.Zero(field), store.Layout(field), patch, patch.AlongZ)
                        : Sum((float*)store.Zero(field), store.Layout(field), patch, patch.AlongZSingle));
                }

                values[probe.Channel] = sum;
            }
        }
    }

    private static IEnumerable<Patch> Patches(Term term, Vec3 place, PointWindow window)
    {
        List<Run> Along(int axis) => window.Reading(term.Levels[0], axis, place[axis], term.Derivative[axis]);
        double scale = term.Scale(place);
        foreach (Run z in Along(Axis.Z))
        {
            var padded = new double[Grid.Lanes];
            var single = new float[Grid.Lanes];
            for (int i = 0; i < z.Weights.Length; i++)
                single[i] = (float)(padded[i] = z.Weights[i]);
            foreach (Run x in Along(Axis.X))
            {
                foreach (Run y in Along(Axis.Y))
                    yield return new Patch(term, scale, x, y, z.Start, padded, single);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum<T>(T* zero, FieldLayout layout, Patch patch, T[] alongZ)
        where T : unmanaged, INumber<T>
    {
        double[] alongX = patch.AlongX.Weights, alongY = patch.AlongY.Weights;
        T* corner = zero + layout.Offset(patch.AlongX.Start, patch.AlongY.Start, patch.Z);
        Vector256<T> total = default;
        for (int z = 0; z < Grid.Lanes; z += 2 * Vector256<T>.Count)
        {
            Vector256<T> first = default, second = default;
            for (int y = 0; y < alongY.Length; y++)
            {
                T* row = corner + y * layout.StrideY + z;
                for (int x = 0; x < alongX.Length; x++, row += layout.StrideX)
                {
                    T weight = T.CreateTruncating(alongX[x] * alongY[y]);
                    first += Vector256.Load(row) * weight;
                    second += Vector256.Load(row + Vector256<T>.Count) * weight;
                }
            }

            total += first * Vector256.Create(alongZ, z) + second * Vector256.Create(alongZ, z + Vector256<T>.Count);
        }

        return double.CreateTruncating(Vector256.Sum(total));
    }

    private sealed record Probe(int Channel, int Y, Patch[] Patches);

    private sealed record Patch(Term Term, double Scale, Run AlongX, Run AlongY, int Z, double[] AlongZ, float[] AlongZSingle);
}
