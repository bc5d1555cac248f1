namespace Temblor.Engine.Kernels;

internal enum Op : byte
{
    Constant,
    Load,
    Add,
    Subtract,
    Multiply,
    Negate,

    /// <summary><c>A * B + C</c>, rounded once.</summary>
    MultiplyAdd,

    /// <summary>A vector cut from two neighbouring ones. Only <see cref="KernelCode"/> makes these.</summary>
    Splice,
}

/// <summary>
/// A formula for one cell, in terms of fields at fixed offsets from it. Schemes write these with ordinary
/// operators; zeros and ones fold away, so one general formula costs nothing where its terms vanish.
/// </summary>
internal sealed class Expr
{
    private Expr(Op op, Expr? a = null, Expr? b = null, Expr? c = null) => (Op, A, B, C) = (op, a, b, c);

    public Op Op { get; }

    public Expr? A { get; }

    public Expr? B { get; }

    public Expr? C { get; }

    public double Value { get; private init; }

    public Field? Field { get; private init; }

    public Index3 Offset { get; private init; }

    public bool IsZero => Is(0);

    private bool IsConstant => Op == Op.Constant;

    public static Expr Load(Field field, Index3 offset) => new Expr(Op.Load) { Field = field, Offset = offset };

    public static Expr Sum<T>(IEnumerable<T> items, Func<T, Expr> term)
    {
        Expr sum = 0;
        foreach (T item in items)
            sum += term(item);
        return sum;
    }

    /// <summary><paramref name="from"/> where the share is 0, and <paramref name="to"/> where it is 1.</summary>
    public static Expr Blend(Expr from, Expr to, Expr share) => share.Is(1) ? to : from + share * (to - from);

    public static implicit operator Expr(double value) => new Expr(Op.Constant) { Value = value };

    public static Expr operator +(Expr a, Expr b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : a.IsConstant && b.IsConstant ? a.Value + b.Value
        : b.Op == Op.Multiply ? new Expr(Op.MultiplyAdd, b.A, b.B, a)
        : a.Op == Op.Multiply ? new Expr(Op.MultiplyAdd, a.A, a.B, b)
        : b.Op == Op.Negate ? new Expr(Op.Subtract, a, b.A)
        : new Expr(Op.Add, a, b);

    public static Expr operator -(Expr a, Expr b) =>
        a.IsZero || b.Op is Op.Constant or Op.Multiply or Op.Negate ? a + -b
        : a.Op == Op.Multiply ? new Expr(Op.MultiplyAdd, a.A, a.B, -b)
        : new Expr(Op.Subtract, a, b);

    public static Expr operator -(Expr a) => a.Op switch
    {
        Op.Constant => -a.Value,
        Op.Negate => a.A!,
        Op.Multiply => -a.A! * a.B!,
        _ => new Expr(Op.Negate, a),
    };

    public static Expr operator *(Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? a.Value * b.Value
        : b.IsConstant ? b * a
        : a.IsZero ? a
        : a.Is(1) ? b
        : a.Is(-1) ? -b
        : a.IsConstant && b.Op == Op.Multiply && b.A!.IsConstant ? a.Value * b.A.Value * b.B!
        : new Expr(Op.Multiply, a, b);

    private bool Is(double value) => IsConstant && Value == value;
}
