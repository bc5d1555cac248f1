namespace Temblor.Formats;

/// <summary>SEG-Y of revisions 0 to 2, and Seismic Unix's traces, which are SEG-Y's without the file headers.</summary>
internal sealed class SegyFile : BinaryFile
{
    private SegyFile(FileStream file, string path, SegyLayout layout)
        : base(file, path, layout.Start == 0 ? "SU" : "SEG-Y")
    {
        (Layout, Start, Lead, Type) = (layout, layout.Start, layout.Lead, layout.Type);
        Axes = [new(layout.Traces, Label: "trace"), FileAxis.Time(layout.Samples, layout.Interval > 0 ? layout.Interval / 1e6 : null)];
        Axes[1] = Axes[1] with { First = Header(0).Get16(TraceHeader.Delay) / 1e3 };
        Warnings.AddRange(layout.Warnings);
    }

    public SegyLayout Layout { get; }

    public override bool HasHeaders => true;

    public static SegyFile Open(FileStream file, string path) => new(file, path, SegyLayout.OfSegy(file, path));

    public static SegyFile OpenSu(FileStream file, string path) => new(file, path, SegyLayout.OfSu(file)
        ?? throw new FileProblemException(path, $"The traces' sample counts (byte 115) do not fit the file's {file.Length} bytes in either byte order. Copy it again."));

    /// <summary>The file, if its headers and its length agree that it is one of these.</summary>
    public static SegyFile? Sniff(FileStream file, string path)
    {
        try
        {
            return Open(file, path);
        }
        catch (FileProblemException)
        {
            // Any repeating pattern fits SU's one rule, so the first header must also have the zeros that real ones do.
            return SegyLayout.OfSu(file) is { Offsets: null } layout && new SegyFile(file, path, layout) is var su && su.Header(0).Bytes.Count(value => value == 0) > 130 ? su : null;
        }
    }

    public override TraceHeader Header(long trace)
    {
        var header = new TraceHeader { Unit = Layout.IsInFeet ? Units.Foot : 1 };
        Fetch(Layout.Offsets?[(int)trace] ?? Start + trace * TraceBytes, header.Bytes);
        if (!Type.BigEndian)
            TraceHeader.Swap(header.Bytes);
        return header;
    }

    public override void Read<T>(long trace, Span<T> values)
    {
        if (Layout.Offsets is not { } offsets)
        {
            base.Read(trace, values);
            return;
        }

        values.Clear();
        for (int i = 0; i < values.Length / SampleCount; i++)
        {
            var bytes = new byte[offsets[(int)trace + i + 1] - offsets[(int)trace + i] - Lead];
            Fetch(offsets[(int)trace + i] + Lead, bytes);
            Type.Decode(bytes, values.Slice(i * SampleCount, bytes.Length / Type.Bytes));
        }
    }

    public override SampleFile AsModel() => new SegyModel(this);
}
