namespace Temblor.Boundaries;

/// <summary>
/// The first derivative that the second-order CPML uses beside a given second derivative. What its square leaves of
/// the second derivative is not stretched, and echoes; where its square is the larger, static fields grow.
/// </summary>
internal sealed class CpmlSlope
{
    public CpmlSlope(double[] curvature)
    {
        // A staggered stencil of lower order stays just below at every wavenumber, and is short. Orders 4 and 6 have none good enough.
        int radius = curvature.Length;
        Stagger = radius is 2 or 3 ? 0 : 1;
        double[] weights = Stagger == 0 ? Stencils.Slope(radius) : Stencils.StaggeredSlope(Math.Clamp(radius - 1, 1, 4));

        // A fitted second derivative may dip a little under it.
        double scale = 1;
        for (double phase = 0.01; phase < Math.PI; phase += 0.02)
        {
            double slope = 0;
            for (int k = 1; k <= weights.Length; k++)
                slope += 2 * weights[k - 1] * Math.Sin((k - Stagger / 2.0) * phase);
            scale = Math.Min(scale, Math.Sqrt(Stencils.CurvatureSymbol(curvature, phase)) / Math.Abs(slope));
        }

        Weights = Spans.Tabulate(weights.Length, i => scale * weights[i]);
    }

    public double[] Weights { get; }

    /// <summary>1 if it gives the derivative half a cell after the node.</summary>
    public int Stagger { get; }

    public Expr Of(Func<int, Expr> at, double cell) => Stagger == 1 ? Stencils.Staggered(at, Weights, cell) : Stencils.Centred(at, Weights, cell);
}
