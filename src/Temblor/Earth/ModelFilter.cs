namespace Temblor.Earth;

/// <summary>
/// The low-pass filter that every model passes through on its way to a grid. It keeps all that the grid can carry, so
/// that refining the grid converges. Distances are in cells.
/// </summary>
internal static class ModelFilter
{
    public const int Radius = 12;

    private const int PerCell = 256;
    private static readonly double[] Kernels = Tabulate(), Steps = Integrate(Kernels);

    public static double Kernel(double x) => Math.Abs(x) >= Radius ? 0 : Look(Kernels, x);

    /// <summary>The filtered unit step.</summary>
    public static double Step(double x) => x <= -Radius ? 0 : x >= Radius ? 1 : Look(Steps, x);

    private static double[] Tabulate()
    {
        var sinc = new KaiserSinc(Radius, 8);
        return Spans.Tabulate(2 * Radius * PerCell + 1, i => sinc.At((double)i / PerCell - Radius));
    }

    private static double[] Integrate(double[] kernel)
    {
        double total = kernel.Sum(), sum = 0;
        return Spans.Tabulate(kernel.Length, i => ((sum += kernel[i]) - kernel[i] / 2) / total);
    }

    private static double Look(double[] table, double x)
    {
        double at = (x + Radius) * PerCell;
        int i = Math.Min((int)at, table.Length - 2);
        return double.Lerp(table[i], table[i + 1], at - i);
    }
}
