using System.Numerics;

namespace Temblor.Formats;

/// <summary>What a user says of a file. Whatever the file holds itself may be left out.</summary>
/// <param name="Shape">Samples along x, (y,) z.</param>
/// <param name="Axes">The file's axes from slowest to fastest, such as <c>zx</c>.</param>
/// <param name="BigEndian">A raw file's byte order.</param>
/// <param name="Scale">Turns the file's unit into SI.</param>
internal sealed record FileHints(int[]? Shape = null, string? Axes = null, bool? BigEndian = null, double Scale = 1)
{
    /// <summary>Metres between samples: one value, or one for each of x, (y,) z.</summary>
    public double[]? Spacing { get; init; }

    /// <summary>A raw file's kind of number.</summary>
    public NumberType? Type { get; init; }

    /// <summary>For each of the file's axes, slowest first, its place in [x, (y,) z].</summary>
    public int[] Order(string path, int dimensions)
    {
        string natural = string.Concat(Axis.Of(dimensions).Select(Axis.Name));
        int[] order = [.. (Axes ?? natural).ToLowerInvariant().Select(letter => natural.IndexOf(letter, StringComparison.Ordinal))];
        return order.Order().SequenceEqual(Enumerable.Range(0, dimensions))
            ? order
            : throw new FileProblemException(path, $"The samples are {dimensions}D, so axes must be the letters \"{natural}\" in some order, slowest first.");
    }

    /// <summary>The shape in the file's own order, if one was given.</summary>
    public FileAxis[]? FileShape(string path) => Shape is null ? null : [.. Order(path, Shape.Length).Select(axis => new FileAxis(Shape[axis]))];
}

/// <summary>
/// An array in a file of any format, read a few traces at a time and from any thread. A trace runs along the last axis.
/// Opening one checks its header against its length, so no later allocation rests on a mere claim.
/// </summary>
internal abstract class SampleFile(string path, string format) : IDisposable
{
    public string Path => path;

    public string Format => format;

    /// <summary>From the slowest to the fastest.</summary>
    public FileAxis[] Axes { get; protected init; } = [];

    public NumberType Type { get; protected init; }

    /// <summary>What was odd about the file, and how it was taken.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Every file that holds a part of it.</summary>
    public List<string> Paths { get; } = [path];

    public int SampleCount => (int)Axes[^1].Count;

    public long TraceCount => Axes[..^1].Aggregate(1L, (product, axis) => product * axis.Count);

    public string Shape => $"[{string.Join(", ", Axes.Select(axis => axis.Count))}]";

    public virtual bool HasHeaders => false;

    /// <summary>How many traces are best read at once.</summary>
    public virtual int Block => Math.Max(1, (1 << 18) / (SampleCount + 60));

    /// <summary>Fills a span with whole traces, from one of them on.</summary>
    public abstract void Read<T>(long trace, Span<T> values)
        where T : unmanaged, INumber<T>;

    public virtual TraceHeader Header(long trace) => throw new InvalidOperationException($"{Format} has no trace headers.");

    /// <summary>The same samples with the axes of a model: in metres, and in the order in which they are stored.</summary>
    public virtual SampleFile AsModel() => this;

    public virtual void Dispose()
    {
    }

    public FileProblemException Problem(string message) => new(Path, message);
}
