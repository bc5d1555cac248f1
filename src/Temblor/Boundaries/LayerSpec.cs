namespace Temblor.Boundaries;

/// <summary>The plan for one absorbing side.</summary>
/// <param name="Side">Which side.</param>
/// <param name="Type">What kind of layer.</param>
/// <param name="Cells">Its thickness.</param>
/// <param name="Gap">Undamped cells before it, which keep the windows of nearby sources and receivers out of it.</param>
/// <param name="Strength">The peak damping, in units of speed over spacing.</param>
internal sealed record LayerSpec(Side Side, BoundaryType Type, int Cells, int Gap, double Strength)
{
    /// <summary>Damping rises as this power of the depth into the layer.</summary>
    public static readonly double Power = Tuning.Real("PW", 3);

    public int Thickness => Cells + Gap;
}
