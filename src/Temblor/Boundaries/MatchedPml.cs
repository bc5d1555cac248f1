namespace Temblor.Boundaries;

/// <summary>
/// The boundary-matched PML of Zhang and others (2018): from the rim outwards, a first-order staggered split PML that
/// shares its pressure with a second-order interior. Their equations 5 to 9 are used differenced once in time. That gives
/// the same pressure, and lets any second-order scheme take the layer as just another second derivative.
/// </summary>
/// <param name="layer">The side.</param>
/// <param name="weights">The layer's staggered stencil.</param>
/// <param name="stretch">Applies the split PML to a derivative: its name, margin and stagger, and the derivative.</param>
internal sealed class MatchedPml(AbsorbingLayer layer, double[] weights, Func<string, int, int, Expr, Expr> stretch)
{
    // The rim's own derivative reads this far into the interior.
    private int Margin => weights.Length;

    public Box Box => layer.Box(Margin);

    private Field Push => layer.Memory("change of velocity", Margin, FieldRole.Scratch, Index3.Along(layer.Axis), Index3.One.With(layer.Axis, -1));

    /// <summary>The first half, over <see cref="Box"/>: what the pressure, in cells along the normal, does to the normal velocity.</summary>
    public void Accelerate(Kernel kernel, Func<int, Expr> pressure) =>
        kernel.SetExactly(Push, stretch("velocity", Margin, 1, Stencils.Staggered(pressure, weights, 1)));

    /// <summary>The second half: the second derivative across the side, per cell squared, in place of the interior's.</summary>
    public Expr Curvature(Expr interior) =>
        Expr.Blend(interior, stretch("pressure", 0, 0, Stencils.Staggered(Push, layer.Axis, weights, 1)), layer.Axis == Axis.Z ? layer.From(0) : 1);
}
