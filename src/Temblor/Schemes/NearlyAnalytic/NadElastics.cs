namespace Temblor.Schemes.NearlyAnalytic;

/// <summary><c>rho u'' = div(C : grad u) + f</c> and its gradient, in any of the three forms.</summary>
internal sealed class NadElastics : INadEquation
{
    private readonly SchemeContext _context;
    private readonly SolidCoefficients _solid;
    private readonly NadOperator _nad;
    private readonly int[] _parts;
    private readonly Field? _friction;
    private readonly Expr _inverseMass = 1;
    private readonly List<(int Unknown, Expr Coefficient, int K, NadStencil Stencil)> _terms = [];

    public NadElastics(SchemeContext context, SolidCoefficients solid, NadOperator nad, NadForm form, double limitingSpeed)
    {
        (_context, _solid, _nad, _parts) = (context, solid, nad, NadStencil.Parts(context.Grid.Dimensions));
        Unknowns = [.. from i in solid.Components
                       from part in _parts
                       select new Unknown($"u{Axis.Name(i)}{(part == NadStencil.Value ? "" : $"_{Axis.Name(part)}")}", Index3.From(axis => axis == part ? 1 : -1))];

        // Displacements are tiny, but the run's gain takes care of that.
        double reference = context.Summary.LeastDensity * Math.Pow(context.Summary.FastestSpeed, 2), scale = Math.Pow(context.TimeStep / context.Unit, 2);
        Field buoyancy = context.Compact("buoyancy", scale * reference, box => [.. solid.Density(box, default).Select(density => 1 / density)]);
        Forces = [.. from force in context.Simulation.Mechanism.Forces(context.Grid.Dimensions)
                     from part in _parts
                     let length = part == NadStencil.Value ? 1 : context.Grid.Spacing[part]
                     select new Force(IndexOf(force.Component, part), buoyancy, _ => force.Size * length * context.Unit * context.Unit / reference, force.Derivative + Index3.Along(part))];

        var smooth = new SmoothCoefficients(context);
        bool corrects = form == NadForm.Corrected && !context.Summary.IsUniform;
        if (form == NadForm.Conservative)
            _inverseMass = buoyancy.Here * AddConservative(reference);
        else
            AddPointwise(smooth, scale, corrects);

        AbsorbingLayer[] seams = [.. context.Layers.Where(layer => layer.Spec.IsOneWay)];
        SmoothProperty modulus = (box, shift) => context.Fluid.Modulus(box, shift), shear = (box, shift) => solid.Constant(28, box, shift);
        if (corrects || seams.Length > 0)
            _friction = smooth.Friction(SmoothCoefficients.Combine(modulus, solid.Density, (k, rho) => k / rho), corrects ? [modulus, shear, solid.Density] : [], seams, limitingSpeed);
    }

    public IReadOnlyList<Unknown> Unknowns { get; }

    public IReadOnlyList<Force> Forces { get; }

    public int UnknownsTogether => _context.Grid.Dimensions < 3 ? _parts.Length : 1;

    public int IndexOf(int component, int part) => Array.IndexOf(_solid.Components, component) * _parts.Length + Array.IndexOf(_parts, part);

    public Expr[] Accelerate(Unknowns field, Region region, StageMemory memory) => [.. Unknowns.Select((unknown, n) => _solid.Movable(unknown.Parity) * _inverseMass * Expr.Sum(
        _terms.Where(term => term.Unknown == n).GroupBy(term => term.Coefficient),
        group => group.Key * Expr.Sum(
            group.GroupBy(term => term.K, term => term.Stencil), stencils => NadStencil.Sum(stencils).Apply((part, offset) => field(IndexOf(stencils.Key, part), offset)))))];

    public IEnumerable<(int Axis, Pass Pass)> Prepare(Unknowns field, Field[] newest, Func<Kernel, StageMemory> memory) => [];

