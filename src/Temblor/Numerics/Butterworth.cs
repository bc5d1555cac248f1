namespace Temblor.Numerics;

internal static class Butterworth
{
    /// <summary>
    /// A causal low-pass of order 8, in place. Being causal, it gives the same whether a record is cut off before or after it.
    /// </summary>
    /// <param name="series">The samples, which were zero before the first.</param>
    /// <param name="corner">In cycles a sample; at a half or above nothing is done.</param>
    public static void LowPass(Span<double> series, double corner)
    {
        double k = double.TanPi(Math.Min(corner, 0.49));
        for (int section = 0; section < 4 && corner < 0.5; section++)
        {
            double damping = 2 * double.SinPi((2 * section + 1) / 16.0) * k, scale = 1 / (1 + damping + k * k), first = 0, second = 0;
            foreach (ref double value in series)
            {
                double input = k * k * scale * value;
                value = input + first;
                (first, second) = (second + 2 * input - 2 * (k * k - 1) * scale * value, input - (1 - damping + k * k) * scale * value);
            }
        }
    }
}
