namespace Temblor.Earth;

/// <summary>What planning needs to know of a model, from a look at every sample and at a spread of columns.</summary>
internal sealed class ModelSummary
{
    private readonly List<Segment[]> _columns = [];
    private readonly List<Material> _gridded = [];

    public ModelSummary(Geology geology)
    {
        Geology = geology;
        foreach (double x in Places(Axis.X))
        {
            foreach (double y in Places(Axis.Y))
                _columns.Add([.. geology.Column(x, y)]);
        }

        _gridded.AddRange(Segments.Select(segment => segment.Material).Where(material => material.Lattice is not null).Distinct());
        SlowestSpeed = Range(Channels.SlowestSpeed).Low;
        FastestSpeed = Range(Channels.FastestSpeed).High;
        (LeastDensity, GreatestDensity) = Range(Channels.Density);
        IsUniform = HasUniformDensity && SlowestSpeed == FastestSpeed;
    }

    public Geology Geology { get; }

    public double SlowestSpeed { get; }

    public double FastestSpeed { get; }

    public double LeastDensity { get; }

    public double GreatestDensity { get; }

    public bool HasUniformDensity => GreatestDensity == LeastDensity;

    public bool IsUniform { get; }

    public IReadOnlyList<Segment[]> Columns => _columns;

    public IReadOnlyList<Material> GriddedMaterials => _gridded;

    public IEnumerable<Segment> Segments => _columns.SelectMany(column => column);

    /// <summary>The least and greatest value of a channel. NaN if it is NaN anywhere.</summary>
    public (double Low, double High) Range(Channel channel)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (Segment segment in Segments.Where(segment => segment.Material.Lattice is null))
        {
            Include(segment.Material.Evaluate(channel, new(0, 0, segment.Top)));
            Include(segment.Material.Evaluate(channel, new(0, 0, segment.Bottom)));
        }

        foreach (Material material in _gridded)
        {
            Index3 shape = material.Lattice!.Shape;
            var values = new double[shape.Z];
            for (int column = 0; column < shape.X * shape.Y; column++)
            {
                material.EvaluateColumn(channel, column / shape.Y, column % shape.Y, 1, values);
                foreach (double value in values)
                    Include(value);
            }
        }

        return (low, high);

        void Include(double value) => (low, high) = (Math.Min(low, value), Math.Max(high, value));
    }

    // Between every two corners, so that no body is missed, and evenly besides.
    private List<double> Places(int axis)
    {
        if (Geology.ShapesVary[axis] == 0)
            return [Geology.Origin[axis]];
        List<double> breaks = Geology.Breaks(axis, Geology.Size.Z / 8);
        int even = Geology.Dimensions == 2 ? 64 : 16;
        return
        [
            .. breaks.Zip(breaks.Skip(1), (a, b) => (a + b) / 2),
            .. Enumerable.Range(0, even + 1).Select(i => Geology.Origin[axis] + Geology.Size[axis] * i / even),
        ];
    }
}
