namespace Temblor.Engine;

/// <summary>Where each node of a field lies in its memory, counted in values and with 64 bits.</summary>
internal sealed class FieldLayout
{
    public FieldLayout(Field field, Index3 halo, Box held)
    {
        Halo = halo;
        Box extent = Grid.Aligned(field.Extent);
        Index3 size = Index3.From(axis => field.Varies[axis] == 1 ? extent.Size[axis] : 1);

        // Kernels write whole vectors, so the next row's leading halo must start after them.
        long row = Pad(Math.Max(size.Z, field.Extent.High.Z - extent.Low.Z + halo.Z) + halo.Z);
        long plane = size.Y == 1 && halo.Y == 0 ? row : Pad((size.Y + 2L * halo.Y) * row);
        StrideX = field.Varies.X * plane;
        StrideY = field.Varies.Y * row;
        StrideZ = field.Varies.Z;

        // Shifted values are cut from whole neighbouring vectors, so keep spare ones at both ends.
        const int Margin = 3 * Grid.Lanes;
        (FirstPlane, EndPlane) = (extent.Low.X - halo.X, extent.Low.X + size.X + halo.X);

        // A profile along x is too small to be worth dividing.
        if (field.Varies is { X: 1, Z: 1 })
            (FirstPlane, EndPlane) = (Math.Clamp(held.Low.X - halo.X, FirstPlane, EndPlane), Math.Clamp(held.High.X + halo.X, FirstPlane, EndPlane));
        Length = (EndPlane - FirstPlane) * plane + 2 * Margin;
        PlaneZero = (extent.Low.Y - halo.Y) * StrideY + extent.Low.Z - halo.Z;
        Zero = Margin - FirstPlane * StrideX + (halo.Y - extent.Low.Y) * StrideY - extent.Low.Z * StrideZ;
    }

    /// <summary>How far past the field's extent kernels read.</summary>
    public Index3 Halo { get; }

    public long StrideX { get; }

    public long StrideY { get; }

    public long StrideZ { get; }

    public long Length { get; }

    /// <summary>Where the grid's node zero would lie, whether or not the field covers it.</summary>
    public long Zero { get; }

    /// <summary>The first x that has memory.</summary>
    public int FirstPlane { get; }

    public int EndPlane { get; }

    /// <summary>Where the plane at x = 0 would start, with its halos, from node zero.</summary>
    public long PlaneZero { get; }

    public long Offset(int x, int y, int z) => x * StrideX + y * StrideY + z * StrideZ;

    // An odd number of cache lines spreads long rows over the cache's sets.
    private static long Pad(long values)
    {
        long lines = (values + Grid.Lanes - 1) / Grid.Lanes;
        return (lines < 8 ? lines : lines | 1) * Grid.Lanes;
    }
}
