using System.Globalization;

namespace Temblor.Acquisition;

/// <summary>A place in metres: x points right and z down.</summary>
public readonly record struct Position
{
    /// <summary>A place in a 1D model.</summary>
    public Position(double z) => (Z, Dimensions) = (z, 1);

    /// <summary>A place in a 2D model.</summary>
    public Position(double x, double z) => (X, Z, Dimensions) = (x, z, 2);

    /// <summary>A place in a 3D model.</summary>
    public Position(double x, double y, double z) => (X, Y, Z, Dimensions) = (x, y, z, 3);

    internal Position(Vec3 place, int dimensions) => (X, Y, Z, Dimensions) = (place.X, place.Y, place.Z, dimensions);

    /// <summary>The distance to the right; zero in 1D.</summary>
    public double X { get; }

    /// <summary>The second horizontal coordinate; zero in 1D and 2D.</summary>
    public double Y { get; }

    /// <summary>The depth.</summary>
    public double Z { get; }

    internal int Dimensions { get; }

    internal Vec3 Place => new(X, Y, Z);

    /// <summary>Evenly spaced places, the first at <paramref name="from"/> and the last at <paramref name="to"/>.</summary>
    public static Position[] Line(Position from, Position to, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        if (from.Dimensions != to.Dimensions)
            throw new ArgumentException("Both ends need the same number of coordinates.", nameof(to));
        var line = new Position[count];
        for (int i = 0; i < count; i++)
            line[i] = new(Vec3.From(axis => Between(from.Place[axis], to.Place[axis], i, count)), from.Dimensions);
        return line;
    }

    /// <summary>The coordinates, as a job file writes them.</summary>
    public override string ToString() =>
        $"[{string.Join(", ", Place.ToArray(Dimensions).Select(value => value.ToString("G10", CultureInfo.InvariantCulture)))}]";

    internal static double Between(double from, double to, int index, int count) => count == 1 ? from : from + (to - from) * index / (count - 1);

    /// <summary>A relative spread moves sideways with its source and keeps its depths. In 1D it can only move down.</summary>
    internal Position From(Position source) => new(Place + (Dimensions == 1 ? source.Place : source.Place with { Z = 0 }), Dimensions);
}
