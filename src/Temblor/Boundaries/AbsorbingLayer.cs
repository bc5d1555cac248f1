namespace Temblor.Boundaries;

/// <summary>An absorbing side in a program: where it lies, how it damps, and the memory that it alone needs.</summary>
internal sealed class AbsorbingLayer(LayerSpec spec, SchemeContext context)
{
    private readonly Dictionary<string, Field> _fields = [];
    private double _speed;

    public LayerSpec Spec => spec;

    public int Axis => spec.Side.Axis;

    public BoundaryType Type => spec.Type;

    public SchemeContext Context => context;

    /// <summary>The last undamped node.</summary>
    public int Rim => spec.Side.IsHigh ? Grid.Shape[Axis] - 1 - spec.Cells : spec.Cells;

    /// <summary>The greatest speed along this side. It is found when coefficients are loaded, not when planning.</summary>
    public double Speed => _speed > 0 ? _speed : _speed = context.Sampler.Distinct(Grid.Nodes.With(Axis, Rim, Rim + 1)).Bundles()
        .Max(box => Math.Min(context.Summary.FastestSpeed, Spans.Peak(context.Sampler.Sample(Channels.FastestSpeed, box))));

    /// <summary>
    /// The frequency shift in 1/s. It stops static fields from drifting, but waves slower than it are not absorbed,
    /// so it is kept far below the band. A fluid on a solid has very slow modes that grow unless it is higher.
    /// </summary>
    public double Shift => (context.Summary.HasSeaFloor ? 0.4 : 0.04) * Math.PI * context.PeakFrequency;

    private Grid Grid => context.Grid;

    /// <summary>The layer from its rim outwards, with some nodes of the interior, in whole vectors.</summary>
    public Box Box(int margin = 0)
    {
        Box box = spec.Side.IsHigh ? Grid.Nodes.With(Axis, Rim - margin, Grid.Shape[Axis]) : Grid.Nodes.With(Axis, 0, Rim + 1 + margin);
        return Grid.Aligned(box.Intersect(Grid.Nodes));
    }

    /// <summary>How many cells into the layer a node lies; negative in the interior.</summary>
    public double Depth(int index, int stagger = 0) => spec.Side.Outward * (index + stagger / 2.0 - Rim);

    /// <summary>The damping in 1/s at a depth in cells.</summary>
    public double Damping(double depth) => depth <= 0 ? 0 : (spec.Damping ?? spec.Strength * Speed / Grid.Spacing[Axis])
        * (spec.IsTapered ? 1 - double.CosPi(depth / spec.Cells / 2) : Math.Pow(depth / spec.Cells, spec.Power)); // Zhang and others 2018, equation 4

    /// <summary>1 from some depth outwards, and 0 before it. It tells apart the lanes of a vector that straddles the rim.</summary>
    public Expr From(int depth) => Profile($"from {depth}", 0, at => at >= depth ? 1 : 0).Here;

    /// <summary>A coefficient that depends on the depth into the layer. Each name is made once.</summary>
    public Field Profile(string name, int stagger, Func<double, double> ofDepth) =>
        Named($"{name} {stagger}", full => context.Program.NewProfile(full, Axis, index => ofDepth(Depth(index, stagger))));

    /// <summary>A field that covers only this layer. Each name is made once.</summary>
    public Field Memory(string name, int margin = 0, FieldRole role = FieldRole.State, Index3 stagger = default, Index3? parity = null) =>
        Named(name, full => context.Program.NewField(full, role, Box(margin).Intersect(Grid.Nodes), stagger, parity));

    /// <summary>The Courant number across this side, on the layer and one node before it.</summary>
    public Field Courant(string name, Func<Box, double[]> speed) =>
        Named(name, full => context.Coefficient(full, context.TimeStep / Grid.Spacing[Axis], speed, extent: Box(1).Intersect(Grid.Nodes)));

    private Field Named(string name, Func<string, Field> create) =>
        _fields.TryGetValue(name, out Field? field) ? field : _fields[name] = create($"{spec.Side.Name} {name}");
}
