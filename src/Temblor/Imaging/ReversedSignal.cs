using Temblor.Running;

namespace Temblor.Imaging;

/// <summary>
/// Weights on one receiver's records as a source in reversed time. The reversed run starts one record after the forward
/// one ends, since a difference in time reaches a step past it.
/// </summary>
/// <param name="weights">One for each record.</param>
/// <param name="timeline">The forward run's.</param>
/// <param name="taps">What a record adds to the steps around it, for each fraction of a step.</param>
internal sealed class ReversedSignal(double[] weights, Timeline timeline, Func<double, double[]> taps) : ISourceSignal
{
    public static int Steps(Timeline timeline) => timeline.Steps + timeline.Stride;

    public double[] At(double fraction)
    {
        (double[] kernel, double[] values) = (taps(fraction), new double[Steps(timeline)]);
        for (int record = 0; record < weights.Length; record++)
        {
            int start = values.Length - record * timeline.Stride - kernel.Length / 2, from = Math.Max(0, start), to = Math.Min(values.Length, start + kernel.Length);
            if (from < to && weights[record] != 0)
                Spans.AddScaled(values.AsSpan(from..to), weights[record], kernel.AsSpan(from - start));
        }

        return values;
    }
}
