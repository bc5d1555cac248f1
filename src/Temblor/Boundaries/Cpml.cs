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

        double Decay(double depth) => Math.Exp(-(layer.Damping(depth) + layer.Shift) * layer.Context.TimeStep);
    }

    /// <summary>
    /// Advances the memory of the first derivative, ahead of the stage that takes the second. Along z it can be
    /// part of that stage; the other axes get stages of their own, which are returned.
    /// </summary>
    public static List<Stage> RememberSlopes(IEnumerable<AbsorbingLayer> layers, Stage main, Func<int, Expr> slope)
    {
        Stage[] stages = [new(), new(), main];
        foreach (AbsorbingLayer layer in layers)
        {
            Kernel kernel = layer.Context.Program.NewKernel();
            Remember(kernel, layer, layer.Memory("slope"), 0, slope(layer.Axis));
            stages[layer.Axis].Passes.Add(new Pass(layer.Box(), kernel));
        }

        return [.. stages[..2].Where(stage => stage.Passes.Count > 0)];
    }

    /// <summary>Stretches a second derivative. The slope's memory reaches into the interior by its stencil's radius.</summary>
    public static Expr StretchCurvature(Kernel kernel, AbsorbingLayer layer, Box box, Expr curvature, Func<Field, Expr> slopeOf)
    {
        Expr once = curvature + slopeOf(layer.Memory("slope"));
        return layer.Box().Contains(box) ? once + Remember(kernel, layer, layer.Memory("curvature"), 0, once) : once;
    }
}
