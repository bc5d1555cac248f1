namespace Temblor.Earth;

/// <summary>What planning needs to know of a model, from a look at every sample and at a spread of columns.</summary>
internal sealed class ModelSummary
{
    private readonly List<Segment[]> _columns = [];
    private readonly List<Vec3> _tops = [];
    private readonly List<Material> _gridded = [];
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> _least = [];

    public ModelSummary(Geology geology)
    {
        Geology = geology;
        foreach (double x in Places(Axis.X))
        {
            foreach (double y in Places(Axis.Y))
            {
                _tops.Add(new(x, y, geology.Origin.Z));
                _columns.Add([.. geology.Column(x, y)]);
            }
        }

        _gridded.AddRange(Segments.Select(segment => segment.Material).Where(material => material.Lattice is not null).Distinct());
        SlowestSpeed = Range(Channels.SlowestSpeed).Low;
        FastestSpeed = Range(Channels.FastestSpeed).High;
        (LeastDensity, GreatestDensity) = Range(Channels.Density);
        bool acoustic = geology.Model.Properties().All(entry => entry.Parameter is Parameter.Vp or Parameter.Rho);
        (double solid, double fluid) = acoustic ? (1, 1) : Range(Channels.IsFluid);
        (HasFluid, HasSolid) = (fluid == 1, solid == 0);
        IsIsotropic = acoustic || Range(point => Elasticity.IsIsotropic(point) ? 1 : 0).Low == 1;
        IsSkewed = !IsIsotropic && Range(Elasticity.IsSkewed).High == 1;
        CouplesY = IsSkewed && Range(Elasticity.CouplesY).High == 1;
        IsUniform = HasUniformDensity && (acoustic ? SlowestSpeed == FastestSpeed : geology.Model.Properties().All(entry => entry.Property is { Slope: 0 } and not SampleGrid) && !geology.HasShapes);
    }

    public Geology Geology { get; }

    public double SlowestSpeed { get; }

    public double FastestSpeed { get; }

    public double LeastDensity { get; }

    public double GreatestDensity { get; }

    public bool HasUniformDensity => GreatestDensity == LeastDensity;

    public bool IsUniform { get; }

    public bool HasFluid { get; }

    public bool HasSolid { get; }

    /// <summary>Whether a fluid meets a solid.</summary>
    public bool HasSeaFloor => HasFluid && HasSolid;

    public bool IsIsotropic { get; }

    /// <summary>Whether the model is anisotropic about axes other than its own.</summary>
    public bool IsSkewed { get; }

    /// <summary>Whether motion in the x-z plane drives motion along y.</summary>
    public bool CouplesY { get; }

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

    /// <summary>The least value of a channel, remembered under a name.</summary>
    public double Least(string name, Channel channel) => _least.GetOrAdd(name, _ => Range(channel).Low);

    /// <summary>A place where a channel is zero, and the material there.</summary>
    public (Vec3 Place, Material Material)? FindZero(Channel channel)
    {
        foreach ((Vec3 top, Segment[] column) in _tops.Zip(_columns))
        {
            foreach (Segment segment in column.Where(segment => segment.Material.Lattice is null))
            {
                foreach (double z in ((double[])[segment.Top, segment.Bottom]).Where(z => segment.Material.Evaluate(channel, new(0, 0, z)) == 0))
                    return (top with { Z = z }, segment.Material);
            }
        }

        foreach (Material material in _gridded)
        {
            (Index3 shape, Vec3 spacing) = (material.Lattice!.Shape, material.Lattice.Spacing);
            var values = new double[shape.Z];
            for (int column = 0; column < shape.X * shape.Y; column++)
            {
                material.EvaluateColumn(channel, column / shape.Y, column % shape.Y, 1, values);
                if (Array.IndexOf(values, 0) is >= 0 and var z)
                    return (Geology.Origin + new Vec3(column / shape.Y * spacing.X, column % shape.Y * spacing.Y, z * spacing.Z), material);
            }
        }

        return null;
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
