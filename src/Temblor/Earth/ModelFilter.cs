namespace Temblor.Earth;

/// <summary>A low-pass filter that a model passes through on its way to a grid. Distances are in cells.</summary>
internal sealed class ModelFilter
{
    private const int PerCell = 256;
    private readonly double[] _kernel, _step;

    private ModelFilter(double reach, Func<double, double> kernel)
    {
        Reach = reach;
        _kernel = Spans.Tabulate((int)(2 * reach * PerCell) + 1, i => kernel((double)i / PerCell - reach));
        double total = _kernel.Sum() - _kernel[0], sum = -_kernel[0] / 2;
        _step = Spans.Tabulate(_kernel.Length, i => ((sum += _kernel[i]) - _kernel[i] / 2) / total);
    }

    /// <summary>Keeps all that the grid can carry, so that refining the grid converges fast. It overshoots at a step.</summary>
    public static ModelFilter BandLimited { get; } = new(12, new KaiserSinc(12, 8).At);

    /// <summary>The mean over one cell. It is of second order, but stays within the values that it averages.</summary>
    public static ModelFilter CellAverage { get; } = new(0.5, _ => 1);

    /// <summary>Roughly the part of a ripple, of some radians a cell, that <see cref="BandLimited"/> takes out.</summary>
    public static double Removed(double phase) => 1 / (1 + Math.Exp((Math.PI - phase) / 0.13));

    public double Reach { get; }

    /// <summary>The reach in whole cells.</summary>
    public int Radius => (int)Math.Ceiling(Reach);

    public double Kernel(double x) => Math.Abs(x) >= Reach ? 0 : Look(_kernel, x);

    /// <summary>The filtered unit step.</summary>
    public double Step(double x) => x <= 1e-9 - Reach ? 0 : x >= Reach - 1e-9 ? 1 : Look(_step, x);

    private double Look(double[] table, double x)
    {
        double at = (x + Reach) * PerCell;
        int i = Math.Min((int)at, table.Length - 2);
        return double.Lerp(table[i], table[i + 1], at - i);
    }
}
