namespace Temblor.Formats;

/// <summary>Traces in a file of any format, read a shot at a time.</summary>
internal sealed class GatherFile : IDisposable
{
    private const int MostValues = 1 << 28;

    public GatherFile(string path, FileHints? hints = null)
    {
        File = SampleFiles.Open(path, hints);
        long traces = File.Axes.Length > 2 ? File.Axes[^2].Count : File.TraceCount;
        if (File.HasHeaders && File.Header(0).Get32(TraceHeader.Shot) is var first)
        {
            long run = 1;
            while (run < File.TraceCount && File.Header(run).Get32(TraceHeader.Shot) == first)
                run++;
            traces = run > 1 && File.TraceCount % run == 0 ? run : traces;
        }

        TracesPerShot = (int)Math.Min(traces, MostValues / File.SampleCount);
    }

    public SampleFile File { get; }

    /// <summary>If shots differ in size, or one is too large to hold, this is only how many traces are read together.</summary>
    public int TracesPerShot { get; set; }

    public long Shots => (File.TraceCount - 1) / TracesPerShot + 1;

    public Gather Read(long shot)
    {
        var gather = new Gather((int)Math.Min(TracesPerShot, File.TraceCount - shot * TracesPerShot), File.SampleCount);
        File.Read<double>(shot * TracesPerShot, gather.Values);
        int bad = Array.FindIndex(gather.Values, value => !double.IsFinite(value));
        return bad < 0 ? gather : throw File.Problem($"Sample {bad % gather.SampleCount + 1} of trace {bad / gather.SampleCount + 1} in shot {shot + 1} is not a finite number.");
    }

    public void Dispose() => File.Dispose();
}
