namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// The acoustic equation <c>p'' = C laplacian p + D . grad p</c>, with <c>C = K / rho</c> and <c>D = K grad(1 / rho)</c>,
/// and its derivatives for the gradient. The published form keeps only the terms of a uniform medium.
/// </summary>
internal sealed class NadAcoustics : INadEquation
{
    private readonly SchemeContext _context;
    private readonly NadOperator _nad;
    private readonly int[] _parts;
    private readonly Field _speed;
    private readonly Field? _friction;
    private readonly Field?[] _speedSlope = new Field?[3], _drift = new Field?[3];
    private readonly Dictionary<(int Axis, int Along), Field> _driftSlope = [];
    private readonly List<Force> _forces = [];

    public NadAcoustics(SchemeContext context, NadOperator nad, NadForm form, double limitingSpeed)
    {
        (_context, _nad, _parts) = (context, nad, NadStencil.Parts(context.Grid.Dimensions));
        Unknowns = [.. _parts.Select(part => part == NadStencil.Value ? new Unknown("p", Index3.One) : new Unknown($"p_{Axis.Name(part)}", Index3.One.With(part, -1)))];

        var coefficients = new SmoothCoefficients(context);
        double scale = Math.Pow(context.TimeStep / context.Unit, 2);
        int[] varying = form == NadForm.Published || context.Summary.IsUniform ? [] : [.. context.Grid.Axes.Where(axis => context.Summary.Geology.Varies[axis] == 1)];
        bool drifts = varying.Length > 0 && !context.Summary.HasUniformDensity;
        SmoothProperty modulus = (box, shift) => context.Fluid.Modulus(box, shift), density = (box, shift) => context.Fluid.Density(box, shift);
        SmoothProperty speed = SmoothCoefficients.Combine(modulus, density, (k, rho) => k / rho);
        _speed = coefficients.Add("C", scale, speed);
        AbsorbingLayer[] seams = [.. context.Layers.Where(layer => layer.Type is BoundaryType.MatchedPml or BoundaryType.OneWay)];
        _friction = varying.Length + seams.Length > 0 ? coefficients.Friction(speed, varying.Length > 0 ? [modulus, density] : [], seams, limitingSpeed) : null;

        // Beside a strong contrast the filter's overshoot makes slopes that no grid could follow, and that feed growth.
        double Limited(double slope, double here) => Math.CopySign(Math.Min(Math.Abs(slope), 0.6 * Math.Min(here, Math.Pow(context.Summary.FastestSpeed, 2))), slope);
        foreach (int axis in varying)
            _speedSlope[axis] = coefficients.Add($"C_{Axis.Name(axis)}", scale, SmoothCoefficients.Combine(SmoothCoefficients.Slope(speed, axis), speed, Limited), axis);
        foreach (int axis in drifts ? varying : [])
        {
            // K grad(1 / rho) = -C grad(ln rho)
            SmoothProperty logarithm = SmoothCoefficients.Combine(density, density, (rho, _) => Math.Log(rho));
            SmoothProperty drift = SmoothCoefficients.Combine(speed, SmoothCoefficients.Slope(logarithm, axis), (c, slope) => -c * slope);
            double perCell = scale / Math.Pow(context.Cell(axis), 2);
            _drift[axis] = coefficients.Add($"D{Axis.Name(axis)}", perCell, drift, axis);
            foreach (int along in varying)
                _driftSlope[(axis, along)] = coefficients.Add($"D{Axis.Name(axis)}_{Axis.Name(along)}", perCell, SmoothCoefficients.Slope(drift, along), axis, along);
        }

        // The source is K delta / rho(source), and the gradient's equations get its derivative.
        Field strength = drifts ? coefficients.Add("K", scale / context.Summary.LeastDensity, modulus) : _speed;
        double Scale(Vec3 place) => context.Unit * context.Unit * (drifts ? context.Summary.LeastDensity / context.DensityAt(place) : 1);
        _forces.Add(new Force(0, strength, Scale));
        foreach (int axis in context.Grid.Axes)
        {
            int unknown = Array.IndexOf(_parts, axis);
            _forces.Add(new Force(unknown, strength, place => Scale(place) * context.Grid.Spacing[axis], Index3.Along(axis)));
            if (varying.Contains(axis))
                _forces.Add(new Force(unknown, drifts ? coefficients.Add($"K_{Axis.Name(axis)}", scale / context.Summary.LeastDensity, SmoothCoefficients.Slope(modulus, axis), axis) : _speedSlope[axis], Scale));
        }
    }

    public IReadOnlyList<Unknown> Unknowns { get; }

    public IReadOnlyList<Force> Forces => _forces;

    public Field Courant(int unknown, AbsorbingLayer layer) => layer.Courant("Courant number", _context.Fluid.Speed);

    public IEnumerable<(int Axis, Pass Pass)> Prepare(Unknowns field, Field[] newest, Func<Kernel, StageMemory> memory) => _context.Layers
        .Where(layer => layer.Type == BoundaryType.MatchedPml)
        .SelectMany(layer => NadMatchedPml.Prepare(layer, offset => field(0, offset), newest, memory).Select(pass => (layer.Axis, pass)));

    public Expr[] Friction(Unknowns rate) => [.. _parts.Select(part => _friction is null
        ? 0
        : _friction.Here * _nad.Spurious(part, _context.Grid.Dimensions).Apply((each, offset) => rate(Array.IndexOf(_parts, each), offset)))];

    public Expr[] Accelerate(Unknowns field, Region region, StageMemory memory)
    {
        Nodal p = (part, offset) => field(Array.IndexOf(_parts, part), offset);
        Expr[] laplacian = Laplacian(p, region, memory);

        return [.. _parts.Select(part =>
        {
            Expr sum = _speed.Here * laplacian[part];
            if (part != NadStencil.Value && _speedSlope[part] is { } slope)
                sum += slope.Here * laplacian[NadStencil.Value];
            foreach (int axis in _context.Grid.Axes.Where(axis => _drift[axis] is not null))
            {
                sum += _drift[axis]!.Here * _nad.OfPart(part, axis).Apply(p);
                if (_driftSlope.TryGetValue((axis, part), out Field? driftSlope))
                    sum += driftSlope.Here * p(axis, default);
            }

            return sum;
        })];
    }

    // Indexed by part. Outside the PMLs all the axes' taps merge into one stencil.
    private Expr[] Laplacian(Nodal p, Region region, StageMemory memory)
    {
        Expr[] sums = [0, 0, 0, 0];
        bool plain = !region.Layers.Any(layer => layer.Spec.IsPml);
        foreach (int part in plain ? _parts : [])
            sums[part] = _nad.Laplacian(part, _context.Grid.Dimensions, Vec3.From(_context.Cell)).Apply(p);
        foreach (int axis in plain ? [] : _context.Grid.Axes)
        {
            Expr[] curvature = NadCpml.Curvature(axis, _context.Grid, [.. region.Layers.Where(layer => layer.Type == BoundaryType.Cpml)], memory, _nad, p);
            foreach (AbsorbingLayer layer in region.Layers.Where(layer => layer.Axis == axis && layer.Type == BoundaryType.MatchedPml))
                curvature[NadStencil.Value] = NadMatchedPml.Curvature(layer, memory, curvature[NadStencil.Value]);
            foreach (int part in _parts)
                sums[part] += Math.Pow(_context.Cell(axis), -2) * curvature[part];
        }

        return sums;
    }
}
