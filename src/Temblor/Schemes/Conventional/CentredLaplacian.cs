namespace Temblor.Schemes.Conventional;

/// <summary>The Laplacian by centred differences, and what each kind of PML makes of it.</summary>
internal sealed class CentredLaplacian(SchemeContext context, double[] weights, Func<double[]> layerWeights)
{
    private readonly CpmlSlope _slope = new(weights);

    public Expr Plain(Field field) => Expr.Sum(context.Grid.Axes, axis => Second(field, axis, weights));

    /// <summary>The stages that compute a field's Laplacian. The last one hands it to <paramref name="use"/>.</summary>
    public List<Stage> Stages(Field field, Action<Kernel, Region, Expr> use)
    {
        Stage main = new();

        // Cut at the rims as well, since the nodes just inside one need only some of the layer's work.
        foreach (Region region in Region.Partition(context.Grid.Swept, context.Layers, Margin))
        {
            foreach (Region part in Region.Partition(region.Box, region.Layers, _ => 0))
            {
                Kernel kernel = context.Program.NewKernel();
                Region near = region with { Box = part.Box };
                use(kernel, near, Expr.Sum(context.Grid.Axes, axis => Curvature(kernel, near, field, axis)));
                main.Passes.Add(new Pass(part.Box, kernel));
            }
        }

        return main.After(context.Layers.Where(layer => layer.Spec.IsPml).Select(layer => (layer.Axis, FirstHalf(layer, field))));
    }

    /// <summary>
    /// The same for the transposed operator, with CPMLs as the only layers. The forward one stretches a slope and then a
    /// curvature; this one takes those steps in reverse, so the second memory follows the field itself.
    /// </summary>
    public List<Stage> TransposedStages(Field field, Action<Kernel, Region, Expr> use)
    {
        Stage main = context.Sweep(new(), (kernel, region) => use(kernel, region, Plain(field) + Expr.Sum(region.Layers, layer =>
            Second(Outer(layer), layer.Axis, weights) + _slope.Of(k => layer.Memory("slope")[layer.Axis, k - _slope.Stagger], context.Cell(layer.Axis)))), _ => weights.Length - 1);
        (int Axis, Pass Pass)[] outer = [.. context.Layers.Select(layer => Remembering(layer, Outer(layer), 0, field.Here))];
        IEnumerable<(int, Pass)> inner = context.Layers.Select(layer => Remembering(
            layer, layer.Memory("slope"), _slope.Stagger, _slope.Of(k => field[layer.Axis, k] + Outer(layer)[layer.Axis, k], context.Cell(layer.Axis))));
        return [.. new Stage().After(outer.Where(entry => entry.Axis != Axis.Z)), .. main.After(outer.Where(entry => entry.Axis == Axis.Z).Concat(inner))];

        static Field Outer(AbsorbingLayer layer) => layer.Memory("curvature");

        (int, Pass) Remembering(AbsorbingLayer layer, Field memory, int stagger, Expr input)
        {
            Kernel kernel = context.Program.NewKernel();
            Cpml.Remember(kernel, layer, memory, stagger, input);
            return (layer.Axis, new Pass(layer.Box(), kernel));
        }
    }

    // How far into the interior a layer changes the kernel.
    private int Margin(AbsorbingLayer layer) =>
        layer.Type == BoundaryType.Cpml ? _slope.Weights.Length - 1 : layer.Spec.IsTapered ? weights.Length - 1 : layer.Spec.IsOneWay ? 1 : 0;

    private Pass FirstHalf(AbsorbingLayer layer, Field field)
    {
        if (layer.Type == BoundaryType.Cpml)
            return Cpml.RememberSlope(layer, _slope, field);
        Kernel kernel = context.Program.NewKernel();
        MatchedPml pml = Matched(layer, kernel);
        pml.Accelerate(kernel, k => field[layer.Axis, k]);
        return new Pass(pml.Box, kernel);
    }

    private Expr Curvature(Kernel kernel, Region region, Field field, int axis)
    {
        AbsorbingLayer[] tapers = [.. region.Layers.Where(layer => layer.Spec.IsTapered)];
        Expr curvature = Second(field, axis, weights);

        // Zhang and others (2018, section 2.3): the ring of nodes n cells inside the rim has order 2n.
        for (int radius = weights.Length - 1; radius >= 1 && tapers.Length > 0; radius--)
        {
            Expr deeper = tapers.Aggregate((Expr)1, (product, layer) => product * (1 - layer.From(-radius)));
            curvature = Expr.Blend(Second(field, axis, Stencils.Curvature(radius)), curvature, deeper);
        }

        double squared = Math.Pow(context.Cell(axis), 2);
        foreach (AbsorbingLayer layer in region.Layers.Where(layer => layer.Axis == axis))
        {
            if (layer.Type == BoundaryType.Cpml)
                curvature = Cpml.StretchCurvature(kernel, layer, _slope, region.Box, curvature);
            else if (layer.Type == BoundaryType.MatchedPml && layer.Box().Contains(region.Box))
                curvature = 1 / squared * Matched(layer, kernel).Curvature(squared * curvature);
        }

        return curvature;
    }

    private MatchedPml Matched(AbsorbingLayer layer, Kernel kernel) => new(
        layer,
        layer.Spec.IsTapered ? [1] : layerWeights(),
        (name, margin, stagger, derivative) => SplitPml.Stretch(kernel, layer, layer.Memory(name, margin), stagger, derivative));

    private Expr Second(Field field, int axis, double[] stencil) => Stencils.Second(field, axis, Stencils.Balanced(stencil, context.Cell(axis), context.Program.IsDouble));
}
