namespace Temblor.Earth;

/// <summary>
/// A solid's effective stiffness on a grid. Across a sharp interface it is the medium of Schoenberg and Muir (1989); a
/// slanted one gets a blend of the three whose normals are the axes. A fluid has no shear stiffness for the filter's
/// ripples to act on, so where there is one, each cell takes the plain average of what is in it.
/// </summary>
internal sealed class ElasticMedium(ModelSampler sampler, ModelSummary summary, double speedCap)
{
    private readonly AcousticMedium _acoustic = new(sampler, summary, speedCap);

    /// <summary>Whether two constants describe every node: an isotropic model without sharp interfaces.</summary>
    public bool StaysIsotropic => summary.IsIsotropic && !summary.Geology.HasShapes && summary.GriddedMaterials.All(material => material.Lattice!.Interpolation != Interpolation.Nearest);

    private bool HasSeaFloor => summary.HasSeaFloor;

    private ModelFilter Filter => HasSeaFloor ? ModelFilter.CellAverage : ModelFilter.BandLimited;

    public double[] Density(Box box, Vec3 shift) => HasSeaFloor ? sampler.Sample(Channels.Density, box, shift, Filter) : _acoustic.Density(box, shift);

    /// <summary>The constants that couple some Voigt components, as <c>[6 * row + column][node]</c>; null where they are zero.</summary>
    public double[]?[] Stiffness(Box box, Vec3 shift, int[] components)
    {
        int[] normals = StaysIsotropic ? [Axis.Z] : [.. sampler.Grid.Axes.Where(axis => summary.Geology.Varies[axis] == 1)];
        Dictionary<string, double[]> sampled = [];
        if (normals.Length == 1)
            return Layered(Axis.Z);

        var directions = new InterfaceNormals(sampler.Grid, box, wider => sampler.Sample(Firmness, wider, shift, Filter));
        var blend = new double[]?[36];
        foreach (int normal in normals)
        {
            double[] shares = Spans.Tabulate((int)box.Count, i => directions.Share(normal, i));
            foreach ((int n, double[]? values) in Layered(normal).Index())
            {
                for (int i = 0; values is not null && i < values.Length; i++)
                    (blend[n] ??= new double[values.Length])[i] += shares[i] * values[i];
            }
        }

        return blend;

        double[]?[] Layered(int normal) => summary.IsSkewed ? General(normal, box, shift) : Aligned(normal, components, box, shift, sampled);
    }

    /// <summary>One over density. Along a sea floor, which is taken to be level, only a cell's fluid flows.</summary>
    public double[] Buoyancy(Box box, Index3 place)
    {
        double[] values = [.. Density(box, place.Half).Select(density => 1 / density)];
        if (!HasSeaFloor || summary.IsSkewed || place.Z == 1)
            return values;
        double[] wet = Wetness(box, place.Half), flow = sampler.Sample(point => Channels.IsFluid(point) * Channels.Buoyancy(point), box, place.Half, Filter);
        return Spans.Tabulate(values.Length, i => wet[i] > 0 ? flow[i] : values[i]);
    }

    // The share of each cell that is fluid, or zero if the cell is to count as solid. Either way a mixed cell errs at first
    // order; at this share the two errors are equal.
    private double[] Wetness(Box box, Vec3 shift) => [.. sampler.Sample(Channels.IsFluid, box, shift, Filter).Select(share => share < 0.78 ? 0 : share)];

    private static bool IsMostly(double share) => share > 0.499;

    private static double Firmness(ReadOnlySpan<double> point) => Elasticity.Constant(point, 2, 2) + 2 * Elasticity.Constant(point, 3, 3);

