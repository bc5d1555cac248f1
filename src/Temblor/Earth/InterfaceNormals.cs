namespace Temblor.Earth;

/// <summary>
/// The direction in which a filtered property changes around each node of a box. Squared differences are summed
/// over a few nodes, since the filter's ripples have crests at which the gradient itself says nothing.
/// </summary>
internal sealed class InterfaceNormals
{
    private const int Reach = 2;
    private readonly Grid _grid;
    private readonly Box _box, _wider;
    private readonly double[] _values;

    public InterfaceNormals(Grid grid, Box box, Func<Box, double[]> property)
    {
        (_grid, _box) = (grid, box);
        _wider = box.Grow(Index3.From(axis => grid.Uses(axis) ? Reach : 0));
        _values = property(_wider);
    }

    public double ValueAt(int node) => _values[Widen(node)];

    /// <summary>The square of the normal's component along an axis. Where nothing changes the normal is vertical.</summary>
    public double Share(int axis, int node)
    {
        int at = Widen(node);
        double own = 0, all = 0;
        foreach (int other in _grid.Axes)
        {
            double change = Change(other, at);
            all += change;
            own += other == axis ? change : 0;
        }

        return all > 0 ? own / all : axis == Axis.Z ? 1 : 0;
    }

    private double Change(int axis, int at)
    {
        int stride = _wider.Stride(axis);
        double sum = 0;
        for (int k = -Reach; k < Reach; k++)
        {
            double slope = (_values[at + (k + 1) * stride] - _values[at + k * stride]) / _grid.Spacing[axis];
            sum += slope * slope;
        }

        return sum;
    }

    private int Widen(int node)
    {
        Index3 size = _box.Size;
        (int row, int z) = Math.DivRem(node, size.Z);
        (int x, int y) = Math.DivRem(row, size.Y);
        return _wider.IndexOf(_box.Low.X + x, _box.Low.Y + y, _box.Low.Z + z);
    }
}
