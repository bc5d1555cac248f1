using System.Buffers.Binary;
using System.Text;

namespace Temblor.Formats;

/// <summary>Writes SEG-Y revision 1 with IEEE floats, or little-endian SU.</summary>
internal sealed class SegyWriter : TraceWriter
{
    private readonly bool _isSu;

    private SegyWriter(string path, Contents contents, byte[] header)
        : base(path, contents, header, new('f', 4, header.Length > 0)) => _isSu = header.Length == 0;

    public static Encoding Ebcdic => CodePagesEncodingProvider.Instance.GetEncoding(37)!;

    protected override int Lead => TraceHeader.Length;

    public static TraceWriter Su(string path, Contents contents) => new SegyWriter(path, contents, []);

    public static TraceWriter Segy(string path, Contents contents)
    {
        var header = new byte[3600];
        string[] lines =
        [
            .. contents.Notes,
            "SHOT: BYTES 9-12  TRACE IN SHOT: 13-16  OFFSET IN WHOLE UNITS: 37-40",
            "SOURCE X, Y: 73-80  RECEIVER X, Y: 81-88  MIDPOINT: 181-188  SCALAR: 71-72",
            "SOURCE DEPTH: 49-52  RECEIVER ELEVATION (MINUS DEPTH): 41-44  SCALAR: 69-70",
            contents.Axes[^1].Direction != Axis.Z ? "" : "A MODEL. INLINE: 189-192  CROSSLINE: 193-196  INTERVAL: DEPTH STEP IN MM",
        ];
        Ebcdic.GetBytes(
            string.Concat(Enumerable.Range(1, 40).Select(card => $"C{card,2} {(card == 39 ? "SEG Y REV1" : card == 40 ? "END TEXTUAL HEADER" : lines.ElementAtOrDefault(card - 1)),-76}"[..80])
                .SelectMany(card => card).Select(letter => letter is >= ' ' and <= '~' ? letter : '?')),
            header);
        long ensemble = contents.Axes.Length > 2 ? contents.Axes[^2].Count : 0;

        // Format 5 is IEEE floats; then sorted as recorded, the unit of length, revision 1.0, and traces of one length.
        foreach ((int position, long value) in (ReadOnlySpan<(int, long)>)[
            (3213, ensemble <= short.MaxValue ? ensemble : 0), (3217, (long)Math.Round(IntervalOf(contents.Axes[^1]))), (3221, contents.Samples), (3225, 5), (3229, 1), (3255, contents.IsInFeet ? 2 : 1), (3501, 0x0100), (3503, 1)])
        {
            BinaryPrimitives.WriteUInt16BigEndian(header.AsSpan(position - 1), (ushort)value);
        }

        return new SegyWriter(path, contents, header);
    }

    /// <summary>Why the headers' fields cannot hold some contents; null if they can.</summary>
    public static string? Objection(OutputFormat format, Contents contents)
    {
        (double interval, string name) = (IntervalOf(contents.Axes[^1]), format.Name == "su" ? "SU" : "SEG-Y");
        return format.LargestField == 0 ? null
            : (Math.Abs(interval - Math.Round(interval)) > 1e-9 * interval || interval > format.LargestField) && contents.Axes[^1].IsTime
                ? $"{name} holds the interval as 1 to {format.LargestField} whole microseconds, and this is {interval:G8}."
            : contents.Samples > format.LargestField ? $"{name} holds at most {format.LargestField} samples in a trace, and these have {contents.Samples}."
            : contents.Traces > int.MaxValue ? $"{name} numbers at most {int.MaxValue} traces."
            : null;
    }

    /// <summary>Microseconds, or for a model millimetres. Zero, for unknown, if a depth step does not fit.</summary>
    public static double IntervalOf(FileAxis axis) => axis.Step is not { } step ? 0
        : Units.Seconds(axis.Unit) is { } seconds ? 1e6 * seconds * step
        : 1000 * step * (Units.Metres(axis.Unit) ?? 1) is >= 100 and <= ushort.MaxValue and var millimetres && Math.Abs(millimetres - Math.Round(millimetres)) < 1e-6 ? millimetres : 0;

    protected override void WriteHeader(TraceHeader header, Span<byte> bytes)
    {
        FileAxis[] axes = Contents.Axes;
        header.Put16(TraceHeader.Samples, Contents.Samples);
        header.Put16(TraceHeader.Interval, (int)Math.Round(IntervalOf(axes[^1])));
        if (_isSu)
        {
            // SU has the steps and starts of its own axes here, as floats.
            header.Bytes.AsSpan(180, 8).Clear();
            header.Bytes.AsSpan(196).Clear();
            foreach ((int position, FileAxis axis) in ((int[])[181, 189]).Zip(axes.Reverse()).Take(axes[^1].IsTime ? 0 : axes.Length == 2 ? 2 : 1))
            {
                header.PutFloat(position, (axis.Step ?? 0) * (Units.Metres(axis.Unit) ?? 1));
                header.PutFloat(position + 4, axis.First * (Units.Metres(axis.Unit) ?? 1));
            }
        }

        base.WriteHeader(header, bytes);
        if (_isSu)
            TraceHeader.Swap(bytes);
    }
}
