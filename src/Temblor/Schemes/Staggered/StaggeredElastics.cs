namespace Temblor.Schemes.Staggered;

/// <summary>The velocity-stress equations (Virieux 1986), with the velocities half a step behind.</summary>
internal sealed class StaggeredElastics
{
    private readonly SchemeContext _context;
    private readonly double[] _weights;
    private readonly ElasticLattice _lattice;
    private readonly ElasticCoefficients _coefficients;
    private readonly SurfaceClosure? _surface;
    private readonly Dictionary<(int Component, Index3 Place), Field> _velocities = [], _stresses = [];
    private readonly Dictionary<(bool IsForce, int Stagger, int Offset), Field> _surfaceWeights = [];

    // Velocities are stored times a typical impedance, which makes them as large as the stresses.
    private readonly double _impedance;

    public StaggeredElastics(SchemeContext context, double[] weights)
    {
        (_context, _weights, _lattice) = (context, weights, new ElasticLattice(context.Simulation, context.Summary));
        _impedance = context.Summary.LeastDensity * context.Summary.SlowestSpeed;
        _coefficients = new ElasticCoefficients(context, _lattice, _impedance);
        if (context.Grid.WallAt(Axis.Z, false) == Wall.Traction)
            context.Program.SurfaceWeight = (_surface = new SurfaceClosure(weights, 2 * Math.PI * context.PeakFrequency * context.Unit / context.Summary.SlowestSpeed)).Weight;

        // At a free side the tractions mirror oddly and the velocities evenly; at a rigid one, the other way round.
        foreach (Index3 copy in _lattice.Copies)
        {
            foreach (int i in _lattice.Components)
                Add(_velocities, i, $"v{Axis.Name(i)}", _lattice.VelocityPlace(i, copy), new(-1, -1, -1));
            foreach (int n in _lattice.Stresses)
                Add(_stresses, n, $"s{Voigt.Name(n)}", _lattice.StressPlace(n, copy), Index3.One);
        }

        void Add(Dictionary<(int, Index3), Field> fields, int component, string name, Index3 place, Index3 parity) =>
            fields[(component, place)] = context.Program.NewField($"{name} {place.X}{place.Y}{place.Z}", FieldRole.State, stagger: place, parity: parity);
    }

    /// <summary>The modulus that limits the step at each node: along an axis, or along a diagonal with the stiffest shear nearby.</summary>
    public static double[] LimitingModulus(ElasticMedium medium, AcousticMedium fastest, Grid grid, Box box)
    {
        double[]?[] c = medium.Stiffness(box, default, [0, 1, 2]);
        double[] modulus = fastest.Modulus(box);
        Index3 place = Index3.From(axis => axis != Axis.Y && grid.Uses(axis) ? 1 : 0);
        Box wider = new(box.Low - place, box.High);
        double[] between = medium.Stiffness(wider, place.Half, [4])[28]!;
        return Spans.Tabulate(modulus.Length, i =>
        {
            Index3 node = box.NodeAt(i);
            int at = wider.IndexOf(node.X, node.Y, node.Z);
            double along = Math.Max(c[0]![i], Math.Max(c[7]![i], c[14]![i])), diagonal = (c[0]![i] + c[14]![i]) / 4 + c[2]![i] / 2 + Math.Max(between[at], between[at - 1]);
            return Math.Max(modulus[i], Math.Max(along, diagonal));
        });
    }

    public void Build()
    {
        // rho dv_i/dt = d sigma_ij / dx_j
        Stage push = new(), strain = new();
        foreach (Field[] group in Groups(_velocities.Values))
        {
            Sweep(push, (kernel, region) =>
            {
                foreach (((int i, Index3 place), Field velocity) in _velocities.Where(entry => group.Contains(entry.Value)))
                {
                    Expr force = Expr.Sum(_context.Grid.Axes, axis => Slope(kernel, region, _stresses[(Voigt.Index(i, axis), ElasticLattice.Flip(place, axis))], axis, isForce: true));
                    kernel.Set(velocity, region.Kept(place) * (velocity.Here + _coefficients.Buoyancy(place).Here * force));
                }
            });
        }

        // d sigma / dt = C : grad v
        Dictionary<Index3, Func<int, Func<int, Expr>, Expr>> laws = _lattice.StressPlaces.ToDictionary(place => place, _coefficients.Hooke);
        foreach (Field[] group in Groups(_stresses.Values))
        {
            Sweep(strain, (kernel, region) =>
            {
                foreach (Index3 place in group.Select(field => field.Stagger).Distinct())
                {
                    Dictionary<int, Expr> rates = _lattice.At(place, _lattice.Strains).ToDictionary(n => n, n => Expr.Sum(
                        _lattice.Gradients(n), term => Slope(kernel, region, _velocities[(term.Component, ElasticLattice.Flip(place, term.Axis))], term.Axis, isForce: false)));
                    foreach (int n in _lattice.At(place, _lattice.Stresses))
                        kernel.Set(_stresses[(n, place)], region.Kept(place) * (_stresses[(n, place)].Here + laws[place](n, other => rates[other])));
                }
            });
        }

        AddSource(push, strain);
        _context.Program.Cycle.Add([push, strain]);
        _context.Program.Watched.AddRange(_velocities.Values.Concat(_stresses.Values));
        foreach (Quantity quantity in _context.Simulation.Quantities)
            _context.Program.Observables[quantity] = Observe(quantity);
    }

