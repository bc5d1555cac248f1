namespace Temblor.Earth;

/// <summary>A shape with properties of its own.</summary>
public sealed record Body : Medium
{
    /// <summary>An ellipse, or an ellipsoid in 3D, whose axes lie along the model's.</summary>
    /// <param name="centre">Its centre.</param>
    /// <param name="radii">Its half-widths along each axis.</param>
    public Body(Position centre, IReadOnlyList<double> radii) => (Centre, Radii) = (centre, radii);

    /// <summary>A polygon in the x-z plane. In 3D it does not change along y.</summary>
    /// <param name="polygon">Its corners <c>(x, z)</c> in order.</param>
    public Body(IReadOnlyList<Position> polygon) => Polygon = polygon;

    internal Position Centre { get; }

    internal IReadOnlyList<double> Radii { get; } = [];

    internal IReadOnlyList<Position>? Polygon { get; }

    internal double Shallowest => Polygon?.Min(corner => corner.Z) ?? Centre.Z - Radii[^1];

    /// <summary>Adds the depths at which a vertical line enters and leaves the body.</summary>
    internal void AddCrossings(double x, double y, List<double> depths)
    {
        if (Polygon is null)
        {
            double across = Radii.Count > 1 ? (x - Centre.X) / Radii[0] : 0, along = Radii.Count > 2 ? (y - Centre.Y) / Radii[1] : 0;
            double left = 1 - across * across - along * along;
            if (left > 0)
                depths.AddRange([Centre.Z - Radii[^1] * Math.Sqrt(left), Centre.Z + Radii[^1] * Math.Sqrt(left)]);
            return;
        }

        for (int i = 0; i < Polygon.Count; i++)
        {
            Position a = Polygon[i], b = Polygon[(i + 1) % Polygon.Count];
            if (a.X <= x != b.X <= x)
                depths.Add(a.Z + (b.Z - a.Z) * (x - a.X) / (b.X - a.X));
        }
    }
}
