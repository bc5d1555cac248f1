namespace Temblor.Schemes;

/// <summary>What a scheme is given to build its program from.</summary>
internal sealed class SchemeContext
{
    private readonly Expr?[] _offWalls = new Expr?[3];

    public SchemeContext(Simulation simulation, ModelSummary summary, Discretisation plan, double peakFrequency)
    {
        (Simulation, Summary, TimeStep, SpeedCap, PeakFrequency) = (simulation, summary, plan.TimeStep, plan.SpeedCap, peakFrequency);
        Program = new StepProgram(plan.Grid, simulation.Solver.Precision == Precision.Double);
        Sampler = new ModelSampler(summary.Geology, plan.Grid);
        Layers = [.. plan.Layers.Select(spec => new AbsorbingLayer(spec, this))];
    }

    public Simulation Simulation { get; }

    public ModelSummary Summary { get; }

    public StepProgram Program { get; }

    public ModelSampler Sampler { get; }

    public IReadOnlyList<AbsorbingLayer> Layers { get; private set; }

    public double TimeStep { get; }

    public double SpeedCap { get; }

    public double PeakFrequency { get; }

    public Grid Grid => Program.Grid;

    /// <summary>Kernels measure length in this unit, so that their weights and coefficients are near 1.</summary>
    public double Unit => Grid.Spacing.Z;

    public AcousticMedium Fluid => new(Sampler, Summary, SpeedCap);

    /// <summary>A context for a second wavefield in the same program, whose layers have memories of their own.</summary>
    public SchemeContext WithOwnLayers()
    {
        var twin = (SchemeContext)MemberwiseClone();
        twin.Layers = [.. Layers.Select(layer => new AbsorbingLayer(layer.Spec, twin))];
        return twin;
    }

    /// <summary>The spacing along an axis in kernel units.</summary>
    public double Cell(int axis) => Grid.Spacing[axis] / Unit;

    public double DensityAt(Vec3 place) => Summary.HasUniformDensity ? Summary.LeastDensity : Summary.Geology.At(Channels.Density, place);

    /// <summary>A coefficient field that holds a multiple of a property.</summary>
    public Field Coefficient(string name, double factor, Func<Box, double[]> property, Index3 stagger = default, Box? extent = null)
    {
        Field field = Program.NewField(name, FieldRole.Coefficient, extent, stagger);
        Program.MediumLoaders.Add((store, rows) =>
        {
            if (rows.Intersect(field.Extent) is { IsEmpty: false } box)
                Load(store, field, box, factor, property(box));
        });
        return field;
    }

    /// <summary>The same, with one value for the whole of each axis along which the model does not change.</summary>
    public Field Compact(string name, double factor, Func<Box, double[]> property, Index3 stagger = default)
    {
        Field field = Program.NewCoefficient(name, Summary.Geology.Varies, stagger);
        Program.MediumLoaders.Add((store, rows) =>
        {
            if (rows.Intersect(Sampler.Distinct(store.Held)) is { IsEmpty: false } box)
                Load(store, field, box, factor, property(box));
        });
        return field;
    }

    /// <summary>Zero on the rigid walls across an axis, and 1 elsewhere.</summary>
    public Expr OffRigidWalls(int axis) => _offWalls[axis] ??= Grid.WallAt(axis, false) != Wall.Even && Grid.WallAt(axis, true) != Wall.Even ? 1
        : Program.NewProfile("off the walls", axis, i => (i == 0 || i == Grid.Shape[axis] - 1) && Grid.WallAt(axis, i > 0) == Wall.Even ? 0 : 1).Here;

    /// <summary>Stores a multiple of some values, which it overwrites, in a box of a coefficient field.</summary>
    public static void Load(FieldStore store, Field field, Box box, double factor, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] *= factor;
        store.Write(field, box, values);
    }

    /// <summary>Gives a field its values before the first step.</summary>
    public void StartFrom(Field field, Func<Vec3, double> value) => Program.StartingValues.Add((field, value));

    /// <summary>Gives a field a multiple of the initial pressure, plus one of its change over a step.</summary>
    public void StartFrom(Field field, double pressure, double change) => StartFrom(field, place =>
        pressure * Simulation.Initial!.Pressure(new(place, Grid.Dimensions)) + change * TimeStep * Simulation.Initial.Rate(new(place, Grid.Dimensions)));

    /// <summary>Adds one pass for each region of the grid to a stage. Some rows at the top can have regions of their own.</summary>
    public Stage Sweep(Stage stage, Action<Kernel, Region> write, Func<AbsorbingLayer, int>? margin = null, int topRows = 0, Func<AbsorbingLayer, bool>? matters = null)
    {
        Box top = Grid.Aligned(Grid.Nodes.With(Axis.Z, 0, Math.Min(topRows, Grid.Shape.Z)));
        IEnumerable<Box> parts = ((Box[])[top, Grid.Swept.With(Axis.Z, top.High.Z, Grid.Swept.High.Z)]).Where(part => !part.IsEmpty);
        foreach (Region region in parts.SelectMany(part => Region.Partition(part, Layers.Where(matters ?? (_ => true)), margin ?? (_ => 0))))
        {
            Kernel kernel = Program.NewKernel();
            write(kernel, region);
            stage.Passes.Add(new Pass(region.Box, kernel));
        }

        return stage;
    }

    /// <summary>Makes the recorded quantities readable from a pressure, by <c>rho dv/dt = -grad p</c>.</summary>
    public void ObservePressure(IReadOnlyList<Field> levels)
    {
        foreach (Quantity quantity in Simulation.Quantities)
        {
            Program.Observables[quantity] = quantity == Quantity.P
                ? new([new Term(levels, _ => 1)])
                : new([new Term(levels, place => -1 / DensityAt(place), Index3.Along(quantity.Component()))], quantity.IsVelocity() ? 1 : 2);
        }
    }
}
