namespace Temblor.Earth;

/// <summary>The properties in force in one part of a model, once layers and bodies have been laid over each other.</summary>
internal sealed class Material
{
    /// <summary>The density of a model that gives none.</summary>
    public static readonly Distribution AcousticDensity = 1000;

    private readonly int[] _given = [(int)Parameter.Rho];
    private readonly Distribution?[] _properties = new Distribution?[Parameters.Count];
    private readonly double[] _tops = new double[Parameters.Count];
    private readonly Dictionary<Medium, Material> _overlaid = new(ReferenceEqualityComparer.Instance);
    private readonly Vec3 _origin;

    /// <summary>What lies behind everything: the defaults.</summary>
    public Material(Vec3 origin)
    {
        _origin = origin;
        _properties[(int)Parameter.Rho] = AcousticDensity;
    }

    private Material(Material behind, Medium medium, double top)
    {
        _origin = behind._origin;
        Parameter? way = Parameters.All.Where(parameter => medium[parameter] is not null).Max(parameter => parameter.Way());
        for (int i = 0; i < _properties.Length; i++)
        {
            bool hidden = way is not null && ((Parameter)i).Way() is { } other && other != way;
            (_properties[i], _tops[i]) = medium[(Parameter)i] is { } own ? (own, top) : (hidden ? null : behind._properties[i], behind._tops[i]);
            if (_properties[i] is SampleGrid grid && (Lattice is null || grid.Shape.Product > Lattice.Shape.Product))
                Lattice = grid;
        }

        _given = [.. Enumerable.Range(0, _properties.Length).Where(i => _properties[i] is not null)];
    }

    /// <summary>The finest gridded property, on whose samples the others are evaluated; null if there is none.</summary>
    public SampleGrid? Lattice { get; }

    public Distribution? this[Parameter parameter] => _properties[(int)parameter];

    /// <summary>This material with another's properties on top. The same overlay always gives the same object.</summary>
    public Material Under(Medium medium, Func<double> top)
    {
        lock (_overlaid)
            return _overlaid.TryGetValue(medium, out Material? known) ? known : _overlaid[medium] = new Material(this, medium, top());
    }

    public double Evaluate(Channel channel, Vec3 place)
    {
        Span<double> point = stackalloc double[Parameters.Count];
        point.Fill(double.NaN);
        foreach (int i in _given)
            point[i] = Value(i, place);
        return channel(point);
    }

    /// <summary>A channel down one column of <see cref="Lattice"/>, or of that lattice made <paramref name="refine"/> times finer.</summary>
    public void EvaluateColumn(Channel channel, int x, int y, int refine, Span<double> values)
    {
        Vec3 spacing = 1.0 / refine * Lattice!.Spacing, top = _origin + new Vec3(x * spacing.X, y * spacing.Y, 0);
        Span<double> point = stackalloc double[Parameters.Count];
        Span<int> varying = stackalloc int[Parameters.Count];
        int count = 0;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Value(i, top);
            if (_properties[i] is SampleGrid or { Slope: not 0 })
                varying[count++] = i;
        }

        for (int z = 0; z < values.Length; z++)
        {
            foreach (int i in varying[..count])
            {
                point[i] = refine == 1 && _properties[i] is SampleGrid grid && grid.Shape == Lattice.Shape && grid.Spacing == spacing
                    ? grid.Column(x, y)[z]
                    : Value(i, top with { Z = top.Z + z * spacing.Z });
            }

            values[z] = channel(point);
        }
    }

    // A gradient holds its top value above its own top, where only the filter's tail looks.
    private double Value(int parameter, Vec3 place) => _properties[parameter] switch
    {
        null => double.NaN,
        SampleGrid grid => grid.At(place - _origin),
        var linear => linear.Top + linear.Slope * Math.Max(0, place.Z - _tops[parameter]),
    };
}
