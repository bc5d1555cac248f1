namespace Temblor.Engine;

/// <summary>Time series of one length, stored so that one step of them all lies close together.</summary>
internal sealed unsafe class SeriesTable : IDisposable
{
    // One cache line.
    private const int Block = 8;

    private readonly NativeBuffer _values;
    private readonly double[] _peaks;

    public SeriesTable(int columns, int steps, Func<int, double[]> series)
    {
        (_values, _peaks) = (new((steps / Block + 1L) * Block * columns * sizeof(double)), new double[columns]);
        for (int column = 0; column < columns; column++)
        {
            double[] values = series(column);
            _peaks[column] = Spans.Peak(values);
            for (int step = 0; step < steps; step += Block)
                values.AsSpan(step..Math.Min(steps, step + Block)).CopyTo(new Span<double>(Step(step) + Offset(column), Block));
        }
    }

    /// <summary>Where a column's value lies from <see cref="Step"/>.</summary>
    public static int Offset(int column) => column * Block;

    public double Peak(int column) => _peaks[column];

    public double* Step(int step) => (double*)_values.Start + (long)(step / Block) * Block * _peaks.Length + step % Block;

    public void Dispose() => _values.Dispose();
}
