using System.Numerics;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// An explicit Runge-Kutta method, multiplied out for the linear system <c>V' = L V + F</c>: one step is
/// <c>V = sum of p[j] (dt L)^j V + dt (dt L)^j F[j]</c>, where each <c>F[j]</c> mixes the source at a few times.
/// </summary>
internal sealed class PolynomialIntegrator : ITimeIntegrator
{
    private PolynomialIntegrator(double[] coefficients, (double Time, double Weight)[][] forcing) => (Coefficients, Forcing) = (coefficients, forcing);

    /// <summary>Classical Runge-Kutta (Zhang and others 2016, equations 2 and 3), still of order 4 with a source.</summary>
    public static PolynomialIntegrator RungeKutta4 { get; } = new(
        [1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0],
        [[(0, 1 / 6.0), (0.5, 4 / 6.0), (1, 1 / 6.0)], [(0, 1 / 6.0), (0.5, 2 / 6.0)], [(0, 1 / 12.0), (0.5, 1 / 12.0)], [(0, 1 / 24.0)]]);

    public double[] Coefficients { get; }

    /// <summary>For each power of <c>L</c>, the source's weights at fractions of the step.</summary>
    public (double Time, double Weight)[][] Forcing { get; }

    /// <summary>The predictor-corrector adds the source after its corrections, so even IRK-DSM is of first order with one.</summary>
    public double SourceLag => 0.5 - Forcing[1].Sum(term => term.Weight);

    /// <summary>Applications of <c>L</c> in a step.</summary>
    public int Degree => Coefficients.Length - 1;

    /// <summary>
    /// The predictor-corrector of Yang and others (2012), equations 2.7 to 2.11. With <c>z = dt L</c> each slope is
    /// <c>P V + F</c>, where <c>P = z + (2 - eta) r z^2 + r^2 z^3</c>, so a step is <c>1 + P + (1 - 2r) P^2 / 2</c>.
    /// </summary>
    public static PolynomialIntegrator PredictorCorrector(double eta)
    {
        double r = 0.5 - Math.Sqrt(3) / 6, half = (1 - 2 * r) / 2;
        double[] slope = [0, 1, (2 - eta) * r, r * r], step = [1, .. slope[1..], 0, 0, 0];
        for (int i = 1; i < slope.Length; i++)
        {
            for (int j = 1; j < slope.Length; j++)
                step[i + j] += half * slope[i] * slope[j];
        }

        return new(step, [[(r, 0.5), (1 - r, 0.5)], .. slope[1..].Select(weight => new[] { (r, half * weight) })]);
    }

    public (Complex Forward, Complex Backward) Amplification(Complex stiffness)
    {
        Complex z = Complex.ImaginaryOne * Complex.Sqrt(stiffness), forward = 0, backward = 0;
        for (int power = Degree; power >= 0; power--)
            (forward, backward) = (forward * z + Coefficients[power], backward * -z + Coefficients[power]);
        return (forward, backward);
    }
}
