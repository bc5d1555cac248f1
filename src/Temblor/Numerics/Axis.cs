namespace Temblor.Numerics;

/// <summary>Axis numbers. Everything is stored as if in 3D; a 2D job has one node along y, a 1D job also along x.</summary>
internal static class Axis
{
    public const int X = 0, Y = 1, Z = 2;

    private static readonly int[][] InUse = [[], [Z], [X, Z], [X, Y, Z]];

    public static int[] Of(int dimensions) => InUse[dimensions];

    public static char Name(int axis) => "xyz"[axis];
}
