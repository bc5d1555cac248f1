namespace Temblor.Numerics;

/// <summary>A value for each axis: a place, a spacing, a wave vector.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public double this[int axis] => axis == Axis.X ? X : axis == Axis.Y ? Y : Z;

    public double Length => Math.Sqrt(X * X + Y * Y + Z * Z);

    public static Vec3 All(double value) => new(value, value, value);

    public static Vec3 From(Func<int, double> value) => new(value(Axis.X), value(Axis.Y), value(Axis.Z));

    public static Vec3 Min(Vec3 a, Vec3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Vec3 Max(Vec3 a, Vec3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    /// <summary>Reads <c>[z]</c>, <c>[x, z]</c> or <c>[x, y, z]</c>.</summary>
    public static Vec3 Of(IReadOnlyList<double> values, double unused = 0) => values.Count switch
    {
        1 => new(unused, unused, values[0]),
        2 => new(values[0], unused, values[1]),
        _ => new(values[0], values[1], values[2]),
    };

    public double[] ToArray(int dimensions) => dimensions switch { 1 => [Z], 2 => [X, Z], _ => [X, Y, Z] };

    public Vec3 With(int axis, double value) =>
        new(axis == Axis.X ? value : X, axis == Axis.Y ? value : Y, axis == Axis.Z ? value : Z);

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator *(double factor, Vec3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);
}
