using System.Numerics;

namespace Temblor.Formats;

/// <summary>Copies samples from one format to another, a block at a time.</summary>
internal static class Conversion
{
    /// <param name="from">The samples.</param>
    /// <param name="to">The new file.</param>
    /// <param name="header">Gives a trace's header.</param>
    /// <param name="scale">A factor for every value.</param>
    /// <param name="cancellation">Stops it.</param>
    public static void Copy(SampleFile from, TraceWriter to, Func<long, TraceHeader> header, double scale, CancellationToken cancellation)
    {
        if (from.Type.NeedsDouble)
            Copy<double>(from, to, header, scale, cancellation);
        else
            Copy<float>(from, to, header, scale, cancellation);
    }

    /// <summary>Headers for an array that has none: shots and channels in a record, or lines and places in a model.</summary>
    public static Func<long, TraceHeader> Headers(FileAxis[] axes)
    {
        FileAxis[] outer = axes[..^1];
        long inner = outer.Length > 0 ? outer[^1].Count : 1;
        if (axes[^1].IsTime || outer.Length is 0 or > 2)
        {
            return trace =>
            {
                TraceHeader header = TraceHeader.Numbered(trace, trace / inner, trace % inner);
                header.Put16(TraceHeader.Delay, (int)Math.Clamp(Math.Round(1000 * axes[^1].First * (Units.Seconds(axes[^1].Unit) ?? 0)), short.MinValue, short.MaxValue));
                return header;
            };
        }

        (int, int) divisors = TraceHeader.Divisors(PlaceOf(0), PlaceOf(outer.Aggregate(1L, (product, axis) => product * axis.Count) - 1));
        return trace =>
        {
            TraceHeader header = TraceHeader.Numbered(trace, trace / inner, trace % inner).At(PlaceOf(trace), PlaceOf(trace), divisors);
            header.Put32(21, trace + 1);
            header.Put32(TraceHeader.Inline, trace / inner + 1);
            header.Put32(TraceHeader.Crossline, trace % inner + 1);
            return header;
        };

        Vec3 PlaceOf(long trace) => outer.Length == 1 ? new(Along(0, trace), 0, 0)
            : outer[0].Direction == Axis.Y ? new(Along(1, trace % inner), Along(0, trace / inner), 0) : new(Along(0, trace / inner), Along(1, trace % inner), 0);
        double Along(int axis, long index) => (outer[axis].First + index * (outer[axis].Step ?? 0)) * (Units.Metres(outer[axis].Unit) ?? 1);
    }

    // One thread decodes while the other writes.
    private static void Copy<T>(SampleFile from, TraceWriter to, Func<long, TraceHeader> header, double scale, CancellationToken cancellation)
        where T : unmanaged, INumber<T>
    {
        (long traces, int block, long next) = (from.TraceCount, (int)Math.Min(from.Block, from.TraceCount), 0);
        using var team = new WorkerTeam(traces > 4L * block ? 2 : 1);
        team.Run(_ =>
        {
            var buffer = new T[block * from.SampleCount];
            for (long first; !team.HasFailed && (first = Interlocked.Add(ref next, block) - block) < traces;)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<T> values = buffer.AsSpan(0, (int)Math.Min(block, traces - first) * from.SampleCount);
                from.Read(first, values);
                for (int i = 0; scale != 1 && i < values.Length; i++)
                    values[i] = T.CreateTruncating(scale * double.CreateTruncating(values[i]));
                to.Write<T>(first, values, header);
            }
        });
    }
}

/// <summary>Samples in memory, to be written like those of a file.</summary>
internal sealed class SampleArray : SampleFile
{
    private readonly float[] _values;

    public SampleArray(string path, FileAxis[] axes, float[] values)
        : base(path, "memory") => (Axes, Type, _values) = (axes, new('f', 4, false), values);

    public override void Read<T>(long trace, Span<T> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateTruncating(_values[trace * SampleCount + i]);
    }
}
