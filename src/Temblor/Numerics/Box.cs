namespace Temblor.Numerics;

/// <summary>The nodes from <paramref name="Low"/> up to, and without, <paramref name="High"/>.</summary>
internal readonly record struct Box(Index3 Low, Index3 High)
{
    public Index3 Size => High - Low;

    public bool IsEmpty => High.X <= Low.X || High.Y <= Low.Y || High.Z <= Low.Z;

    public long Count => IsEmpty ? 0 : Size.Product;

    public Box Intersect(Box other) => new(Index3.Max(Low, other.Low), Index3.Min(High, other.High));

    public Box With(int axis, int low, int high) => new(Low.With(axis, low), High.With(axis, high));

    public Box Grow(Index3 margin) => new(Low - margin, High + margin);

    public bool Contains(Box other) => Intersect(other) == other;

    /// <summary>Where a node lies in an array that holds just this box, z fastest.</summary>
    public int IndexOf(int x, int y, int z) => ((x - Low.X) * (High.Y - Low.Y) + y - Low.Y) * (High.Z - Low.Z) + z - Low.Z;

    /// <summary>The node at an index of such an array.</summary>
    public Index3 NodeAt(int index) => Low + new Index3(index / Stride(Axis.X), index / Size.Z % Size.Y, index % Size.Z);

    /// <summary>The distance between neighbours along an axis in such an array.</summary>
    public int Stride(int axis) => axis == Axis.Z ? 1 : axis == Axis.Y ? Size.Z : Size.Y * Size.Z;

    /// <summary>Cuts the box into bundles of whole rows, each small enough for temporary arrays.</summary>
    public List<Box> Bundles()
    {
        int width = Size.Y > 1 ? 48 : 192;
        List<Box> bundles = [];
        for (int x = Low.X; x < High.X; x += width)
        {
            for (int y = Low.Y; y < High.Y; y += width)
                bundles.Add(Intersect(new(new(x, y, Low.Z), new(x + width, y + width, High.Z))));
        }

        return bundles;
    }
}