    // One kernel for all the fields of a plain 2D grid; otherwise one for each place, which keeps its pointers in registers.
    private IEnumerable<Field[]> Groups(IEnumerable<Field> fields) =>
        fields.GroupBy(field => _context.Grid.Dimensions < 3 && _lattice.Copies.Length == 1 ? default : field.Stagger).Select(group => group.ToArray());

    private void Sweep(Stage stage, Action<Kernel, Region> write) => _context.Sweep(stage, write, topRows: _surface?.Rows ?? 0);

    private Expr Slope(Kernel kernel, Region region, Field field, int axis, bool isForce)
    {
        int stagger = field.Stagger[axis];
        Expr derivative = Stencils.Staggered(field, axis, _weights, _context.Cell(axis));
        if (axis == Axis.Z && _surface is { } surface && region.Box.Low.Z < surface.Rows)
        {
            derivative = Expr.Sum(Enumerable.Range(1 - surface.Rows, 2 * surface.Rows - 1), offset =>
            {
                if (!_surfaceWeights.TryGetValue((isForce, stagger, offset), out Field? weight))
                {
                    _surfaceWeights[(isForce, stagger, offset)] = weight = _context.Program.NewProfile(
                        "surface weight", Axis.Z, z => isForce ? surface.Force(stagger, z + offset, z) : surface.Strain(1 - stagger, z, z + offset));
                }

                return weight.Here * field[Axis.Z, offset];
            });
        }

        return region.Stretch(kernel, field.Name, axis, 1 - stagger, derivative);
    }

    // Every copy of the grid is a whole solution, so each takes the whole source, and readings are their mean.
    private void AddSource(Stage push, Stage strain)
    {
        Mechanism mechanism = _context.Simulation.Mechanism;
        Func<ISourceSignal, double[]> plain = signal => signal.At(0), summed = signal => Spans.RunningSum(signal.At(0));
        foreach ((int component, Index3 derivative, double size) in mechanism.Forces(_context.Grid.Dimensions))
        {
            foreach (Field velocity in Copies(_velocities, component))
                push.Inlets.Add(new Inlet(velocity, _coefficients.Buoyancy(velocity.Stagger), _ => size * _context.Unit, plain, derivative));
        }

        foreach (Field stress in mechanism == Mechanism.Pressure ? Axis.Of(3).SelectMany(n => Copies(_stresses, n)) : [])
        {
            Field? belowTop = _surface is null || stress.Stagger.Z == 1 ? null : _context.Program.NewProfile("below the top", Axis.Z, z => z > 0 ? 1 : 0);
            strain.Inlets.Add(new Inlet(stress, belowTop, place => -Math.Pow(_context.TimeStep * _context.Summary.Geology.At(Channels.FastestSpeed, place), 2), summed));
        }
    }

    private Observable Observe(Quantity quantity)
    {
        double share = 1.0 / _lattice.Copies.Length;
        return quantity == Quantity.P
            ? new([.. Axis.Of(3).SelectMany(n => Copies(_stresses, n)).Select(stress => new Term([stress], _ => -share / 3))])
            : new(
                [.. from term in ElasticProblem.Reading(quantity, _context.Grid.Dimensions)
                    from velocity in Copies(_velocities, term.Component)
                    select new Term([velocity], _ => term.Sign * share / _impedance, term.Derivative)],
                quantity.IsDisplacement() ? 1 : 0,
                Lag: 0.5);
    }

    private static IEnumerable<Field> Copies(Dictionary<(int Component, Index3 Place), Field> fields, int component) =>
        fields.Where(entry => entry.Key.Component == component).Select(entry => entry.Value);
}
