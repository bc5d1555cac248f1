using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Numerics;

/// <summary>The few array operations that set-up and trace processing lean on.</summary>
internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(sum[i..]) + factor * new Vector<double>(values[i..])).CopyTo(sum[i..]);
        for (; i < sum.Length; i++)
            sum[i] += factor * values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= weights.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes += new Vector<double>(weights[i..]) * new Vector<double>(values[i..]);
        double sum = Vector.Sum(lanes);
        for (; i < weights.Length; i++)
            sum += weights[i] * values[i];
        return sum;
    }

    public static double Peak(ReadOnlySpan<double> values)
    {
        double peak = 0;
        foreach (double value in values)
            peak = Math.Max(peak, Math.Abs(value));
        return peak;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    public static double[] RunningSum(double[] values)
    {
        double sum = 0;
        return Tabulate(values.Length, i => sum += values[i]);
    }

    public static double[] Tabulate(int count, Func<int, double> value)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = value(i);
        return values;
    }
}
