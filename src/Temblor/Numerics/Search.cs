namespace Temblor.Numerics;

internal static class Search
{
    /// <summary>
    /// The largest positive value up to <paramref name="high"/> that passes, to a relative tolerance, where
    /// smaller values pass more easily. Null if even <paramref name="low"/> fails.
    /// </summary>
    public static double? Largest(double low, double high, double tolerance, Func<double, bool> passes)
    {
        if (passes(high))
            return high;
        double good = high;
        do
        {
            if (good <= low)
                return null;
            high = good;
            good = Math.Max(low, good / 2);
        }
        while (!passes(good));

        while (high > good * (1 + tolerance))
        {
            double middle = Math.Sqrt(good * high);
            if (passes(middle))
                good = middle;
            else
                high = middle;
        }

        return good;
    }
}
