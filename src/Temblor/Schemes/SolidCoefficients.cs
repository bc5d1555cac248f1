namespace Temblor.Schemes;

/// <summary>A solid's stiffness and density as functions, for the schemes that step displacement on one grid.</summary>
internal sealed class SolidCoefficients
{
    private readonly SchemeContext _context;
    private readonly ElasticMedium _medium;

    // Every constant at a place comes from one evaluation, and each derivative asks for several places. Loaders run side by side.
    [ThreadStatic]
    private static Dictionary<(SolidCoefficients Owner, Box Box, Vec3 Shift), double[]?[]>? _recent;

    public SolidCoefficients(SchemeContext context)
    {
        (_context, _medium) = (context, new ElasticMedium(context.Sampler, context.Summary, context.SpeedCap));
        Components = ElasticProblem.Components(context.Simulation, context.Summary);
        Constants = [.. Couplings(Components, context.Grid.Dimensions, context.Summary.IsSkewed).Select(term => term.Constant).Distinct()];
        context.Program.MediumLoaders.Add((_, _) => _recent = null);
    }

    public int[] Components { get; }

    /// <summary>The places in the 6 x 6 stiffness, upper triangle, that take part.</summary>
    public int[] Constants { get; }

    /// <summary>The terms <c>d_j (C_ijkl d_l u_k)</c> of the force on component <c>i</c> that do not vanish.</summary>
    public static IEnumerable<(int I, int J, int K, int L, int Constant)> Couplings(int[] components, int dimensions, bool skewed) =>
        from i in components
        from j in Axis.Of(dimensions)
        from k in components
        from l in Axis.Of(dimensions)
        let row = Math.Min(Voigt.Index(i, j), Voigt.Index(k, l))
        let column = Math.Max(Voigt.Index(i, j), Voigt.Index(k, l))
        where skewed || row == column || column < 3
        select (i, j, k, l, 6 * row + column);

    /// <summary>The first constant that is the same as this one everywhere, so that they can share a field and a stencil.</summary>
    public int Equal(int slot) => !_medium.StaysIsotropic ? slot : slot / 6 != slot % 6 ? 1 : slot < 18 ? 0 : 21;

    public double[] Density(Box box, Vec3 shift) => _medium.Density(box, shift);

    public double[] Constant(int slot, Box box, Vec3 shift)
    {
        if (!(_recent ??= []).TryGetValue((this, box, shift), out double[]?[]? all))
            _recent[(this, box, shift)] = all = _medium.Stiffness(box, shift, [0, 1, 2, 3, 4, 5]);
        return [.. all[slot]!];
    }

    /// <summary>Zero on the rigid walls across which a field is odd, and 1 elsewhere.</summary>
    public Expr Movable(Index3 parity) => _context.Grid.Axes.Where(axis => parity[axis] < 0).Aggregate((Expr)1, (product, axis) => product * _context.OffRigidWalls(axis));

    /// <summary>Makes the recorded quantities readable from each component's displacement and velocity.</summary>
    public void Observe(Func<int, IReadOnlyList<Field>> displacement, Func<int, IReadOnlyList<Field>> change, double lag)
    {
        foreach (Quantity quantity in _context.Simulation.Quantities)
        {
            _context.Program.Observables[quantity] = quantity == Quantity.P
                ? new([.. from k in Components
                          from l in _context.Grid.Axes
                          where k == l || _context.Summary.IsSkewed
                          select new Term(displacement(k), place => _context.Summary.Geology.At(point => Squeeze(point, Voigt.Index(k, l)), place), Index3.Along(l))])
                : new(
                    [.. ElasticProblem.Reading(quantity, _context.Grid.Dimensions).Select(term => quantity.IsDisplacement()
                        ? new Term(displacement(term.Component), _ => 1)
                        : new Term(change(term.Component), _ => term.Sign / _context.TimeStep, term.Derivative))],
                    Lag: quantity.IsDisplacement() ? 0 : lag);
        }
    }

    // The pressure that a unit strain causes.
    private static double Squeeze(ReadOnlySpan<double> point, int strain)
    {
        Span<double> c = stackalloc double[36];
        Elasticity.Stiffness(point, c);
        return -(c[strain] + c[6 + strain] + c[12 + strain]) / 3;
    }
}
