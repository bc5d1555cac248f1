using System.Buffers;
using System.Numerics;
using Microsoft.Win32.SafeHandles;

namespace Temblor.Formats;

/// <summary>What a file is to hold.</summary>
/// <param name="Axes">From the slowest to the fastest.</param>
/// <param name="IsDouble">Whether to keep 64 bits, where the format can.</param>
internal sealed record Contents(FileAxis[] Axes, bool IsDouble)
{
    /// <summary>Lines for a text header.</summary>
    public string[] Notes { get; init; } = [];

    public Quantity? Quantity { get; init; }

    /// <summary>Whether the trace headers give lengths in feet.</summary>
    public bool IsInFeet { get; init; }

    public long Traces => Axes[..^1].Aggregate(1L, (product, axis) => product * axis.Count);

    public int Samples => (int)Axes[^1].Count;

    public NumberType Floats => new('f', IsDouble ? 8 : 4, false);
}

/// <summary>A format that can be written.</summary>
/// <param name="Name">Its name in <c>output.formats</c>.</param>
/// <param name="Extensions">Its files' endings, the usual one first.</param>
/// <param name="Create">Starts a file.</param>
internal sealed record OutputFormat(string Name, string[] Extensions, Func<string, Contents, TraceWriter> Create)
{
    public static OutputFormat Npy { get; } = new("npy", [".npy"], (path, contents) =>
        new TraceWriter(path, contents, new NpyHeader(contents.Floats, [.. contents.Axes.Select(axis => axis.Count)]).ToBytes(), contents.Floats));

    public static OutputFormat Raw { get; } = new("raw", [".f32", ".bin", ".raw"], (path, contents) => new TraceWriter(path, contents, [], new('f', 4, false)));

    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        Npy,
        new("segy", [".sgy", ".segy"], SegyWriter.Segy) { LargestField = short.MaxValue },
        new("su", [".su"], SegyWriter.Su) { LargestField = ushort.MaxValue },
        new("rsf", [".rsf"], (path, contents) => new TraceWriter(path, contents, RsfFile.Header(contents.Axes, contents.Floats), contents.Floats)),
        new("sac", [".sac"], (path, contents) => new SacWriter(path, contents)),
    ];

    /// <summary>The most samples, and the longest interval, that its trace headers hold; zero if it has none.</summary>
    public int LargestField { get; init; }

    /// <summary>Whether each trace stands alone, so that shots need not have the same number.</summary>
    public bool IsByTrace => LargestField > 0 || Name == "sac";

    public static OutputFormat? Of(string path) => All.Append(Raw).FirstOrDefault(format => format.Extensions.Contains(Path.GetExtension(path).ToLowerInvariant()));
}

/// <summary>Writes an array a few traces at a time, in any order and from any thread.</summary>
internal class TraceWriter : IDisposable
{
    private readonly SafeFileHandle? _file;
    private readonly long _start;
    private readonly NumberType _type;

    public TraceWriter(string path, Contents contents, byte[] header, NumberType type)
        : this(contents)
    {
        (_file, _start, _type) = (File.OpenHandle(path, FileMode.Create, FileAccess.Write), header.Length, type);
        RandomAccess.Write(_file, header, 0);
    }

    protected TraceWriter(Contents contents) => Contents = contents;

    protected Contents Contents { get; }

    /// <summary>Bytes before each trace's samples.</summary>
    protected virtual int Lead => 0;

    /// <summary>Writes whole traces from one on. Their headers are asked for by number, if the format has any.</summary>
    public virtual void Write<T>(long trace, ReadOnlySpan<T> values, Func<long, TraceHeader>? header = null)
        where T : unmanaged, INumber<T>
    {
        int samples = Contents.Samples, each = Lead + samples * _type.Bytes, count = values.Length / samples, most = Math.Clamp((1 << 20) / each, 1, count);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(most * each);
        for (int done = 0; done < count; done += most)
        {
            int now = Math.Min(most, count - done);
            for (int i = 0; i < now; i++)
            {
                if (Lead > 0)
                    WriteHeader(header!(trace + done + i), buffer.AsSpan(i * each, Lead));
                _type.Encode(values.Slice((done + i) * samples, samples), buffer.AsSpan(i * each + Lead));
            }

            RandomAccess.Write(_file!, buffer.AsSpan(0, now * each), _start + (trace + done) * each);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    public void Dispose() => _file?.Dispose();

    protected virtual void WriteHeader(TraceHeader header, Span<byte> bytes) => header.Bytes.CopyTo(bytes);
}

/// <summary>SAC holds one trace, so several make a folder of files named by their numbers.</summary>
internal sealed class SacWriter(string path, Contents contents) : TraceWriter(contents)
{
    public override void Write<T>(long trace, ReadOnlySpan<T> values, Func<long, TraceHeader>? header = null)
    {
        for (int i = 0; i < values.Length / Contents.Samples; i++)
        {
            string file = Contents.Traces == 1 ? path : Path.Combine(Directory.CreateDirectory(path).FullName, $"{trace + i + 1:000000}.sac");
            File.WriteAllBytes(file, SacFile.ToBytes(values.Slice(i * Contents.Samples, Contents.Samples), Contents.Axes[^1], header!(trace + i), Contents.Quantity));
        }
    }
}
