namespace Temblor.Boundaries;

/// <summary>A box that the same absorbing layers cover throughout, so that one kernel serves all of it.</summary>
internal sealed record Region(Box Box, IReadOnlyList<AbsorbingLayer> Layers)
{
    /// <summary>Cuts a box wherever a layer, widened by a margin, begins or ends.</summary>
    public static List<Region> Partition(Box whole, IEnumerable<AbsorbingLayer> layers, Func<AbsorbingLayer, int> margin)
    {
        List<Region> regions = [new(whole, [])];
        foreach (AbsorbingLayer layer in layers)
        {
            Box covered = layer.Box(margin(layer));
            List<Region> cut = [];
            foreach (Region region in regions)
            {
                (int axis, Box box) = (layer.Axis, region.Box);
                cut.Add(region with { Box = box.With(axis, box.Low[axis], Math.Min(box.High[axis], covered.Low[axis])) });
                cut.Add(new(box.Intersect(covered), [.. region.Layers, layer]));
                cut.Add(region with { Box = box.With(axis, Math.Max(box.Low[axis], covered.High[axis]), box.High[axis]) });
            }

            regions = cut.FindAll(region => !region.Box.IsEmpty);
        }

        return regions;
    }

    /// <summary>Turns a first derivative into one along the complex coordinate of this region's matched layers.</summary>
    /// <param name="kernel">Gets the updates of the memory variables.</param>
    /// <param name="name">Tells this derivative's memory from the others'.</param>
    /// <param name="axis">The axis of the derivative.</param>
    /// <param name="stagger">1 if it is taken half a cell after the node.</param>
    /// <param name="derivative">The plain derivative.</param>
    public Expr Stretch(Kernel kernel, string name, int axis, int stagger, Expr derivative)
    {
        foreach (AbsorbingLayer layer in Layers.Where(layer => layer.Axis == axis && layer.Spec.IsPml))
        {
            derivative = layer.Type == BoundaryType.Cpml
                ? derivative + Cpml.Remember(kernel, layer, layer.Memory(name), stagger, derivative)
                : SplitPml.Stretch(kernel, layer, layer.Memory(name), stagger, derivative);
        }

        return derivative;
    }

    /// <summary>The share of a field that this region's sponges leave after one step.</summary>
    public Expr Kept(Index3 stagger = default) => Layers.Where(layer => layer.Spec.Sponginess > 0).Aggregate((Expr)1, (product, layer) =>
        product * layer.Profile("kept", stagger[layer.Axis], depth => Math.Exp(-layer.Spec.Sponginess * layer.Damping(depth) * layer.Context.TimeStep)).Here);
}
