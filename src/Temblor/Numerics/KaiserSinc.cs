namespace Temblor.Numerics;

/// <summary>A Kaiser-windowed sinc (Hicks 2002): the one band-limited kernel for points, models and traces.</summary>
internal sealed class KaiserSinc(int radius, double beta)
{
    private readonly double _scale = 1 / Bessel(beta * beta);

    public int Radius => radius;

    /// <summary>The wavenumber, in radians a sample, up to which it is flat.</summary>
    public double BandEdge { get; private init; } = Math.PI - beta / radius;

    /// <summary>The window that is flattest up to <paramref name="bandEdge"/> radians a sample.</summary>
    public static KaiserSinc ForBand(int radius, double bandEdge) =>
        new(radius, Math.Clamp(radius * (Math.PI - bandEdge), 3, 2.9 * radius)) { BandEdge = bandEdge };

    public double At(double x) => Math.Abs(x) >= radius ? 0 : Smooth(x);

    /// <summary>The kernel's derivative of order 0, 1 or 2.</summary>
    public double Derivative(double x, int order)
    {
        const double Step = 2e-3;
        if (order == 0 || Math.Abs(x) >= radius)
            return At(x);
        double near = Smooth(x + Step), nearBack = Smooth(x - Step), far = Smooth(x + 2 * Step), farBack = Smooth(x - 2 * Step);
        return order == 1
            ? (8 * (near - nearBack) - (far - farBack)) / (12 * Step)
            : (16 * (near + nearBack) - (far + farBack) - 30 * Smooth(x)) / (12 * Step * Step);
    }

    /// <summary>The window alone, for -1 to 1 radius.</summary>
    public double Window(double x) => Bessel(beta * beta * (1 - x * x / (radius * radius))) * _scale;

    private double Smooth(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x) * Window(x);

    // I0 as a series in its squared argument, which also continues the window smoothly past its ends.
    private static double Bessel(double squared)
    {
        double sum = 1, term = 1, quarter = squared / 4;
        for (int k = 1; Math.Abs(term) > 1e-15 * Math.Abs(sum); k++)
        {
            term *= quarter / (k * k);
            sum += term;
        }

        return sum;
    }
}
