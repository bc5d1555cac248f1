namespace Temblor.Earth;

/// <summary>The low-pass filter that every model passes through on its way to a grid. Distances are in cells.</summary>
internal sealed class ModelFilter
{
    private const int PerCell = 256;
    private readonly double[] _kernel, _step;

    private ModelFilter(int radius, Func<double, double> kernel, bool keepsSamples)
    {
        (Radius, KeepsSamples) = (radius, keepsSamples);
        _kernel = Spans.Tabulate(2 * radius * PerCell + 1, i => kernel((double)i / PerCell - radius));
        _step = new double[_kernel.Length];
        for (int i = 1; i < _step.Length; i++)
            _step[i] = _step[i - 1] + (_kernel[i - 1] + _kernel[i]) / 2;
        double total = _step[^1];
        for (int i = 0; i < _step.Length; i++)
            _step[i] /= total;
    }

    /// <summary>Keeps all that the grid can carry, so that refining the grid converges.</summary>
    public static ModelFilter BandLimited { get; } = new(12, new KaiserSinc(12, 8).At, keepsSamples: true);

    public int Radius { get; }

    /// <summary>Whether samples that lie on the grid's own nodes come through unchanged.</summary>
    public bool KeepsSamples { get; }

    public double Kernel(double x) => Math.Abs(x) >= Radius ? 0 : Look(_kernel, x);

    /// <summary>The filtered unit step.</summary>
    public double Step(double x) => x <= -Radius ? 0 : x >= Radius ? 1 : Look(_step, x);

    private double Look(double[] table, double x)
    {
        double at = (x + Radius) * PerCell;
        int i = Math.Min((int)at, table.Length - 2);
        return double.Lerp(table[i], table[i + 1], at - i);
    }
}
