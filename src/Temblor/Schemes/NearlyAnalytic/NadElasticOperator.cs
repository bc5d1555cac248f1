namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// One term of the force on part <paramref name="Part"/> of component <paramref name="I"/>: a stiffness constant, taken at
/// the node or in a cell beside it, times a stencil on component <paramref name="K"/>.
/// </summary>
internal sealed record ElasticTerm(int I, int Part, int Constant, Index3 Cell, int K, NadStencil Stencil);

/// <summary>The nearly-analytic elastic operators, as lists of terms from which both the kernels and the symbols are made.</summary>
internal static class NadElasticOperator
{
    /// <summary>The equations of a uniform medium, and their derivatives.</summary>
    public static List<ElasticTerm> Pointwise(NadOperator nad, int[] components, int dimensions, bool skewed, Vec3 cell) => Merge(
        from term in SolidCoefficients.Couplings(components, dimensions, skewed)
        from part in NadStencil.Parts(dimensions)
        select new ElasticTerm(term.I, part, term.Constant, default, term.K, 1 / (cell[term.J] * cell[term.L]) * nad.OfPart(part, term.J, term.L)));

    /// <summary>
    /// Minus the derivatives of an energy, with a mass of 1 for the field and 1/15 for each part of its gradient. In 1D it
    /// is the operator of order 4. A cell has the index of its lowest corner.
    /// </summary>
    public static List<ElasticTerm> Conservative(int[] components, int dimensions, bool skewed, Vec3 cell, Index3 varies) => Merge(
        from strain in Strains(dimensions)
        from term in SolidCoefficients.Couplings(components, dimensions, skewed)
        where strain.Along[term.J] is not null && strain.Along[term.L] is not null
        from tap in strain.Along[term.J]!.Taps
        let weight = -strain.Weight * tap.Weight * (tap.Part == NadStencil.Value ? 1 : 15) / (cell[term.J] * cell[term.L])
        select new ElasticTerm(term.I, tap.Part, term.Constant, Index3.From(axis => -tap.Offset[axis] * varies[axis]), term.K, weight * strain.Along[term.L]!.Shift(default(Index3) - tap.Offset)));

    // Twice a cell's energy is the weighted sum of G : C : G over these displacement gradients, given along each axis.
    private static List<(double Weight, NadStencil?[] Along)> Strains(int dimensions)
    {
        int[] axes = Axis.Of(dimensions);
        NadStencil u = NadStencil.Of(NadStencil.Value);
        NadStencil Across(NadStencil field, int axis) => field.Shift(axis, 1) - field;
        NadStencil Mean(NadStencil field, IEnumerable<int> over) => over.Aggregate(field, (sum, axis) => 0.5 * (sum + sum.Shift(axis, 1)));
        NadStencil?[] Each(Func<int, NadStencil?> along) => [.. Axis.Of(3).Select(axis => axes.Contains(axis) ? along(axis) : null)];

        // The mean gradient, from the means of the faces.
        List<(double, NadStencil?[])> strains = [(1, Each(k => Across(
            Mean(u, axes.Except([k])) - 1 / 12.0 * NadStencil.Sum(axes.Except([k]).Select(j => Mean(Across(NadStencil.Of(j), j), axes.Except([k, j])))), k)))];
        var corners = new Box(default, Index3.From(axis => axes.Contains(axis) ? 2 : 1));
        foreach ((Index3 corner, int j) in from n in Enumerable.Range(0, (int)corners.Count) from j in axes select (corners.NodeAt(n), j))
        {
            // How the gradient changes along the corner's edge, and how far it is from fitting the field there.
            Index3 edge = corner.With(j, 0);
            strains.Add((0.15 / corners.Count, Each(k => k == j
                ? Across(NadStencil.Of(k), j).Shift(edge)
                : 0.25 * Across(NadStencil.Of(k), j).Shift(edge) + 0.75 * Across(Across(u, j), k).Shift(edge.With(k, 0)))));
            strains.Add((1.0 / corners.Count, Each(k => k == j ? (Across(u, j) - Mean(NadStencil.Of(j), [j])).Shift(edge) : null)));
        }

        return strains;
    }

    private static List<ElasticTerm> Merge(IEnumerable<ElasticTerm> terms) =>
        [.. terms.GroupBy(term => (term.I, term.Part, term.Constant, term.Cell, term.K), (_, same) => same.First() with { Stencil = NadStencil.Sum(same.Select(term => term.Stencil)) })];
}
