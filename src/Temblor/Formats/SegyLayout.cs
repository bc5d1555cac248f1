using System.Text;

namespace Temblor.Formats;

/// <summary>Where the traces of a SEG-Y or SU file lie. Headers that disagree are settled by the file's length.</summary>
/// <param name="Start">The first trace's byte.</param>
/// <param name="Lead">Bytes of header before each trace's samples.</param>
/// <param name="Type">The kind of sample.</param>
/// <param name="Traces">How many traces there are.</param>
/// <param name="Samples">The length of the longest.</param>
internal sealed record SegyLayout(long Start, int Lead, NumberType Type, long Traces, int Samples)
{
    private const int TextBytes = 3200, BinaryBytes = 400;

    /// <summary>The header's interval: microseconds in a record, and by custom millimetres in a depth model. Zero if absent.</summary>
    public double Interval { get; init; }

    public bool IsInFeet { get; init; }

    /// <summary>Where each trace starts, and where the last ends, if their lengths differ.</summary>
    public List<long>? Offsets { get; init; }

    public List<string> Warnings { get; init; } = [];

    public static SegyLayout OfSegy(FileStream file, string path)
    {
        // A file that was made for tape may begin with its label.
        int label = Text(file, 4, 2) == "SY" && Text(file, 9, 6) == "RECORD" ? 128 : 0;
        if (file.Length < label + TextBytes + BinaryBytes + TraceHeader.Length)
            throw new FileProblemException(path, $"This has {file.Length} bytes, too few for SEG-Y's headers and one trace. Copy it again.");
        bool big = RawFile.Look(file, label + 3224, new('u', 2, true)) is >= 1 and <= 16;
        double Field(int position, int bytes, char kind = 'u') => RawFile.Look(file, label + position - 1, new(kind, bytes, big));
        NumberType type = TypeOf((int)Field(3225, 2), big, path);

        // Revision 2 gives meaning to bytes that older files fill with anything. Some writers swap its number's two bytes.
        bool second = Field(3501, 1) == 2 || (Field(3501, 1) == 0 && Field(3502, 1) == 2);
        double Extended(int position, int bytes, char kind = 'u') => second ? Field(position, bytes, kind) : 0;
        if (Extended(3297, 4) is 0x02010403 or 0x03040102)
            throw new FileProblemException(path, "The bytes are swapped in pairs. Write the file big-endian or little-endian.");
        long first = label + TextBytes + BinaryBytes, stanzas = (long)Field(3505, 2, 'i');
        long start = Extended(3521, 8) is > 0 and var given ? (long)Math.Min(given, file.Length) : stanzas < 0 ? EndOfText(file, first) : first + TextBytes * stanzas;

        // Revision 2.1 halved the field that counts a trace's further headers.
        int lead = TraceHeader.Length * (1 + (int)Math.Min(short.MaxValue, Extended(3507, 2) is > 0 and var more ? more : Field(3502, 1) == 1 ? 0 : Extended(3507, 4)));
        long end = file.Length - TextBytes * (long)Math.Max(0, Extended(3529, 4, 'i'));
        double samples = Extended(3269, 4) is > 0 and var many ? many : Field(3221, 2);
        if (Extended(3529, 4, 'i') < 0 && Extended(3513, 8) is > 0 and var traces)
            end = (long)Math.Min(end, start + traces * (lead + samples * type.Bytes));
        SegyLayout layout = Fit(file, start, end, lead, type, samples) ?? (start == first ? null : Fit(file, first, end, lead, type, samples))
            ?? throw Misfit(file, path, start, lead, type, samples);
        if (layout.Start != start)
            layout.Warnings.Add($"The binary header counts {stanzas} extended text headers, but there are none.");
        double interval = Extended(3273, 8, 'f') is > 0 and < 1e12 and var fine ? fine : Field(3217, 2);
        if (interval > 0 && layout.Interval > 0 && Math.Abs(interval - layout.Interval) >= 1)
            layout.Warnings.Add($"The binary header gives a sample interval of {interval}, and the first trace {layout.Interval}. The binary header's is used.");
        return layout with { Interval = interval > 0 ? interval : layout.Interval, IsInFeet = Field(3255, 2) == 2 };
    }

