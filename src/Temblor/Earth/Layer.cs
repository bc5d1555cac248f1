namespace Temblor.Earth;

/// <summary>Everything from a surface down to the next layer.</summary>
public sealed record Layer : Medium
{
    /// <summary>A layer with a flat top.</summary>
    /// <param name="top">Its depth in metres.</param>
    public Layer(double top) => Top = [new Position(0, top)];

    /// <summary>A layer whose top is a line through points. It stays level beyond them, and does not change along y.</summary>
    /// <param name="top">Points <c>(x, z)</c> from left to right.</param>
    public Layer(IReadOnlyList<Position> top) => Top = top;

    internal IReadOnlyList<Position> Top { get; }

    internal double DepthAt(double x)
    {
        int low = 0, high = Top.Count - 1;
        if (x <= Top[low].X || x >= Top[high].X)
            return Top[x <= Top[low].X ? low : high].Z;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = Top[middle].X <= x ? (middle, high) : (low, middle);
        }

        return Top[low].Z + (Top[high].Z - Top[low].Z) * (x - Top[low].X) / (Top[high].X - Top[low].X);
    }
}
