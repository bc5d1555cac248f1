namespace Temblor.Engine;

/// <summary>
/// Everything that a scheme tells the engine: its fields, the stages of a time step, and how to read results.
/// Halos, the order in which blocks may run and the memory needed all follow from the kernels' formulas.
/// </summary>
internal sealed class StepProgram(Grid grid, bool isDouble)
{
    private readonly List<Field> _fields = [];
    private FieldLayout[]? _layouts;

    public Grid Grid { get; } = grid;

    /// <summary>The rows that this process answers for: all of them, unless it has one part of a shot.</summary>
    public Box Owned { get; private set; } = grid.Nodes;

    /// <summary>The rows that it has memory for.</summary>
    public Box Held { get; private set; } = grid.Nodes;

    public bool IsDouble => isDouble;

    public int ValueBytes => isDouble ? sizeof(double) : sizeof(float);

    public IReadOnlyList<Field> Fields => _fields;

    /// <summary>The stages of successive steps, in a cycle. Leapfrog has two, as its time levels change places.</summary>
    public List<List<Stage>> Cycle { get; } = [];

    /// <summary>Fields that are not zero at the start, with their values at a place.</summary>
    public List<(Field Field, Func<Vec3, double> Value)> StartingValues { get; } = [];

    /// <summary>Stages that run once, after those values are set.</summary>
    public List<Stage> Start { get; } = [];

    /// <summary>Each fills its coefficient fields for a bundle of rows.</summary>
    public List<Action<FieldStore, Box>> MediumLoaders { get; } = [];

    /// <summary>Each fills a small coefficient field whole.</summary>
    public List<Action<FieldStore>> ProfileLoaders { get; } = [];

    public Dictionary<Quantity, Observable> Observables { get; } = [];

    /// <summary>The fields to watch for a blow-up.</summary>
    public List<Field> Watched { get; } = [];

    /// <summary>The share of a cell that a node stands for, by its stagger and its row under a <see cref="Wall.Traction"/> top.</summary>
    public Func<int, int, double> SurfaceWeight { get; set; } = (_, _) => 1;

    /// <summary>The same program, on some planes of x and some ghosts on each side of them.</summary>
    public StepProgram Part(int from, int to, int ghosts)
    {
        var part = (StepProgram)MemberwiseClone();
        (part._layouts, part.Owned) = (null, Grid.Nodes.With(Axis.X, from, to));
        part.Held = part.Owned.Grow(Index3.Along(Axis.X, ghosts)).Intersect(Grid.Nodes);
        return part;
    }

    public Kernel NewKernel() => new(isDouble);

    public Field NewField(string name, FieldRole role, Box? extent = null, Index3 stagger = default, Index3? parity = null) =>
        Add(new Field(_fields.Count, name, role, extent ?? Grid.Nodes) { Stagger = stagger, Parity = parity ?? Index3.One });

    public Field NewCoefficient(string name, Index3 varies, Index3 stagger = default) =>
        Add(new Field(_fields.Count, name, FieldRole.Coefficient, Grid.Nodes) { Varies = varies, Stagger = stagger });

    /// <summary>A coefficient that changes along one axis only.</summary>
    public Field NewProfile(string name, int axis, Func<int, double> value)
    {
        Field field = NewCoefficient(name, Index3.Along(axis));
        var line = new Box(default, Index3.One.With(axis, Grid.Shape[axis]));
        ProfileLoaders.Add(store => store.Write(field, line, Spans.Tabulate(Grid.Shape[axis], value)));
        return field;
    }

    /// <summary>A field's layout. The first call fixes them all, so it must come after the last stage is added.</summary>
    public FieldLayout Layout(Field field) => (_layouts ??= LayOut())[field.Id];

    private Field Add(Field field)
    {
        _fields.Add(field);
        return field;
    }

    private FieldLayout[] LayOut()
    {
        var halos = new Index3[_fields.Count];
        foreach (Pass pass in Cycle.SelectMany(step => step).Concat(Start).SelectMany(stage => stage.Passes))
        {
            foreach ((Field field, Index3 reach) in pass.Kernel.Reads())
            {
                Box read = pass.Box.Grow(reach), held = Grid.Aligned(field.Extent);
                Index3 beyond = Index3.Max(held.Low - read.Low, read.High - held.High);
                halos[field.Id] = Index3.Max(halos[field.Id], Index3.Max(beyond, reach));
            }
        }

        return [.. _fields.Select(field => new FieldLayout(field, Index3.From(axis => field.Varies[axis] * halos[field.Id][axis]), Held))];
    }
}
