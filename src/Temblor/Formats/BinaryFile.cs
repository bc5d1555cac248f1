using System.Buffers;
using System.Numerics;

namespace Temblor.Formats;

/// <summary>Numbers that follow each other from some byte on, each trace perhaps after a header of its own.</summary>
internal class BinaryFile(FileStream file, string path, string format) : SampleFile(path, format)
{
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle _handle = file.SafeFileHandle;

    public BinaryFile(FileStream file, string path, string format, long start, NumberType type, FileAxis[] axes)
        : this(file, path, format)
    {
        (Start, Type, Axes) = (start, type, axes);
        double needed = axes.Aggregate((double)type.Bytes, (product, axis) => product * axis.Count);
        if (needed != file.Length - start)
        {
            throw Problem($"A shape of {Shape} needs {needed} bytes of {type.Name} values, but the file has {file.Length - start}. "
                + "It may have been cut short: copy or save it again.");
        }

        if (needed == 0 || axes[^1].Count > Limits.TraceSamples)
            throw Problem($"The shape is {Shape}, but the fastest axis must have 1 to {Limits.TraceSamples} samples and no axis none. Save it with its true shape.");
    }

    protected long Start { get; init; }

    /// <summary>Bytes before each trace's samples.</summary>
    protected int Lead { get; init; }

    protected long TraceBytes => Lead + (long)SampleCount * Type.Bytes;

    public override void Read<T>(long trace, Span<T> values)
    {
        int count = values.Length / SampleCount, most = (int)Math.Clamp((1 << 18) / TraceBytes, 1, count);
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)(most * TraceBytes));
        for (int done = 0; done < count; done += most)
        {
            int now = Math.Min(most, count - done);
            Fetch(Start + (trace + done) * TraceBytes, buffer.AsSpan(0, (int)(now * TraceBytes)));
            for (int i = 0; i < now; i++)
                Type.Decode(buffer.AsSpan((int)(i * TraceBytes) + Lead), values.Slice((done + i) * SampleCount, SampleCount));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }

    /// <summary>Reads values from a flat index on, in a file whose traces have no headers.</summary>
    public void ReadFlat<T>(long index, Span<T> values)
        where T : unmanaged, INumber<T>
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(values.Length * Type.Bytes);
        Fetch(Start + index * Type.Bytes, buffer.AsSpan(0, values.Length * Type.Bytes));
        Type.Decode(buffer, values);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    protected void Fetch(long position, Span<byte> bytes)
    {
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            if ((count = RandomAccess.Read(_handle, bytes[done..], position + done)) == 0)
                throw Problem($"The file ends at byte {position + done}, before the data that its header promises. Copy it again.");
        }
    }
}
