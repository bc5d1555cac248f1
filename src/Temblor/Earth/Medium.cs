namespace Temblor.Earth;

/// <summary>The properties of a model, layer or body. What a layer or body leaves out shows through from behind it.</summary>
public abstract record Medium
{
    private protected Medium()
    {
    }

    /// <summary>P-wave speed in m/s.</summary>
    public Distribution? Vp { get; init; }

    /// <summary>Density in kg/m³. An acoustic model without one has 1000.</summary>
    public Distribution? Rho { get; init; }

    internal Distribution? this[Parameter parameter] => parameter == Parameter.Vp ? Vp : Rho;
}

/// <summary>Numbers the properties, so that the values at a point fit in a span.</summary>
internal enum Parameter
{
    Vp,
    Rho,
}

/// <summary>A quantity worked out from the properties at one point, which are indexed by <see cref="Parameter"/>.</summary>
internal delegate double Channel(ReadOnlySpan<double> point);

internal static class Channels
{
    public const int Parameters = (int)Parameter.Rho + 1;

    public static double Density(ReadOnlySpan<double> point) => point[(int)Parameter.Rho];

    public static double Buoyancy(ReadOnlySpan<double> point) => 1 / Density(point);

    public static double FastestSpeed(ReadOnlySpan<double> point) => point[(int)Parameter.Vp];

    public static double SlowestSpeed(ReadOnlySpan<double> point) => point[(int)Parameter.Vp];

    public static double Compressibility(ReadOnlySpan<double> point) => 1 / (Density(point) * FastestSpeed(point) * FastestSpeed(point));
}
