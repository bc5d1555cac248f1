namespace Temblor.Boundaries;

/// <summary>One face of the model.</summary>
internal readonly record struct Side(int Axis, bool IsHigh)
{
    public static readonly string[] Names = ["left", "right", "front", "back", "top", "bottom"];

    public int Index => 2 * Axis + (IsHigh ? 1 : 0);

    public string Name => Names[Index];

    public Side Opposite => this with { IsHigh = !IsHigh };

    /// <summary>+1 if indices rise on the way out through this side, otherwise -1.</summary>
    public int Outward => IsHigh ? 1 : -1;

    public static Side[] Of(int dimensions)
    {
        int[] axes = Numerics.Axis.Of(dimensions);
        var sides = new Side[2 * axes.Length];
        for (int i = 0; i < sides.Length; i++)
            sides[i] = new(axes[i / 2], i % 2 == 1);
        return sides;
    }

    public static Wall WallOf(BoundaryType type) => type switch
    {
        BoundaryType.Free => Wall.Odd,
        BoundaryType.Rigid => Wall.Even,
        BoundaryType.Periodic => Wall.Periodic,
        _ => Wall.Open,
    };
}
