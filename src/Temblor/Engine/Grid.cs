namespace Temblor.Engine;

/// <summary>How fields continue past the last node of one side.</summary>
internal enum Wall
{
    /// <summary>With zeros: the far end of an absorbing layer.</summary>
    Open,

    /// <summary>As their negative mirror image in the last node: a free surface.</summary>
    Odd,

    /// <summary>As their mirror image in the last node: a rigid wall.</summary>
    Even,

    Periodic,

    /// <summary>Not at all: the free top of a solid, where the scheme has one-sided stencils.</summary>
    Traction,
}

/// <summary>The solver's nodes, absorbing layers included.</summary>
/// <param name="Dimensions">1, 2 or 3.</param>
/// <param name="Shape">Nodes along each axis.</param>
/// <param name="Spacing">Metres between nodes; 1 along an unused axis.</param>
/// <param name="Origin">Where node zero lies.</param>
/// <param name="Interior">The nodes that cover the model.</param>
/// <param name="Walls">For each axis, the low side and then the high one.</param>
internal sealed record Grid(int Dimensions, Index3 Shape, Vec3 Spacing, Vec3 Origin, Box Interior, Wall[] Walls)
{
    /// <summary>
    /// Rows are cut only at multiples of this many cells. It is the widest vector, so the cuts, and with them
    /// the results, are the same at every width.
    /// </summary>
    public const int Lanes = 16;

    public int[] Axes => Axis.Of(Dimensions);

    public Box Nodes => new(default, Shape);

    /// <summary>What kernels sweep: rows run on to a whole vector. Zero coefficients keep the surplus quiet.</summary>
    public Box Swept => Aligned(Nodes);

    public double CellVolume => Spacing.X * Spacing.Y * Spacing.Z;

    public double FinestSpacing => Axes.Min(axis => Spacing[axis]);

    public static Box Aligned(Box box) => box.With(Axis.Z, box.Low.Z / Lanes * Lanes, (box.High.Z + Lanes - 1) / Lanes * Lanes);

    public bool Uses(int axis) => axis == Axis.Z || Dimensions > (axis == Axis.X ? 1 : 2);

    public Wall WallAt(int axis, bool high) => Walls[2 * axis + (high ? 1 : 0)];

    /// <summary>A coordinate in cells from node zero.</summary>
    public double CellsTo(int axis, double coordinate) => (coordinate - Origin[axis]) / Spacing[axis];

    public Vec3 PlaceOf(int x, int y, int z, Index3 stagger = default) => new(
        Origin.X + (x + stagger.X / 2.0) * Spacing.X,
        Origin.Y + (y + stagger.Y / 2.0) * Spacing.Y,
        Origin.Z + (z + stagger.Z / 2.0) * Spacing.Z);

    /// <summary>
    /// The node that an index stands for once walls have mirrored or wrapped it, and the sign that it takes.
    /// The sign is zero past an open side.
    /// </summary>
    /// <param name="axis">The axis along which the index counts.</param>
    /// <param name="index">Any index, inside the grid or not.</param>
    /// <param name="stagger">1 if values lie half a cell after their index.</param>
    /// <param name="parity">-1 for a field that mirrors opposite to pressure, as a normal velocity does.</param>
    public (int Index, int Sign) Fold(int axis, int index, int stagger, int parity)
    {
        int count = Shape[axis], sign = 1;
        if (WallAt(axis, false) == Wall.Periodic)
            return ((index % count + count) % count, 1);
        while (index < 0 || index + stagger > count - 1)
        {
            Wall wall = WallAt(axis, index >= 0);
            if (wall is Wall.Open or Wall.Traction)
                return index == count - 1 ? (index, sign) : (0, 0);
            sign *= wall == Wall.Odd ? -parity : parity;
            index = (index < 0 ? 0 : 2 * (count - 1)) - index - stagger;
        }

        return (index, sign);
    }
}