    /// <summary>Each component leaves with the speed that it has when it travels straight at the side.</summary>
    public Field Courant(int unknown, AbsorbingLayer layer)
    {
        int slot = 7 * Voigt.Index(_solid.Components[unknown / _parts.Length], layer.Axis);
        return layer.Courant($"Courant number {slot}", box => [.. _solid.Constant(slot, box, default).Zip(_solid.Density(box, default), (c, rho) => Math.Sqrt(c / rho))]);
    }

    public Expr[] Friction(Unknowns rate) => [.. from i in _solid.Components
                                                 from part in _parts
                                                 select _friction is null ? 0 : _solid.Movable(Unknowns[IndexOf(i, part)].Parity) * _friction.Here
                                                     * _nad.Spurious(part, _context.Grid.Dimensions).Apply((each, offset) => rate(IndexOf(i, each), offset))];

    // Cells above a free top have no stiffness, and its nodes have half the mass. Returns the factor for that.
    private Expr AddConservative(double reference)
    {
        Grid grid = _context.Grid;
        Index3 centre = Index3.From(axis => grid.Uses(axis) ? 1 : 0);
        Dictionary<int, Field> constants = _solid.Constants.ToDictionary(
            slot => slot, slot => _context.Compact($"c{slot}", 1 / reference, box => _solid.Constant(slot, box, centre.Half), centre));
        Dictionary<(int, Index3), Expr> cells = [];
        foreach (ElasticTerm term in NadElasticOperator.Conservative(_solid.Components, grid.Dimensions, _context.Summary.IsSkewed, Vec3.From(_context.Cell), _context.Summary.Geology.Varies))
        {
            cells.TryAdd((term.Constant, term.Cell), constants[term.Constant][term.Cell]);
            _terms.Add((IndexOf(term.I, term.Part), cells[(term.Constant, term.Cell)], term.K, term.Stencil));
        }

        if (grid.WallAt(Axis.Z, false) != Wall.Traction)
            return 1;
        _context.Program.SurfaceWeight = (_, row) => row == 0 ? 0.5 : 1;
        return _context.Program.NewProfile("half cells", Axis.Z, z => z == 0 ? 2 : 1).Here;
    }

    // With A = C / rho and B_j = (d_j C) / rho, the force is A d_j d_l u + B_j d_l u, and the gradient's follows by the product rule.
    private void AddPointwise(SmoothCoefficients smooth, double scale, bool corrects)
    {
        Grid grid = _context.Grid;
        int[] varying = corrects ? [.. grid.Axes.Where(axis => _context.Summary.Geology.Varies[axis] == 1)] : [];
        Dictionary<string, Expr> fields = [];
        foreach ((int i, int j, int k, int l, int own) in SolidCoefficients.Couplings(_solid.Components, grid.Dimensions, _context.Summary.IsSkewed))
        {
            int slot = _solid.Equal(own);
            SmoothProperty constant = (box, shift) => _solid.Constant(slot, box, shift);
            AddTerm($"A{slot}", SmoothCoefficients.Combine(constant, _solid.Density, (c, rho) => c / rho), [], [j, l]);
            if (varying.Contains(j))
                AddTerm($"B{slot}{Axis.Name(j)}", SmoothCoefficients.Combine(SmoothCoefficients.Slope(constant, j), _solid.Density, (c, rho) => c / rho), [j], [l]);

            void AddTerm(string name, SmoothProperty coefficient, int[] differentiated, int[] derivative)
            {
                double weight = 1 / (_context.Cell(j) * _context.Cell(l));
                foreach (int part in _parts)
                {
                    _terms.Add((IndexOf(i, part), Named(name, coefficient, differentiated), k, weight * _nad.OfPart(part, derivative)));
                    if (varying.Contains(part))
                        _terms.Add((IndexOf(i, part), Named($"{name}_{Axis.Name(part)}", SmoothCoefficients.Slope(coefficient, part), [.. differentiated, part]), k, weight * _nad.Derivative(derivative)));
                }
            }
        }

        Expr Named(string name, SmoothProperty property, int[] differentiated) =>
            fields.TryGetValue(name, out Expr? known) ? known : fields[name] = smooth.Add(name, scale, property, differentiated).Here;
    }
}
