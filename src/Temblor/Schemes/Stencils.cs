namespace Temblor.Schemes;

/// <summary>Weights of difference stencils at unit spacing, from the nearest pair of nodes outwards, and their use.</summary>
internal static class Stencils
{
    /// <summary>Taylor weights for the second derivative. The centre's is minus twice their sum.</summary>
    public static double[] Curvature(int radius)
    {
        double[] slope = Slope(radius);
        return Spans.Tabulate(radius, i => 2 * slope[i] / (i + 1));
    }

    /// <summary>Taylor weights for the first derivative at a node.</summary>
    public static double[] Slope(int radius) => Antisymmetric(radius, 1);

    /// <summary>Taylor weights for the first derivative midway between nodes.</summary>
    public static double[] StaggeredSlope(int radius) => Antisymmetric(radius, 0.5);

    public static double CurvatureSymbol(double[] weights, double phase)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * CurvatureTerm(i, phase);
        return sum;
    }

    public static double StaggeredSymbol(double[] weights, double phase)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * StaggeredTerm(i, phase);
        return sum;
    }

    public static double CurvatureTerm(int index, double phase) => 4 * Square(Math.Sin((index + 1) * phase / 2));

    public static double StaggeredTerm(int index, double phase) => 2 * Math.Sin((index + 0.5) * phase);

    /// <summary>The first derivative at the node.</summary>
    public static Expr Centred(Func<int, Expr> at, double[] weights, double cell) =>
        Expr.Sum(Enumerable.Range(1, weights.Length), k => weights[k - 1] / cell * (at(k) - at(-k)));

    /// <summary>The first derivative on the other lattice: after the node if the field is on it, and else at the node.</summary>
    public static Expr Staggered(Field field, int axis, double[] weights, double cell) => Staggered(k => field[axis, k - field.Stagger[axis]], weights, cell);

    /// <summary>The first derivative midway between the values at 0 and 1.</summary>
    public static Expr Staggered(Func<int, Expr> at, double[] weights, double cell) =>
        Expr.Sum(Enumerable.Range(1, weights.Length), k => weights[k - 1] / cell * (at(k) - at(1 - k)));

    /// <summary>
    /// Weights for one spacing that sum to zero, or just below, after rounding to single precision; the centre's
    /// comes first. A positive sum of one part in ten million would make a constant field grow exponentially.
    /// </summary>
    public static double[] Balanced(double[] weights, double cell, bool isDouble)
    {
        double[] all = [0, .. weights.Select(weight => weight / (cell * cell))];
        if (!isDouble)
            all = Spans.Tabulate(all.Length, i => (float)all[i]);
        for (int i = 0; i < (isDouble ? 1 : all.Length); i++)
        {
            double wanted = all[i] - (2 * all.Sum() - all[0]) / (i == 0 ? 1 : 2);
            all[i] = isDouble ? wanted : (float)wanted <= wanted ? (float)wanted : MathF.BitDecrement((float)wanted);
        }

        return all;
    }

    /// <summary>The second derivative, with weights from <see cref="Balanced"/>.</summary>
    public static Expr Second(Field field, int axis, double[] balanced) =>
        Expr.Sum(Enumerable.Range(0, balanced.Length).Reverse(), k => balanced[k] * (k == 0 ? field.Here : field[axis, k] + field[axis, -k]));

    private static double Square(double value) => value * value;

    // The odd polynomial through pairs of nodes at +-(first + i), differentiated at zero.
    private static double[] Antisymmetric(int radius, double first) => Spans.Tabulate(radius, i =>
    {
        double weight = 1 / (2 * (first + i));
        for (int j = 0; j < radius; j++)
            weight *= j == i ? 1 : Square(first + j) / (Square(first + j) - Square(first + i));
        return weight;
    });
}
