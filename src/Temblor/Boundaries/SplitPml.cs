namespace Temblor.Boundaries;

/// <summary>
/// The classic split PML (Berenger 1994). A field is the sum of one part for each axis, and the part that a derivative
/// drives decays at that axis's damping. Only the damped part is stored, and only in its layer.
/// </summary>
internal static class SplitPml
{
    /// <summary>Advances the part that a derivative drives, and returns the derivative less what the damping takes.</summary>
    public static Expr Stretch(Kernel kernel, AbsorbingLayer layer, Field part, int stagger, Expr derivative)
    {
        // Zhang and others (2018, equation 5) damp the old value; the mean of old and new is of second order.
        double step = layer.Context.TimeStep, implicitness = layer.Spec.IsTapered ? 0 : 0.5;

        // The classic layer has no shift, and keeps a static field for ever.
        Field damping = layer.Profile("damping", stagger, depth => layer.Damping(depth) * step);
        Field share = layer.Profile("share", stagger, depth => 1 / (1 + implicitness * (layer.Damping(depth) + layer.Shift) * step));
        Expr change = share.Here * (derivative - (damping.Here + layer.Shift * step) * part.Here);
        kernel.Set(part, part.Here + change);
        return derivative - damping.Here * (part.Here + implicitness * change);
    }
}
