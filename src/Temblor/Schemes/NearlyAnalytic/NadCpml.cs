namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// A CPML that needs only local equations. With <c>Q = 1 / (sigma + shift + d/dt)</c> and <c>T = 1 - sigma Q</c>, the
/// stretched second derivative is <c>T T (u_xx - sigma' Q u_x)</c>. The gradient's equations are its derivatives, with
/// <c>Q' = -sigma' Q Q</c>. Lengths are in cells and times in steps.
/// </summary>
internal sealed class NadCpml(AbsorbingLayer layer, StageMemory memory)
{
    private readonly Expr _sigma = Profile(layer, "damping", depth => layer.Damping(depth));
    private readonly Expr _decay = Profile(layer, "fading", depth => layer.Damping(depth) + layer.Shift);
    private readonly Expr _slope = Profile(layer, "damping slope", depth => depth <= 0 ? 0 : layer.Spec.Side.Outward * layer.Spec.Power * layer.Damping(depth) / depth);
    private readonly Expr _curve = Profile(layer, "damping curve", depth => depth <= 0 ? 0 : layer.Spec.Power * (layer.Spec.Power - 1) * layer.Damping(depth) / (depth * depth));

    /// <summary>The second derivative along one axis of a field and of each part of its gradient, inside some layers.</summary>
    public static Expr[] Curvature(int axis, Grid grid, IReadOnlyList<AbsorbingLayer> layers, StageMemory memory, NadOperator nad, Nodal field)
    {
        int[] parts = NadStencil.Parts(grid.Dimensions);
        Expr[] slope = new Expr[4], curvature = new Expr[4], rest = [0, 0, 0, 0];
        foreach (int part in parts)
        {
            (slope[part], curvature[part]) = (nad.OfPart(part, axis).Apply(field), nad.OfPart(part, axis, axis).Apply(field));

            // At order 8 the plain difference below stiffens the spurious modes. This softens them as much, so that
            // the layers take the same time step as the interior, and does nothing to the waves.
            if (part == axis && nad.Order == 8 && grid.Dimensions > 1)
                curvature[part] += 5.5 * (1 - layers.Aggregate((Expr)1, (product, layer) => product * Fade(layer))) * nad.Mismatch(axis).Apply(field);
            AbsorbingLayer[] crossed = [.. layers.Where(layer => layer.Axis == axis || layer.Axis == part)];
            if (part == NadStencil.Value || part == axis || crossed.Length == 0)
                continue;

            // The nearly-analytic u_xxz is stable only in balance with u_zzz, and stretching either axis upsets that.
            // So a plain difference of u_z takes its place, and what that leaves out fades as the damping sets in.
            Expr plain = Plain(field, part, axis, Stencils.Curvature(nad.Order / 4), 1);
            rest[part] = crossed.Aggregate(curvature[part] - plain, (difference, layer) => Fade(layer) * difference);
            (slope[part], curvature[part]) = (Plain(field, part, axis, Stencils.Slope(nad.Order / 4), -1), plain);
        }

        foreach (AbsorbingLayer layer in layers.Where(layer => layer.Axis == axis))
            new NadCpml(layer, memory).Stretch(parts, slope, curvature);
        foreach (int part in parts)
            curvature[part] += rest[part];
        return curvature;
    }

    private static Expr Plain(Nodal field, int part, int axis, double[] weights, int symmetry) => Expr.Sum(Enumerable.Range(1, weights.Length), k =>
        weights[k - 1] * (field(part, Index3.Along(axis, k)) + symmetry * field(part, Index3.Along(axis, -k)) - (1 + symmetry) * field(part, default)));

    private static Expr Fade(AbsorbingLayer layer) =>
        layer.Profile("fade", 0, depth => Math.Exp(-30 * layer.Damping(depth) * layer.Context.Grid.Spacing[layer.Axis] / layer.Speed)).Here;

    private void Stretch(int[] parts, Expr[] slope, Expr[] curvature)
    {
        int x = layer.Axis;
        (Expr a1, Expr a2, Expr a3, curvature[NadStencil.Value]) = Twice("field", slope[NadStencil.Value], curvature[NadStencil.Value]);
        Expr y = curvature[x] - _curve * a1 - _slope * a2;
        Expr once = y - _slope * a2 - _sigma * Follow("normal 1", y - _slope * a2);
        curvature[x] = once - _slope * a3 - _sigma * Follow("normal 2", once - _slope * a3);
        foreach (int z in parts.Except([NadStencil.Value, x]))
            curvature[z] = Twice($"along {Axis.Name(z)}", slope[z], curvature[z]).Stretched;
    }

    private static Expr Profile(AbsorbingLayer layer, string name, Func<double, double> perSecond) =>
        layer.Profile(name, 0, depth => perSecond(depth) * layer.Context.TimeStep).Here;

    private (Expr A1, Expr A2, Expr A3, Expr Stretched) Twice(string name, Expr slope, Expr curvature)
    {
        Expr a1 = Follow($"{name} slope", slope), y = curvature - _slope * a1;
        Expr a2 = Follow($"{name} 1", y), once = y - _sigma * a2;
        Expr a3 = Follow($"{name} 2", once);
        return (a1, a2, a3, once - _sigma * a3);
    }

    private Expr Follow(string name, Expr input) => memory.Follow(layer, name, _decay, input);
}
