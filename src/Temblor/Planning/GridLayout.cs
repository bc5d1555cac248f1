namespace Temblor.Planning;

/// <summary>Lays nodes over a model so that every wall falls exactly on one.</summary>
internal sealed class GridLayout(Geology geology, Boundary boundary, bool solidTop = false)
{
    /// <summary>Whether both ends of an axis are walls, so that the spacing has to divide its length.</summary>
    public bool IsPinned(int axis) => WallAt(axis, false) != Wall.Open && WallAt(axis, true) != Wall.Open;

    /// <summary>The spacing along each axis that is nearest below a wish, with at least a few cells across the model.</summary>
    public Vec3 Spacing(double wish) => Vec3.From(axis =>
        !Axis.Of(geology.Dimensions).Contains(axis) ? 1
        : IsPinned(axis) ? geology.Size[axis] / Math.Max(2, Math.Ceiling(geology.Size[axis] / wish - 1e-9))
        : wish);

    /// <summary>The number of nodes that cover the model along an axis. It is a double because it may be absurd.</summary>
    public double Nodes(int axis, double spacing) =>
        Math.Max(1, Math.Ceiling(geology.Size[axis] / spacing - 1e-6) + (WallAt(axis, false) == Wall.Periodic ? 0 : 1));

    public Grid Build(Vec3 spacing, IReadOnlyList<LayerSpec> layers)
    {
        int[] axes = Axis.Of(geology.Dimensions);
        Index3 before = Index3.From(axis => Thickness(new(axis, false))), after = Index3.From(axis => Thickness(new(axis, true)));
        Index3 inner = Index3.From(axis => axes.Contains(axis) ? (int)Math.Min(1 << 30, Nodes(axis, spacing[axis])) : 1);
        Vec3 origin = Vec3.From(axis =>
            (WallAt(axis, false) == Wall.Open && WallAt(axis, true) != Wall.Open ? geology.End[axis] - (inner[axis] - 1) * spacing[axis] : geology.Origin[axis])
            - before[axis] * spacing[axis]);
        Wall[] walls = [.. Enumerable.Range(0, 6).Select(side => WallAt(side / 2, side % 2 == 1))];
        return new Grid(geology.Dimensions, before + inner + after, spacing, origin, new Box(before, before + inner), walls);

        int Thickness(Side side) => layers.FirstOrDefault(layer => layer.Side == side)?.Thickness ?? 0;
    }

    private Wall WallAt(int axis, bool high) => solidTop && axis == Axis.Z && !high ? Wall.Traction
        : Axis.Of(geology.Dimensions).Contains(axis) ? Side.WallOf(boundary[new(axis, high)]) : Wall.Open;
}
