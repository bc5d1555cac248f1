namespace Temblor.Earth;

/// <summary>Voigt's numbering of a symmetric tensor: xx, yy, zz, yz, xz, xy. A stiffness is 36 values, row by row.</summary>
internal static class Voigt
{
    public static readonly (int First, int Second)[] Axes = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

    public static readonly (int Row, int Column)[] Upper = [.. from row in Enumerable.Range(0, 6) from column in Enumerable.Range(row, 6 - row) select (row, column)];

    public static int Index(int first, int second) => first == second ? first : 6 - first - second;

    public static int UpperIndex(int row, int column) => row > column ? UpperIndex(column, row) : row * (11 - row) / 2 + column;

    public static string Name(int index) => $"{Axis.Name(Axes[index].First)}{Axis.Name(Axes[index].Second)}";

    /// <summary>
    /// Exchanges stress and strain in one component of a stiffness (the sweep operator). Sweeping the three tractions of
    /// a plane leaves exactly the blocks that Schoenberg and Muir (1989) average; sweeping back undoes it.
    /// </summary>
    public static void Sweep(Span<double> matrix, int pivot, bool back = false)
    {
        double inverse = 1 / matrix[7 * pivot];
        for (int row = 0; row < 6; row++)
        {
            double factor = matrix[6 * row + pivot] * inverse;
            for (int column = 0; row != pivot && factor != 0 && column < 6; column++)
                matrix[6 * row + column] -= column == pivot ? 0 : factor * matrix[6 * pivot + column];
        }

        for (int other = 0; other < 6; other++)
            matrix[6 * other + pivot] = matrix[6 * pivot + other] *= back ? -inverse : inverse;
        matrix[7 * pivot] = -inverse;
    }

    /// <summary>Whether every strain stores energy.</summary>
    public static bool IsPositiveDefinite(ReadOnlySpan<double> stiffness)
    {
        Span<double> matrix = stackalloc double[36];
        stiffness.CopyTo(matrix);
        for (int pivot = 0; pivot < 6; pivot++)
        {
            if (!(matrix[7 * pivot] > 0))
                return false;
            Sweep(matrix, pivot);
        }

        return true;
    }
}
