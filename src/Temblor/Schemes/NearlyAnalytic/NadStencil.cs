using System.Numerics;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>Reads a field's value, or one part of its gradient times the spacing, at an offset from the cell.</summary>
internal delegate Expr Nodal(int part, Index3 offset);

/// <summary>A weighted sum of a field and its gradient over nearby nodes. The same taps give the kernel and the symbol.</summary>
internal sealed class NadStencil
{
    /// <summary>The part that is the field itself. The gradient's parts have their axes' numbers.</summary>
    public const int Value = 3;

    private readonly Tap[] _taps;

    private NadStencil(IEnumerable<Tap> taps) => _taps =
    [
        .. taps.GroupBy(tap => (tap.Part, tap.Offset), (key, same) => new Tap(key.Part, key.Offset, same.Sum(tap => tap.Weight)))
            .Where(tap => Math.Abs(tap.Weight) > 1e-13),
    ];

    public IReadOnlyList<Tap> Taps => _taps;

    /// <summary>The field and each part of its gradient.</summary>
    public static int[] Parts(int dimensions) => [Value, .. Axis.Of(dimensions)];

    public static NadStencil Of(int part) => new([new Tap(part, default, 1)]);

    public static NadStencil Sum(IEnumerable<NadStencil> terms) => new(terms.SelectMany(term => term._taps));

    public static NadStencil operator +(NadStencil a, NadStencil b) => Sum([a, b]);

    public static NadStencil operator -(NadStencil a, NadStencil b) => a + -1 * b;

    public static NadStencil operator *(double factor, NadStencil a) => new(a._taps.Select(tap => tap with { Weight = factor * tap.Weight }));

    public NadStencil Shift(int axis, int nodes) => Shift(Index3.Along(axis, nodes));

    public NadStencil Shift(Index3 nodes) => new(_taps.Select(tap => tap with { Offset = tap.Offset + nodes }));

    /// <summary>The three-point first difference.</summary>
    public NadStencil Centred(int axis) => 0.5 * (Shift(axis, 1) - Shift(axis, -1));

    /// <summary>The three-point second difference.</summary>
    public NadStencil Second(int axis) => Sum([Shift(axis, 1), -2 * this, Shift(axis, -1)]);

    /// <summary>
    /// The formula. Taps of one size share a multiplication. Those on the field itself are taken relative to the
    /// centre, so that a constant gives exactly zero however the weights are rounded.
    /// </summary>
    public Expr Apply(Nodal field)
    {
        bool relative = Math.Abs(_taps.Where(tap => tap.Part == Value).Sum(tap => tap.Weight)) < 1e-10;
        IEnumerable<Tap> taps = _taps.Where(tap => !(relative && tap.Part == Value && tap.Offset == default));
        return Expr.Sum(taps.GroupBy(tap => Math.Round(Math.Abs(tap.Weight), 11)), group =>
        {
            double size = group.First().Weight;
            Expr sum = 0;
            foreach (Tap tap in group)
                sum = tap.Weight * size > 0 ? sum + field(tap.Part, tap.Offset) : sum - field(tap.Part, tap.Offset);
            int surplus = relative ? group.Where(tap => tap.Part == Value).Sum(tap => Math.Sign(tap.Weight * size)) : 0;
            return size * (sum - surplus * field(Value, default));
        });
    }

    /// <summary>What the stencil makes of a plane wave in one part, for a phase in radians a cell.</summary>
    public Complex Symbol(int part, Vec3 phase)
    {
        Complex sum = 0;
        foreach (Tap tap in _taps)
        {
            if (tap.Part == part)
                sum += Complex.FromPolarCoordinates(tap.Weight, phase.X * tap.Offset.X + phase.Y * tap.Offset.Y + phase.Z * tap.Offset.Z);
        }

        return sum;
    }

    internal sealed record Tap(int Part, Index3 Offset, double Weight);
}
