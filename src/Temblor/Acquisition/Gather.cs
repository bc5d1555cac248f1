namespace Temblor.Acquisition;

/// <summary>One quantity at every receiver of one shot. Sample <c>k</c> is the value at <c>k</c> sample intervals.</summary>
public sealed class Gather
{
    internal Gather(int traceCount, int sampleCount) =>
        (TraceCount, SampleCount, Values) = (traceCount, sampleCount, new double[checked(traceCount * sampleCount)]);

    internal Gather(int sampleCount, double[] values) => (TraceCount, SampleCount, Values) = (values.Length / sampleCount, sampleCount, values);

    /// <summary>The number of receivers.</summary>
    public int TraceCount { get; }

    /// <summary>The number of samples in each trace.</summary>
    public int SampleCount { get; }

    internal double[] Values { get; }

    /// <summary>The trace at one receiver.</summary>
    public ReadOnlySpan<double> this[int receiver] => Trace(receiver);

    internal Span<double> Trace(int receiver) => Values.AsSpan(receiver * SampleCount, SampleCount);
}
