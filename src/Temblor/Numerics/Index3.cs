namespace Temblor.Numerics;

/// <summary>A node, a count of nodes, or an offset between two.</summary>
internal readonly record struct Index3(int X, int Y, int Z)
{
    public static Index3 One => new(1, 1, 1);

    public int this[int axis] => axis == Axis.X ? X : axis == Axis.Y ? Y : Z;

    public long Product => (long)X * Y * Z;

    /// <summary>A stagger as a shift in cells.</summary>
    public Vec3 Half => new(X / 2.0, Y / 2.0, Z / 2.0);

    public static Index3 Along(int axis, int amount = 1) => default(Index3).With(axis, amount);

    public static Index3 From(Func<int, int> value) => new(value(Axis.X), value(Axis.Y), value(Axis.Z));

    public static Index3 Max(Index3 a, Index3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    public static Index3 Min(Index3 a, Index3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public Index3 Abs() => new(Math.Abs(X), Math.Abs(Y), Math.Abs(Z));

    public Index3 With(int axis, int value) =>
        new(axis == Axis.X ? value : X, axis == Axis.Y ? value : Y, axis == Axis.Z ? value : Z);

    public static Index3 operator +(Index3 a, Index3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Index3 operator -(Index3 a, Index3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
}
