namespace Temblor.Earth;

/// <summary>The stiffness at a point, in whichever way it was given.</summary>
internal static class Elasticity
{
    public static bool IsIsotropic(ReadOnlySpan<double> point) => double.IsNaN(point[(int)Parameter.C11])
        && Or(point, Parameter.Epsilon) == 0 && Or(point, Parameter.Delta) == 0 && Or(point, Parameter.Gamma) == 0;

    public static double PSpeed(ReadOnlySpan<double> point) =>
        double.IsNaN(point[(int)Parameter.Vp]) ? Math.Sqrt(Constant(point, 2, 2) / Channels.Density(point)) : point[(int)Parameter.Vp];

    /// <summary>One Voigt constant in the medium's own axes, before any tilt.</summary>
    public static double Constant(ReadOnlySpan<double> point, int row, int column)
    {
        (row, column) = (Math.Min(row, column), Math.Max(row, column));
        if (point[(int)Parameters.Constant(row, column)] is var given && !double.IsNaN(given))
            return given;
        bool lame = !double.IsNaN(point[(int)Parameter.Mu]), voigt = !double.IsNaN(point[(int)Parameter.C11]);
        double density = Channels.Density(point);
        return (row, column) switch
        {
            (1, 1) => Constant(point, 0, 0),
            (1, 2) => Constant(point, 0, 2),
            (4, 4) => Constant(point, 3, 3),
            (0, 1) => Constant(point, 0, 0) - 2 * Constant(point, 5, 5),
            (_, > 2) when row != column => 0,
            _ when voigt => double.NaN,
            (3, 3) => lame ? point[(int)Parameter.Mu] : density * point[(int)Parameter.Vs] * point[(int)Parameter.Vs],
            (2, 2) => lame ? point[(int)Parameter.Lambda] + 2 * point[(int)Parameter.Mu] : density * point[(int)Parameter.Vp] * point[(int)Parameter.Vp],
            (0, 0) => Constant(point, 2, 2) * (1 + 2 * Or(point, Parameter.Epsilon)),
            (5, 5) => Constant(point, 3, 3) * (1 + 2 * Or(point, Parameter.Gamma)),

            // Thomsen (1986), equation 17, solved for c13.
            _ => (Constant(point, 2, 2), Constant(point, 3, 3)) is var (c33, c44) && Or(point, Parameter.Delta) is var delta and not 0
                ? Math.Sqrt((c33 - c44) * (c33 * (1 + 2 * delta) - c44)) - c44
                : c33 - 2 * c44,
        };
    }

    /// <summary>The whole stiffness, in the model's axes unless <paramref name="turned"/> is false.</summary>
    public static void Stiffness(ReadOnlySpan<double> point, Span<double> stiffness, bool turned = true)
    {
        foreach ((int row, int column) in Voigt.Upper)
            stiffness[6 * row + column] = stiffness[6 * column + row] = Constant(point, row, column);
        if (!turned || IsIsotropic(point) || (Or(point, Parameter.Tilt) == 0 && Or(point, Parameter.Azimuth) == 0))
            return;

        // Bond's transformation, for the rotation that takes the medium's axes to the model's.
        (double st, double ct) = double.SinCosPi(Or(point, Parameter.Tilt) / 180);
        (double sa, double ca) = double.SinCosPi(Or(point, Parameter.Azimuth) / 180);
        ReadOnlySpan<double> turn = [ca * ct, -sa, ca * st, sa * ct, ca, sa * st, -st, 0, ct];
        Span<double> bond = stackalloc double[36], half = stackalloc double[36];
        for (int n = 0; n < 36; n++)
        {
            ((int i, int j), (int k, int l)) = (Voigt.Axes[n / 6], Voigt.Axes[n % 6]);
            bond[n] = turn[3 * i + k] * turn[3 * j + l] + (k == l ? 0 : turn[3 * i + l] * turn[3 * j + k]);
        }

        // The stiffness is symmetric, so its rows serve as its columns.
        for (int n = 0; n < 36; n++)
            half[n] = Spans.Dot(bond.Slice(n / 6 * 6, 6), stiffness.Slice(n % 6 * 6, 6));
        for (int n = 0; n < 36; n++)
            stiffness[n] = Spans.Dot(half.Slice(n / 6 * 6, 6), bond.Slice(n % 6 * 6, 6));
    }

    /// <summary>1 if the stiffness is that of a fluid or a stable solid, and otherwise 0.</summary>
    public static double IsSound(ReadOnlySpan<double> point)
    {
        if (IsIsotropic(point))
            return Constant(point, 3, 3) is >= 0 and var shear && 3 * Constant(point, 2, 2) > 4 * shear ? 1 : 0;
        Span<double> stiffness = stackalloc double[36];
        Stiffness(point, stiffness, turned: false);
        return Voigt.IsPositiveDefinite(stiffness) ? 1 : 0;
    }

    /// <summary>1 if the stiffness has constants beyond the nine of a medium whose symmetry planes are the model's.</summary>
    public static double IsSkewed(ReadOnlySpan<double> point)
    {
        if (IsIsotropic(point))
            return 0;
        if (Or(point, Parameter.Tilt) != 0 || Or(point, Parameter.Azimuth) != 0)
            return 1;
        foreach ((int row, int column) in Voigt.Upper)
        {
            if (column > 2 && row != column && Constant(point, row, column) != 0)
                return 1;
        }

        return 0;
    }

    /// <summary>1 if the x-z plane is not one of symmetry, so that motion in it drives motion along y.</summary>
    public static double CouplesY(ReadOnlySpan<double> point)
    {
        Span<double> c = stackalloc double[36];
        Stiffness(point, c);
        double coupling = 0;
        foreach (int row in (ReadOnlySpan<int>)[0, 2, 4])
            coupling += Math.Abs(c[6 * row + 3]) + Math.Abs(c[6 * row + 5]);
        return coupling > 1e-12 * c[0] ? 1 : 0;
    }

    private static double Or(ReadOnlySpan<double> point, Parameter parameter) => double.IsNaN(point[(int)parameter]) ? 0 : point[(int)parameter];
}
