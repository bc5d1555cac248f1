using CsCheck;

namespace Temblor.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in every run, and names the case that fails.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Case {i} fails: {CsCheck.Check.Print(value)}", failure);
            }
        }
    }

    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    public static Gen<double> Between(double low, double high) => Gen.Int[0, 1_000_000].Select(i => low + (high - low) * i / 1e6);
}
