namespace Temblor.Formats;

/// <summary>One axis of a file's samples, with what the file says of it.</summary>
/// <param name="Count">Samples along it.</param>
/// <param name="Step">The distance between them, in <paramref name="Unit"/>.</param>
/// <param name="First">Where the first lies.</param>
/// <param name="Label">Its name.</param>
/// <param name="Unit">Such as <c>km</c> or <c>s</c>; empty if the file does not say.</param>
internal sealed record FileAxis(long Count, double? Step = null, double First = 0, string Label = "", string Unit = "")
{
    /// <summary>The model axis that the label names, if it does.</summary>
    public int? Direction => Label.ToLowerInvariant() switch
    {
        "z" or "depth" => Axis.Z,
        "x" or "distance" or "lateral" or "easting" => Axis.X,
        "y" or "northing" => Axis.Y,
        _ => null,
    };

    public bool IsTime => Units.Seconds(Unit) is not null;

    public static FileAxis Metres(long count, double? step, double first, int axis) => new(count, step, first, $"{Axis.Name(axis)}", "m");

    public static FileAxis Time(long count, double? step, double first = 0) => new(count, step, first, "time", "s");
}

/// <summary>The units that files and column headings give lengths and times in.</summary>
internal static class Units
{
    public const double Foot = 0.3048;

    public static double? Metres(string unit) => unit.ToLowerInvariant() switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" => 1,
        "km" or "kilometers" or "kilometres" => 1000,
        "cm" => 0.01,
        "mm" => 0.001,
        "ft" or "foot" or "feet" => Foot,
        "kft" => 1000 * Foot,
        _ => null,
    };

    public static double? Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "second" or "seconds" => 1,
        "ms" or "msec" => 1e-3,
        "us" or "µs" or "μs" => 1e-6,
        _ => null,
    };
}
