namespace Temblor.Imaging;

/// <summary>A value at each sample of the model's <c>vp</c>; or, if that is not gridded, at each of the solver's nodes.</summary>
public sealed class ModelArray
{
    internal ModelArray(ModelMap map, double[] values) => (Map, Data) = (map, values);

    /// <summary>Samples along <c>[x, (y,) z]</c>.</summary>
    public IReadOnlyList<int> Shape => [.. Axis.Of(Map.Dimensions).Select(axis => Map.Shape[axis])];

    /// <summary>Metres between them along each axis.</summary>
    public IReadOnlyList<double> Spacing => Map.Spacing.ToArray(Map.Dimensions);

    /// <summary>Where the first lies.</summary>
    public IReadOnlyList<double> Origin => Map.Origin.ToArray(Map.Dimensions);

    /// <summary>The values, with z fastest.</summary>
    public ReadOnlySpan<double> Values => Data;

    internal ModelMap Map { get; }

    internal double[] Data { get; }
}
