namespace Temblor.Formats;

/// <summary>A file's values in a few figures, from one pass over them. Those that are not finite are only counted.</summary>
internal sealed class Statistics
{
    private readonly double _squares;

    public Statistics(SampleFile file, double scale, CancellationToken cancellation)
    {
        var block = new double[Math.Min(file.Block, file.TraceCount) * file.SampleCount];
        for (long trace = 0; trace < file.TraceCount; trace += file.Block)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> values = block.AsSpan(0, (int)Math.Min(file.Block, file.TraceCount - trace) * file.SampleCount);
            file.Read(trace, values);
            for (int i = 0; i < values.Length; i++)
            {
                double value = scale * values[i];
                if (double.IsFinite(value))
                    (Least, Greatest, Sum, _squares, Finite) = (Math.Min(Least, value), Math.Max(Greatest, value), Sum + value, _squares + value * value, Finite + 1);
                else
                    FirstOther ??= (trace + i / file.SampleCount, i % file.SampleCount);
            }
        }

        Others = file.TraceCount * file.SampleCount - Finite;
    }

    public double Least { get; } = double.PositiveInfinity;

    public double Greatest { get; } = double.NegativeInfinity;

    public double Sum { get; }

    public long Finite { get; }

    public long Others { get; }

    public (long Trace, int Sample)? FirstOther { get; }

    public double Mean => Sum / Finite;

    public double Rms => Math.Sqrt(_squares / Finite);
}