    // With only nine constants the blocks fall apart into scalars, which an isotropic model shares between normals.
    private double[]?[] Aligned(int a, int[] components, Box box, Vec3 shift, Dictionary<string, double[]> sampled)
    {
        var c = new double[]?[36];
        foreach (int n in components.Where(n => n > 2))
            c[7 * n] = n == 3 + a && !StaysIsotropic ? Mean("shear", n, point => Elasticity.Constant(point, n, n), positive: true) : Harmonic(n);
        if (components.All(n => n > 2))
            return c;

        double[] density = Density(box, shift), normal = Mean("normal", a, point => 1 / Elasticity.Constant(point, a, a));
        normal = c[7 * a] = Spans.Tabulate(normal.Length, i => 1 / Math.Max(normal[i], 1 / (density[i] * speedCap * speedCap)));
        (int b, int d) = ((a + 1) % 3, (a + 2) % 3);
        double[]? wetness = HasSeaFloor ? Wetness(box, shift) : null;
        if (StaysIsotropic)
        {
            double[] shear = Harmonic(3);
            c[7 * b] = c[7 * d] = normal;
            c[1] = c[2] = c[6] = c[8] = c[12] = c[13] = Spans.Tabulate(normal.Length, i => Math.Max(normal[i] - (wetness?[i] > 0 ? 0 : 2 * shear[i]), -0.49 * normal[i]));
            return c;
        }

        double[] first = Ratio(b), second = Ratio(d), along = Free(b, b), across = Free(d, d), between = Free(b, d);
        c[6 * a + b] = c[6 * b + a] = Spans.Tabulate(normal.Length, i => first[i] * normal[i]);
        c[6 * a + d] = c[6 * d + a] = Spans.Tabulate(normal.Length, i => second[i] * normal[i]);
        c[7 * b] = Spans.Tabulate(normal.Length, i => along[i] + first[i] * first[i] * normal[i]);
        c[7 * d] = Spans.Tabulate(normal.Length, i => across[i] + second[i] * second[i] * normal[i]);
        c[6 * b + d] = c[6 * d + b] = Spans.Tabulate(normal.Length, i =>
            Math.CopySign(Math.Min(Math.Abs(between[i]), Math.Sqrt(along[i] * across[i])), between[i]) + first[i] * second[i] * normal[i]);

        // A cell that counts as fluid is as stiff as the mixture. Its sliver of solid would ring as a loose plate.
        for (int n = 0; wetness is not null && n < 9; n++)
            c[6 * (n / 3) + n % 3] = [.. c[6 * (n / 3) + n % 3]!.Select((value, i) => wetness[i] > 0 ? normal[i] : value)];
        return c;

        double[] Ratio(int other) => Mean("ratio", 3 * a + other, point => Elasticity.Constant(point, a, other) / Elasticity.Constant(point, a, a));

        double[] Free(int i, int j) => Mean(i == j ? "free" : "free across", 9 * a + 3 * i + j, point =>
            Elasticity.Constant(point, i, j) - Elasticity.Constant(point, a, i) * Elasticity.Constant(point, a, j) / Elasticity.Constant(point, a, a), positive: i == j);

        // A node slips if either neighbour that it would bind counts as fluid.
        double[] Harmonic(int n)
        {
            double[] values = [.. Mean("compliance", n, point => Channels.IsFluid(point) == 1 ? 0 : 1 / Elasticity.Constant(point, n, n), positive: true).Select(value => value > 0 ? 1 / value : 0)];
            foreach (int axis in sampler.Grid.Axes.Where(axis => HasSeaFloor && shift[axis] != 0))
            {
                foreach (double[] wet in ((double[])[0, 1]).Select(side => Wetness(box, shift.With(axis, side))))
                    values = Spans.Tabulate(values.Length, i => wet[i] > 0 ? 0 : values[i]);
            }

            return values;
        }

        // The filter's undershoot is held above a share of the least value that the model has.
        double[] Mean(string name, int which, Channel channel, bool positive = false)
        {
            string key = summary.IsIsotropic ? name : $"{name} {which}";
            if (sampled.TryGetValue(key, out double[]? known))
                return known;
            double[] values = sampler.Sample(channel, box, shift, Filter);
            double floor = positive ? 0.45 * Math.Max(0, summary.Least(key, channel)) : double.NegativeInfinity;
            return sampled[key] = Spans.Tabulate(values.Length, i => Math.Max(values[i], floor));
        }
    }

    private double[]?[] General(int normal, Box box, Vec3 shift)
    {
        int[] tractions = [.. Axis.Of(3).Select(axis => Voigt.Index(normal, axis))];
        double[]? fluid = summary.HasFluid ? sampler.Sample(Channels.IsFluid, box, shift, Filter) : null;

        // A cell on a sea floor takes only the part that fills most of it, so that no sliver of solid comes loose.
        double[][] Swept(ModelFilter filter) => [.. Voigt.Upper.Select(entry =>
        {
            double[] Part(double isFluid) => sampler.Sample(point => Channels.IsFluid(point) == isFluid ? Entry(point, entry.Row, entry.Column) : 0, box, shift, filter);
            (double[] solid, double[]? wet) = (Part(0), fluid is null ? null : Part(1));
            return fluid is null ? solid : Spans.Tabulate(solid.Length, i => IsMostly(fluid[i]) ? wet![i] / fluid[i] : solid[i] / (1 - fluid[i]));
        })];
        double[][] smooth = Swept(Filter), result = [.. Enumerable.Range(0, 36).Select(_ => new double[box.Count])];
        double[][]? plain = null;
        double[] density = Density(box, shift), matrix = new double[36];
        for (int i = 0; i < box.Count; i++)
        {
            // The filter's ripples may leave no stable solid, or one too fast for the step; a plain average never does.
            Restore(smooth, i);
            if (!summary.HasFluid && (!Voigt.IsPositiveDefinite(matrix) || Math.Max(matrix[0], Math.Max(matrix[7], matrix[14])) > density[i] * speedCap * speedCap))
                Restore(plain ??= Swept(ModelFilter.CellAverage), i);
            for (int n = 0; n < 36; n++)
                result[n][i] = matrix[n];
        }

        return result;

        void Restore(double[][] swept, int node)
        {
            for (int n = 0; n < 36; n++)
                matrix[n] = swept[Voigt.UpperIndex(n / 6, n % 6)][node];
            foreach (int pivot in tractions)
                Voigt.Sweep(matrix, pivot, back: true);
        }

        double Entry(ReadOnlySpan<double> point, int row, int column)
        {
            Span<double> c = stackalloc double[36];
            Elasticity.Stiffness(point, c);

            // A trace of rigidity lets a fluid be inverted like any solid.
            for (int n = 0; n < 6 && Channels.IsFluid(point) == 1; n++)
                c[7 * n] += 1e-10 * c[14];
            foreach (int pivot in tractions)
                Voigt.Sweep(c, pivot);
            return c[6 * row + column];
        }
    }
}
