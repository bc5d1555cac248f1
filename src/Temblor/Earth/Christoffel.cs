namespace Temblor.Earth;

/// <summary>Plane waves in an anisotropic solid.</summary>
internal static class Christoffel
{
    // Neighbouring points of a layer are alike, and a picture asks after a million of them.
    [ThreadStatic]
    private static (double[]? Point, (double, double) Extremes) _last;

    /// <summary>The least and greatest phase speed over all directions.</summary>
    public static (double Slowest, double Fastest) Extremes(ReadOnlySpan<double> point)
    {
        if (!point.SequenceEqual(_last.Point))
        {
            _last = (_last.Point ?? new double[Parameters.Count], SearchDirections(point));
            point.CopyTo(_last.Point);
        }

        return _last.Extremes;
    }

    /// <summary>
    /// How strongly any wave's energy runs against its phase along an axis: the most of <c>-k v / w</c>, with the
    /// components of wave vector and group velocity. A PML amplifies such a wave at that fraction of its damping
    /// (Bécache and others 2003).
    /// </summary>
    public static double Backwardness(ReadOnlySpan<double> point, int axis, int dimensions)
    {
        if (Elasticity.IsIsotropic(point) || dimensions == 1)
            return 0;
        const double Nudge = 1e-4;
        Span<double> stiffness = stackalloc double[36];
        Elasticity.Stiffness(point, stiffness);
        double worst = 0;
        for (int azimuth = 0; azimuth < (dimensions == 2 ? 1 : 180); azimuth += 10)
        {
            for (int polar = 1; polar < 180; polar += 3)
            {
                Vec3 k = Direction(polar, azimuth), here = Moduli(stiffness, k), there = Moduli(stiffness, k.With(axis, k[axis] * (1 + Nudge)));
                for (int mode = 0; mode < 3; mode++)
                    worst = Math.Max(worst, (1 - there[mode] / here[mode]) / (2 * Nudge));
            }
        }

        return worst < 1e-6 ? 0 : worst;
    }

    /// <summary>The eigenvalues of the Christoffel matrix, rising: density times the squared frequencies of a wave vector.</summary>
    public static Vec3 Moduli(ReadOnlySpan<double> stiffness, Vec3 k)
    {
        Span<double> g = stackalloc double[6];
        for (int n = 0; n < 6; n++)
        {
            for (int m = 0; m < 9; m++)
                g[n] += stiffness[6 * Voigt.Index(Voigt.Axes[n].First, m / 3) + Voigt.Index(Voigt.Axes[n].Second, m % 3)] * k[m / 3] * k[m % 3];
        }

        // The trigonometric roots of the cubic: a library's solver would allocate for every sample of a model.
        double mean = (g[0] + g[1] + g[2]) / 3, a = g[0] - mean, b = g[1] - mean, c = g[2] - mean;
        double size = Math.Sqrt((a * a + b * b + c * c + 2 * (g[3] * g[3] + g[4] * g[4] + g[5] * g[5])) / 6);
        double determinant = a * b * c + 2 * g[3] * g[4] * g[5] - a * g[3] * g[3] - b * g[4] * g[4] - c * g[5] * g[5];
        double angle = size == 0 ? 0 : Math.Acos(Math.Clamp(determinant / (2 * size * size * size), -1, 1)) / 3;
        return new(mean + 2 * size * Math.Cos(angle + 2 * Math.PI / 3), mean + 2 * size * Math.Cos(angle - 2 * Math.PI / 3), mean + 2 * size * Math.Cos(angle));
    }

    private static (double Slowest, double Fastest) SearchDirections(ReadOnlySpan<double> point)
    {
        Span<double> stiffness = stackalloc double[36];
        Elasticity.Stiffness(point, stiffness, turned: false);

        // With a symmetry axis, one quarter of one plane holds every speed.
        bool axial = true;
        foreach ((int row, int column) in Voigt.Upper)
            axial &= double.IsNaN(point[(int)Parameters.Constant(row, column)]) || (row, column) is (0, 0) or (0, 2) or (2, 2) or (3, 3) or (5, 5);
        double low = double.PositiveInfinity, high = 0;
        for (int azimuth = 0; azimuth < (axial ? 1 : 360); azimuth += 6)
        {
            for (int polar = 0; polar <= 90; polar += 6)
            {
                Vec3 moduli = Moduli(stiffness, Direction(polar, azimuth));
                (low, high) = (Math.Min(low, moduli.X), Math.Max(high, moduli.Z));
            }
        }

        // The margin covers a peak that lies between two of those directions.
        return (Math.Sqrt(low / Channels.Density(point)), 1.001 * Math.Sqrt(high / Channels.Density(point)));
    }

    private static Vec3 Direction(double polar, double azimuth) =>
        new(double.SinPi(polar / 180) * double.CosPi(azimuth / 180), double.SinPi(polar / 180) * double.SinPi(azimuth / 180), double.CosPi(polar / 180));
}
