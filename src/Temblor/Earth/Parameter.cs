namespace Temblor.Earth;

/// <summary>Numbers the properties, so that the values at a point fit in a span. The Voigt constants follow <see cref="C11"/>.</summary>
internal enum Parameter
{
    Rho,
    Tilt,
    Azimuth,
    Vp,
    Vs,
    Epsilon,
    Delta,
    Gamma,
    Lambda,
    Mu,
    C11,
}

internal static class Parameters
{
    public const int Count = (int)Parameter.C11 + 21;

    private static readonly string[] Keys =
        ["rho", "tilt", "azimuth", "vp", "vs", "epsilon", "delta", "gamma", "lambda", "mu", .. Voigt.Upper.Select(pair => $"c{pair.Row + 1}{pair.Column + 1}")];

    public static IEnumerable<Parameter> All => Enumerable.Range(0, Count).Select(index => (Parameter)index);

    /// <summary>Its name in a job file.</summary>
    public static string Key(this Parameter parameter) => Keys[(int)parameter];

    public static Parameter Constant(int row, int column) => Parameter.C11 + Voigt.UpperIndex(row, column);

    /// <summary>The first parameter of the way of giving a stiffness that this one belongs to; null if it goes with any.</summary>
    public static Parameter? Way(this Parameter parameter) =>
        parameter >= Parameter.C11 ? Parameter.C11 : parameter >= Parameter.Lambda ? Parameter.Lambda : parameter >= Parameter.Vp ? Parameter.Vp : null;
}
