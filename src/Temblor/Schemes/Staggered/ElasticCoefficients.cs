namespace Temblor.Schemes.Staggered;

/// <summary>The stiffness and buoyancy fields of a staggered elastic grid, with the conditions of its walls built in.</summary>
internal sealed class ElasticCoefficients(SchemeContext context, ElasticLattice lattice, double impedance)
{
    private readonly ElasticMedium _medium = new(context.Sampler, context.Summary, context.SpeedCap);
    private readonly Dictionary<Index3, Field> _buoyancy = [];

    private double Courant => context.TimeStep / context.Unit;

    /// <summary>Nothing moves in a rigid wall.</summary>
    public Field Buoyancy(Index3 place) => _buoyancy.TryGetValue(place, out Field? known) ? known : _buoyancy[place] = context.Coefficient($"buoyancy {place}", Courant * impedance, box =>
    {
        double[] values = _medium.Buoyancy(box, place);
        foreach ((_, int node) in NodesIn(box, place, Wall.Even))
            values[node] = 0;
        return values;
    });

    /// <summary>Hooke's law at one place: a stress's rate from the strain rates there.</summary>
    public Func<int, Func<int, Expr>, Expr> Hooke(Index3 place)
    {
        int[] strains = lattice.At(place, lattice.Strains), stresses = lattice.At(place, lattice.Stresses);
        bool walled = context.Grid.Walls.Contains(Wall.Odd), twoConstants = _medium.StaysIsotropic && !walled && strains.Count(strain => strain < 3) > 1;
        bool coupled = context.Summary.IsSkewed;
        Dictionary<int, Field> fields = [];
        foreach (int slot in from stress in stresses from strain in strains where coupled || stress == strain || Math.Max(stress, strain) < 3 select Slot(stress, strain))
        {
            if (!fields.ContainsKey(slot))
                fields[slot] = context.Program.NewField($"c{slot / 6 + 1}{slot % 6 + 1} {place}", FieldRole.Coefficient);
        }

        context.Program.MediumLoaders.Add((store, box) =>
        {
            double[]?[] c = [.. _medium.Stiffness(box, place.Half, stresses).Select(values => (double[]?)values?.Clone())];
            foreach ((int axis, int node) in NodesIn(box, place, Wall.Odd).Concat(NodesIn(box, place, Wall.Traction)))
                Release(c, node, strains.Where(strain => Voigt.Axes[strain].First == axis || Voigt.Axes[strain].Second == axis));
            foreach ((int slot, Field field) in fields)
                SchemeContext.Load(store, field, box, Courant / impedance, c[slot]!);
        });

        // An isotropic solid keeps its horizontal constants only: a free top leaves them alike, and changes just the vertical ones.
        Expr belowTop = twoConstants && context.Grid.Walls.Contains(Wall.Traction) ? context.Program.NewProfile("below the top", Axis.Z, z => z > 0 ? 1 : 0).Here : 1;
        return (stress, strain) =>
        {
            if (!(twoConstants && stress < 3))
                return Expr.Sum(strains.Where(other => fields.ContainsKey(Slot(stress, other))), other => fields[Slot(stress, other)].Here * strain(other));
            Expr Normal(int other) => other == Axis.Z ? belowTop * strain(other) : strain(other);
            Expr own = strains.Contains(stress) ? strain(stress) : 0, rest = Expr.Sum(strains.Where(other => other < 3 && other != stress), Normal);
            return (stress == Axis.Z ? belowTop : 1) * (fields[0].Here * own + fields[1].Here * rest);
        };

        int Slot(int stress, int strain) => twoConstants && Math.Max(stress, strain) < 3 ? (stress == strain ? 0 : 1) : 6 * Math.Min(stress, strain) + Math.Max(stress, strain);
    }

    // On a free surface the tractions are zero, and the strains across it take whatever values make them so.
    private static void Release(double[]?[] c, int node, IEnumerable<int> tractions)
    {
        foreach (int pivot in tractions.Where(pivot => c[7 * pivot]![node] > 0))
        {
            double[] column = Spans.Tabulate(6, row => c[6 * row + pivot]?[node] ?? 0);
            for (int n = 0; n < 36; n++)
            {
                if (c[n] is { } values)
                    values[node] = n / 6 == pivot || n % 6 == pivot ? 0 : values[node] - column[n / 6] * column[n % 6] / column[pivot];
            }
        }
    }

    private IEnumerable<(int Axis, int Node)> NodesIn(Box box, Index3 place, Wall wall) =>
        from side in Side.Of(context.Grid.Dimensions)
        where place[side.Axis] == 0 && context.Grid.WallAt(side.Axis, side.IsHigh) == wall
        let plane = side.IsHigh ? context.Grid.Shape[side.Axis] - 1 : 0
        let face = box.Intersect(box.With(side.Axis, plane, plane + 1))
        from i in Enumerable.Range(0, (int)face.Count)
        let node = face.NodeAt(i)
        select (side.Axis, box.IndexOf(node.X, node.Y, node.Z));
}
