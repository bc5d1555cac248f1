namespace Temblor.Boundaries;

/// <summary>The plan for one absorbing side.</summary>
/// <param name="Side">Which side.</param>
/// <param name="Type">What kind of layer.</param>
/// <param name="Cells">Its thickness.</param>
/// <param name="Gap">Undamped cells before it, which keep the windows of nearby sources and receivers out of it.</param>
/// <param name="Strength">The peak damping, in units of speed over spacing.</param>
internal sealed record LayerSpec(Side Side, BoundaryType Type, int Cells, int Gap, double Strength)
{
    /// <summary>Whether this is the matched PML exactly as printed.</summary>
    public bool IsTapered { get; init; }

    /// <summary>The peak damping in 1/s, if the job gives it in place of <see cref="Strength"/>.</summary>
    public double? Damping { get; init; }

    /// <summary>
    /// The share of its damping that the layer also applies to the fields themselves: all of it in a sponge. In a solid, a
    /// PML needs some to outweigh what it feeds into waves whose energy runs against their phase.
    /// </summary>
    public double Sponginess { get; init; } = Type == BoundaryType.Sponge ? 1 : 0;

    /// <summary>Damping rises as this power of the depth into the layer.</summary>
    public double Power => Type == BoundaryType.Sponge ? 2 : 3;

    public bool IsOneWay => Type is BoundaryType.OneWay or BoundaryType.Hybrid;

    public bool IsPml => Type is BoundaryType.Cpml or BoundaryType.SplitPml or BoundaryType.MatchedPml;

    public int Thickness => Cells + Gap;
}
