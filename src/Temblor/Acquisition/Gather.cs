namespace Temblor.Acquisition;

/// <summary>One quantity at every receiver of one shot. Sample <c>k</c> is the value at <c>k</c> sample intervals.</summary>
public sealed class Gather
{
    internal Gather(int traceCount, int sampleCount) =>
        (TraceCount, SampleCount, Values) = (traceCount, sampleCount, new double[checked(traceCount * sampleCount)]);

    /// <summary>Traces from elsewhere, such as observed ones.</summary>
    /// <param name="sampleCount">Samples in each trace.</param>
    /// <param name="values">One trace after another. They are not copied.</param>
    public Gather(int sampleCount, double[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % sampleCount, 0);
        (TraceCount, SampleCount, Values) = (values.Length / sampleCount, sampleCount, values);
    }

    /// <summary>The number of receivers.</summary>
    public int TraceCount { get; }

    /// <summary>The number of samples in each trace.</summary>
    public int SampleCount { get; }

    internal double[] Values { get; }

    /// <summary>The trace at one receiver.</summary>
    public ReadOnlySpan<double> this[int receiver] => Trace(receiver);

    internal Span<double> Trace(int receiver) => Values.AsSpan(receiver * SampleCount, SampleCount);
}