    /// <summary>SU has trace headers only, in the byte order of the machine that wrote it. Null if neither order fits.</summary>
    public static SegyLayout? OfSu(FileStream file) => ((bool[])[false, true])
        .Select(big => Fit(file, 0, file.Length, TraceHeader.Length, new('f', 4, big), 0)).OfType<SegyLayout>()
        .OrderBy(layout => layout.Offsets is not null)
        .ThenByDescending(layout => RawFile.Plausibility(file, layout.Lead, layout.Samples, layout.Type))
        .ThenBy(layout => Math.Abs(RawFile.Look(file, 0, layout.Type with { Kind = 'i' })))
        .FirstOrDefault();

    private static SegyLayout? Fit(FileStream file, long start, long end, int lead, NumberType type, double stated)
    {
        double Field(long trace, int position) => RawFile.Look(file, trace + position - 1, new('u', 2, type.BigEndian));
        bool Divides(double samples) => samples is > 0 and <= Limits.TraceSamples && end > start && (end - start) % (lead + (long)samples * type.Bytes) == 0;
        bool Repeats(double samples) => Field(end - lead - (long)samples * type.Bytes, TraceHeader.Samples) == Field(start, TraceHeader.Samples);
        double own = Field(start, TraceHeader.Samples), interval = Field(start, TraceHeader.Interval);
        if (((double[])[stated, own]).Where(Divides).OrderByDescending(Repeats).FirstOrDefault() is > 0 and var fitting && Repeats(fitting))
            return Even(fitting);

        List<long> offsets = [start];
        int longest = 0;
        while (offsets[^1] + lead < end && offsets.Count <= Limits.Positions && Field(offsets[^1], TraceHeader.Samples) is > 0 and var samples)
        {
            offsets.Add(offsets[^1] + lead + (long)samples * type.Bytes);
            longest = Math.Max(longest, (int)samples);
        }

        return offsets.Count > 1 && offsets[^1] == end
            ? new(start, lead, type, offsets.Count - 1, longest) { Interval = interval, Offsets = offsets, Warnings = [$"The traces differ in length. Shorter ones are padded with zeros to {longest} samples."] }
            : Divides(stated) ? Even(stated) : null;

        SegyLayout Even(double samples) => new(start, lead, type, (end - start) / (lead + (long)samples * type.Bytes), (int)samples)
        {
            Interval = interval,
            Warnings = stated > 0 && own > 0 && own != stated % 65536
                ? [$"The binary header gives {stated} samples in a trace, and the first trace {own}. {samples} fits the file's length, and is used."]
                : [],
        };
    }

    private static FileProblemException Misfit(FileStream file, string path, long start, int lead, NumberType type, double samples)
    {
        long each = lead + (long)samples * type.Bytes, data = file.Length - start;
        return new(path, samples == 0 || data < each
            ? $"No sample count in the headers (bytes 3221, and 115 of a trace) fits the file's {file.Length} bytes. Copy it again, or correct them."
            : $"With {samples} {type.Name} samples in each, the file ends {data % each} bytes into trace {data / each + 1}. It may have been cut short: copy it again.");
    }

    private static NumberType TypeOf(int code, bool big, string path) => code switch
    {
        1 => new(NumberType.Ibm, 4, big),
        4 => throw new FileProblemException(path, "The samples are in format 4, fixed point with gain, which is obsolete and is not read. Export them as IEEE or IBM floats."),
        5 or 6 => new('f', code == 5 ? 4 : 8, big),
        2 or 3 or 7 or 8 or 9 => new('i', code switch { 2 => 4, 3 => 2, 7 => 3, 8 => 1, _ => 8 }, big),
        10 or 11 or 12 or 15 or 16 => new('u', code switch { 10 => 4, 11 => 2, 12 => 8, 15 => 3, _ => 1 }, big),
        _ => throw new FileProblemException(path, "Bytes 3225 and 3226 hold no sample format in either byte order, so this is not SEG-Y. If it is SU, end its name in .su."),
    };

    // The last extended header is marked, in ASCII or EBCDIC and with any spacing and letter case.
    private static long EndOfText(FileStream file, long start)
    {
        for (long at = start; at < Math.Min(file.Length, start + Limits.HeaderBytes); at += TextBytes)
        {
            if (((Encoding[])[Encoding.Latin1, SegyWriter.Ebcdic]).Any(encoding => Text(file, at, 80, encoding).Replace(" ", "", StringComparison.Ordinal).Contains("EndText))", StringComparison.OrdinalIgnoreCase)))
                return at + TextBytes;
        }

        return file.Length;
    }

    private static string Text(FileStream file, long position, int length, Encoding? encoding = null)
    {
        var bytes = new byte[length];
        RandomAccess.Read(file.SafeFileHandle, bytes, position);
        return (encoding ?? Encoding.Latin1).GetString(bytes);
    }
}
