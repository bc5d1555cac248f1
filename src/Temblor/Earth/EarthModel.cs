namespace Temblor.Earth;

/// <summary>
/// A box of earth: its own properties, then layers, then bodies laid over them. x points right and z down.
/// Outside the box the edge values continue.
/// </summary>
public sealed record EarthModel : Medium
{
    /// <summary>The extent in metres as <c>[z]</c>, <c>[x, z]</c> or <c>[x, y, z]</c>. A gridded property supplies it when absent.</summary>
    public IReadOnlyList<double>? Size { get; init; }

    /// <summary>The corner with the lowest coordinates. Zeros by default.</summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>From the top down; each reaches to the next.</summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>Shapes laid over the rest, in order.</summary>
    public IReadOnlyList<Body> Bodies { get; init; } = [];

    /// <summary>The model itself and each layer and body, with the key that names it in a job.</summary>
    internal IEnumerable<(string Key, Medium Medium)> Parts =>
    [
        ("model", this),
        .. Layers.Select((layer, i) => ($"model.layers[{i}]", (Medium)layer)),
        .. Bodies.Select((body, i) => ($"model.bodies[{i}]", (Medium)body)),
    ];

    internal IEnumerable<(string Key, Parameter Parameter, Distribution Property)> Properties()
    {
        foreach ((string key, Medium medium) in Parts)
        {
            for (Parameter parameter = 0; (int)parameter < Parameters.Count; parameter++)
            {
                if (medium[parameter] is { } property)
                    yield return ($"{key}.{parameter.Key()}", parameter, property);
            }
        }
    }

    /// <summary>The size as given, or else that of the first gridded property.</summary>
    internal IReadOnlyList<double>? KnownSize() =>
        Size ?? Properties().Select(entry => entry.Property).OfType<SampleGrid>().Select(grid => grid.Extent.ToArray(grid.Dimensions)).FirstOrDefault();
}
