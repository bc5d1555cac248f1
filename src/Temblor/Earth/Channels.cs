namespace Temblor.Earth;

/// <summary>A quantity worked out from the properties at one point, which are indexed by <see cref="Parameter"/> and NaN if absent.</summary>
internal delegate double Channel(ReadOnlySpan<double> point);

internal static class Channels
{
    public static double Density(ReadOnlySpan<double> point) => point[(int)Parameter.Rho];

    public static double Buoyancy(ReadOnlySpan<double> point) => 1 / Density(point);

    public static double FastestSpeed(ReadOnlySpan<double> point) =>
        Elasticity.IsIsotropic(point) ? Elasticity.PSpeed(point) : Christoffel.Extremes(point).Fastest;

    /// <summary>Of a shear wave, or of sound in a fluid.</summary>
    public static double SlowestSpeed(ReadOnlySpan<double> point) =>
        IsFluid(point) == 1 ? FastestSpeed(point)
        : Elasticity.IsIsotropic(point) ? Math.Sqrt(Elasticity.Constant(point, 3, 3) / Density(point))
        : Christoffel.Extremes(point).Slowest;

    /// <summary>1 in a fluid, and 0 in a solid.</summary>
    public static double IsFluid(ReadOnlySpan<double> point) => Elasticity.Constant(point, 3, 3) > 0 ? 0 : 1;

    /// <summary>One over the modulus of the fastest wave.</summary>
    public static double Compressibility(ReadOnlySpan<double> point) => FastestSpeed(point) is var speed ? 1 / (Density(point) * speed * speed) : 0;
}
