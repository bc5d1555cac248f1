namespace Temblor.Boundaries;

/// <summary>
/// The one-way operator <c>d/dt + c d/dn</c>, applied twice. With <c>P</c> for the value that was <c>c dt</c> further in,
/// <c>(1 - P / step)^2 u = 0</c> gives <c>next = 2 P now - P P previous</c>. An echo at an angle <c>a</c> from the normal
/// has the size <c>tan(a / 2)^4</c>.
/// </summary>
internal static class OneWay
{
    /// <summary><c>P</c> of a field. A slight loss keeps static fields, which the bare operator lets through, from drifting.</summary>
    public static Expr Carry(AbsorbingLayer layer, Field courant, Field field) =>
        Math.Exp(-2 * layer.Shift * layer.Context.TimeStep) * Expr.Blend(field.Here, field[layer.Axis, -layer.Spec.Side.Outward], courant.Here);

    /// <summary>The next value, from <c>P now</c> and the stored <c>P previous</c>.</summary>
    public static Expr Predict(AbsorbingLayer layer, Field courant, Expr carried, Field carriedBefore) => 2 * carried - Carry(layer, courant, carriedBefore);

    /// <summary>How much of the one-way value a node takes. A hybrid layer raises it linearly (Liu and Sen 2010).</summary>
    public static Expr Share(AbsorbingLayer layer) => layer.Type == BoundaryType.Hybrid
        ? layer.Profile("share", 0, depth => Math.Max(0, depth / layer.Spec.Cells)).Here
        : layer.From(1);
}
