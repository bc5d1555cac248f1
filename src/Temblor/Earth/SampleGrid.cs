namespace Temblor.Earth;

internal sealed class SampleGrid : Distribution
{
    private readonly ReadOnlyMemory<float> _values;
    private readonly ColumnCache? _columns;

    public SampleGrid(ReadOnlyMemory<float> values, IReadOnlyList<int> shape, IReadOnlyList<double> spacing, Interpolation interpolation)
        : this((ColumnCache?)null, shape, spacing, interpolation)
    {
        _values = (double)Shape.X * Shape.Y * Shape.Z == values.Length
            ? values
            : throw new ArgumentException($"The shape needs {(double)Shape.X * Shape.Y * Shape.Z} values, but there are {values.Length}.", nameof(values));
    }

    public SampleGrid(ColumnCache? columns, IReadOnlyList<int> shape, IReadOnlyList<double> spacing, Interpolation interpolation)
        : base(0, 0)
    {
        if (shape.Count is < 1 or > 3 || shape.Any(count => count < 1))
            throw new ArgumentException("The shape needs one to three positive counts.", nameof(shape));
        if ((spacing.Count != 1 && spacing.Count != shape.Count) || spacing.Any(step => !(step > 0 && double.IsFinite(step))))
            throw new ArgumentException("The spacing needs one positive value, or one for each axis.", nameof(spacing));
        Vec3 counts = Vec3.Of([.. shape.Select(count => (double)count)], 1);
        (_columns, Dimensions, Interpolation) = (columns, shape.Count, interpolation);
        Shape = Index3.From(axis => (int)counts[axis]);
        Spacing = spacing.Count == 1 ? Vec3.All(spacing[0]) : Vec3.Of(spacing, 1);
    }

    /// <summary>The memory that its samples take.</summary>
    public long Bytes => 4L * _values.Length;

    public int Dimensions { get; }

    public Index3 Shape { get; }

    public Vec3 Spacing { get; }

    public Interpolation Interpolation { get; }

    /// <summary>A channel is not linear where its property is, so a linear property is first made this many times finer.</summary>
    public int Refinement => Interpolation != Interpolation.Linear ? 1 : Dimensions < 3 ? 8 : 2;

    public Vec3 Extent => Vec3.From(axis => (Shape[axis] - 1) * Spacing[axis]);

    public ReadOnlySpan<float> Column(int x, int y) => _columns is not null ? _columns[x * Shape.Y + y] : _values.Span.Slice((x * Shape.Y + y) * Shape.Z, Shape.Z);

    /// <summary>The value at an offset from the first sample: nearest if so declared, otherwise linear.</summary>
    public double At(Vec3 offset)
    {
        (int x, double partX) = Locate(Axis.X, offset.X);
        (int y, double partY) = Locate(Axis.Y, offset.Y);
        (int z, double partZ) = Locate(Axis.Z, offset.Z);
        return partX == 0 ? InPlane(x) : double.Lerp(InPlane(x), InPlane(x + 1), partX);

        double InPlane(int i) => partY == 0 ? InColumn(Column(i, y)) : double.Lerp(InColumn(Column(i, y)), InColumn(Column(i, y + 1)), partY);
        double InColumn(ReadOnlySpan<float> column) => partZ == 0 ? column[z] : double.Lerp(column[z], column[z + 1], partZ);
    }

    private (int Index, double Part) Locate(int axis, double offset)
    {
        double cells = Math.Clamp(offset / Spacing[axis], 0, Shape[axis] - 1);
        return Interpolation == Interpolation.Nearest ? ((int)(cells + 0.5), 0) : ((int)cells, cells - (int)cells);
    }
}
