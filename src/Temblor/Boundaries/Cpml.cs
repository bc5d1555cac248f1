namespace Temblor.Boundaries;

/// <summary>
/// The convolutional PML. A stretched derivative is the plain one plus a fading memory of it (Komatitsch and
/// Martin 2007); the second-order equation applies that twice (Pasalic and McGarry 2010).
/// </summary>
internal static class Cpml
{
    /// <summary>Advances the memory of a derivative by one step, and returns it.</summary>
    public static Expr Remember(Kernel kernel, AbsorbingLayer layer, Field memory, int stagger, Expr derivative)
    {
        Field decay = layer.Profile("decay", stagger, Decay);
        Field gain = layer.Profile("gain", stagger, depth => layer.Damping(depth) / (layer.Damping(depth) + layer.Shift) * (Decay(depth) - 1));
        Expr next = decay.Here * memory.Here + gain.Here * derivative;
        kernel.Set(memory, next);
        return next;

        // The usual exponential overshoots the damping when steps are long, and then echoes four times as much.
        double Decay(double depth) => 1 / (1 + (layer.Damping(depth) + layer.Shift) * layer.Context.TimeStep);
    }

    /// <summary>The pass that advances the memory of a field's first derivative, ahead of the stage that takes the second.</summary>
    public static Pass RememberSlope(AbsorbingLayer layer, CpmlSlope slope, Field field)
    {
        Kernel kernel = layer.Context.Program.NewKernel();
        Remember(kernel, layer, layer.Memory("slope"), slope.Stagger, slope.Of(k => field[layer.Axis, k], layer.Context.Cell(layer.Axis)));
        return new Pass(layer.Box(), kernel);
    }

    /// <summary>Stretches a second derivative. The slope's memory reaches into the interior by its stencil's radius.</summary>
    public static Expr StretchCurvature(Kernel kernel, AbsorbingLayer layer, CpmlSlope slope, Box box, Expr curvature)
    {
        Expr once = curvature + slope.Of(k => layer.Memory("slope")[layer.Axis, k - slope.Stagger], layer.Context.Cell(layer.Axis));
        return layer.Box().Contains(box) ? once + Remember(kernel, layer, layer.Memory("curvature"), 0, once) : once;
    }
}
