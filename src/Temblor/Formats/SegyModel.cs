namespace Temblor.Formats;

/// <summary>A SEG-Y or SU file as a model: one line of traces, or a cube by inline and crossline in any order.</summary>
internal sealed class SegyModel : SampleFile
{
    private readonly SegyFile _file;
    private readonly int[]? _traces;

    public SegyModel(SegyFile file)
        : base(file.Path, file.Format)
    {
        (_file, Type) = (file, file.Type);
        Warnings.AddRange(file.Warnings);
        if (file.TraceCount > Limits.Positions)
            throw Problem($"A model may have at most {Limits.Positions} traces. Cut out the part that you need.");
        TraceHeader first = file.Header(0);

        // SU keeps a model's spacings as floats, where SEG-Y has midpoints and line numbers.
        double? SuStep(int position) => file.Format == "SU" && first.GetFloat(position) is > 1e-6f and < 1e6f and var step ? (double)(decimal)step : null;
        FileAxis depth = FileAxis.Metres(file.SampleCount, SuStep(181) ?? (file.Layout.Interval >= 100 ? file.Layout.Interval / 1000 * first.Unit : null), 0, Axis.Z);
        (int Inline, int Crossline)[] lines = [.. Enumerable.Range(0, (int)file.TraceCount).Select(i => file.Header(i)).Select(each => (each.Get32(TraceHeader.Inline), each.Get32(TraceHeader.Crossline)))];
        int[] inlines = [.. lines.Select(line => line.Inline).Distinct().Order()], crosslines = [.. lines.Select(line => line.Crossline).Distinct().Order()];

        // A line that cuts across a survey has new numbers of both kinds in every trace.
        if (inlines.Length == 1 || crosslines.Length == 1 || Math.Max(inlines.Length, crosslines.Length) == lines.Length)
        {
            FileAxis along = Along(lines.Length, i => i, Axis.X);
            Axes = [SuStep(189) is { } step ? along with { Step = step, First = first.GetFloat(193) is var start && float.IsFinite(start) ? start : 0 } : along, depth];
            return;
        }

        if ((long)inlines.Length * crosslines.Length != lines.Length || lines.Distinct().Count() < lines.Length)
        {
            throw Problem($"There are {inlines.Length} inlines (byte 189) and {crosslines.Length} crosslines (byte 193), but {lines.Length} traces. "
                + "A model needs exactly one trace at each crossing: fill the gaps, or cut out a full rectangle.");
        }

        int[] traces = _traces = new int[lines.Length];
        for (int i = 0; i < lines.Length; i++)
            traces[Array.BinarySearch(inlines, lines[i].Inline) * crosslines.Length + Array.BinarySearch(crosslines, lines[i].Crossline)] = i;
        Vec3 across = Between(traces[0], traces[^crosslines.Length]);
        bool turned = Math.Abs(across.Y) > Math.Abs(across.X);
        Axes = [Along(inlines.Length, i => traces[i * crosslines.Length], turned ? Axis.Y : Axis.X), Along(crosslines.Length, i => traces[i], turned ? Axis.X : Axis.Y), depth];
    }

    /// <summary>Whether the depth step came from the interval's field, whose unit the format leaves open.</summary>
    public bool GuessesDepthStep => Axes[^1].Step is { } step && Format == "SEG-Y" && Math.Abs(step - (Axes[0].Step ?? step)) > 1e-3 * step;

    public override void Read<T>(long trace, Span<T> values)
    {
        if (_traces is null)
            _file.Read(trace, values);
        for (int i = 0; _traces is not null && i < values.Length / SampleCount; i++)
            _file.Read(_traces[trace + i], values.Slice(i * SampleCount, SampleCount));
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    // Programs put a trace's place in any of three pairs of fields.
    private int FieldOf(int from, int to) => Array.Find<int>(
        Format == "SU" ? [TraceHeader.ReceiverX, TraceHeader.SourceX] : [TraceHeader.Midpoint, TraceHeader.ReceiverX, TraceHeader.SourceX],
        field => _file.Header(from).Place(field) != _file.Header(to).Place(field));

    private Vec3 Between(int from, int to) => FieldOf(from, to) is > 0 and var field ? _file.Header(to).Place(field) - _file.Header(from).Place(field) : default;

    private FileAxis Along(int count, Func<int, int> trace, int axis)
    {
        int field = FieldOf(trace(0), trace(count - 1));
        if (field == 0 || _file.Header(trace(0)).Get16(TraceHeader.CoordinateUnits) > 1)
            return FileAxis.Metres(count, null, 0, axis);
        Vec3 start = _file.Header(trace(0)).Place(field), span = Between(trace(0), trace(count - 1));
        double step = span.Length / (count - 1);
        if (Enumerable.Range(0, count).Any(i => (_file.Header(trace(i)).Place(field) - start - i / (count - 1.0) * span).Length > 0.3 * step))
        {
            Warnings.Add($"The traces are not evenly spaced along a straight line in {Axis.Name(axis)}. They are taken in their order, as if they were.");
            return FileAxis.Metres(count, null, 0, axis);
        }

        if (span[axis] < 0.9999 * span.Length)
            Warnings.Add($"The traces do not run towards +{Axis.Name(axis)} on the map. The model's {Axis.Name(axis)} follows the traces, so give positions along them.");
        return FileAxis.Metres(count, Math.Round(step, 9), start[axis], axis);
    }
}
