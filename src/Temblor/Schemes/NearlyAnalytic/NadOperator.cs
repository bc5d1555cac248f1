using System.Collections.Concurrent;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// The nearly-analytic derivatives of order 4 (Yang and others 2012, appendix A) and 8 (Zhang and others 2016,
/// appendix A), from a field and its gradient at unit spacing. They know nothing of the equation that uses them.
/// </summary>
internal sealed class NadOperator
{
    private static readonly NadOperator Fourth = new(4), Eighth = new(8);
    private static readonly double[] A = [64 / 27.0, 7 / 54.0], B = [8 / 9.0, 1 / 36.0], C = [88 / 9.0, 31 / 144.0], D = [8 / 3.0, 1 / 24.0];
    private readonly ConcurrentDictionary<Index3, NadStencil> _known = [];

    private NadOperator(int order) => Order = order;

    public int Order { get; }

    private static NadStencil U => NadStencil.Of(NadStencil.Value);

    public static NadOperator Of(int order) => order == 4 ? Fourth : Eighth;

    /// <summary>The derivative along up to three axes, in any order.</summary>
    public NadStencil Derivative(params ReadOnlySpan<int> axes)
    {
        Index3 counts = default;
        foreach (int axis in axes)
            counts += Index3.Along(axis);
        return _known.GetOrAdd(counts, Derive);
    }

    /// <summary>A derivative of the field, or of one part of its gradient.</summary>
    public NadStencil OfPart(int part, params ReadOnlySpan<int> axes) => Derivative(part == NadStencil.Value ? axes : [.. axes, part]);

    /// <summary>The Laplacian of the field or of one part of its gradient, on cells of a given shape.</summary>
    public NadStencil Laplacian(int part, int dimensions, Vec3 cell) =>
        NadStencil.Sum(Axis.Of(dimensions).Select(axis => Math.Pow(cell[axis], -2) * OfPart(part, axis, axis)));

    /// <summary>
    /// How far a gradient is from fitting its field, by the compact difference of this order. It vanishes on the
    /// waves that the scheme is meant to carry, and is near 1 on its spurious ones.
    /// </summary>
    public NadStencil Mismatch(int axis) => Order == 4
        ? G(axis) + 1 / 6.0 * G(axis).Second(axis) - U.Centred(axis)
        : 18 / 35.0 * (G(axis) + 0.5 * Rings((m, s, _) => (m == 1 ? 4 / 9.0 * G(axis) - s * 20 / 27.0 * U : 1 / 36.0 * G(axis) - s * 25 / 216.0 * U).Shift(axis, s * m)));

    /// <summary>What friction acts on in one part: large for spurious modes, and of high order for true waves.</summary>
    public NadStencil Spurious(int part, int dimensions) => part == NadStencil.Value ? 0.8 / dimensions * NadStencil.Sum(Axis.Of(dimensions).Select(Ripple)) : Mismatch(part);

    // The field's eighth derivative, scaled to 1 at two points a wavelength.
    private static NadStencil Ripple(int axis) =>
        3 / 64.0 * (18 * U + 0.5 * Rings((m, s, _) => (m == 1 ? 8 * s * G(axis) - 16 / 3.0 * U : s * G(axis) - 11 / 3.0 * U).Shift(axis, s * m)));

    private static NadStencil G(int axis) => NadStencil.Of(axis);

    private static NadStencil Rings(Func<int, int, int, NadStencil> term) => NadStencil.Sum(
        from m in (int[])[1, 2] from s in (int[])[1, -1] from t in (int[])[1, -1] select term(m, s, t));

    private NadStencil Derive(Index3 counts)
    {
        int[] axes = [.. Axis.Of(3).OrderByDescending(axis => counts[axis])];
        (int x, int z, int y) = (axes[0], axes[1], axes[2]);
        return (Order, counts[x], counts[z], counts[y]) switch
        {
            (_, 0, _, _) => U,
            (_, 1, 0, _) => G(x),
            (4, 2, 0, _) => 2 * U.Second(x) - G(x).Centred(x),
            (4, 1, 1, 0) => G(z).Centred(x) + G(x).Centred(z) - U.Centred(x).Centred(z),
            (4, 3, _, _) => 15 * U.Centred(x) - 1.5 * (G(x).Second(x) + 10 * G(x)),

            // The printed stencil leans along one diagonal; this is its mean with its mirror image.
            (4, 2, 1, _) => U.Second(x).Centred(z) - G(x).Centred(x).Centred(z) + G(z).Second(x),
            (4, _, _, _) => G(x).Centred(y).Centred(z) + G(y).Centred(x).Centred(z) + G(z).Centred(x).Centred(y) - 2 * U.Centred(x).Centred(y).Centred(z),

            // Rings runs over two signs; a formula with only one is halved.
            (_, 2, 0, _) => -5 * U + 0.5 * Rings((m, s, _) => (A[m - 1] * U - s * B[m - 1] * G(x)).Shift(x, s * m)),
            (_, 3, _, _) => -15 * G(x) + 0.5 * Rings((m, s, _) => (s * C[m - 1] * U - D[m - 1] * G(x)).Shift(x, s * m)),
            (_, 1, 1, 0) => 0.25 * Rings((m, s, t) => (s * t * A[m - 1] * U - t * B[m - 1] * G(x) - s * B[m - 1] * G(z)).Shift(x, s * m).Shift(z, t * m)),
            (_, 2, 1, _) => 1 / 6.0 * Rings((m, s, t) =>
                ((t * C[m - 1] * U - s * t * D[m - 1] * G(x) - D[m - 1] * G(z)).Shift(x, s * m) + D[m - 1] * G(z) - t * C[m - 1] * U).Shift(z, t * m)),

            // No paper has this one. Along a cube's four diagonals, the third derivatives with signs sum to 24 u_xyz.
            _ => 1 / 48.0 * Rings((m, s, t) => NadStencil.Sum(((int[])[1, -1]).Select(r =>
                2 * s * t * r * (C[m - 1] * U - D[m - 1] * (s * G(x) + t * G(z) + r * G(y))).Shift(x, s * m).Shift(z, t * m).Shift(y, r * m)))),
        };
    }
}
