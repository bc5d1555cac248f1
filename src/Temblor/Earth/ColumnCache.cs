namespace Temblor.Earth;

/// <summary>Serves the columns of a model that is not in memory. Each thread keeps the last few runs that it read.</summary>
/// <param name="read">Fills a span with whole columns, from one of them on.</param>
/// <param name="columns">How many there are.</param>
/// <param name="length">Samples in each.</param>
internal sealed class ColumnCache(Action<int, Span<float>> read, int columns, int length)
{
    private const int RunLength = 32, MostRuns = 32;

    [ThreadStatic]
    private static Dictionary<(ColumnCache Owner, int Run), float[]>? _runs;

    public ReadOnlySpan<float> this[int column]
    {
        get
        {
            (int run, int within) = Math.DivRem(column, RunLength);
            if (!(_runs ??= []).TryGetValue((this, run), out float[]? values))
            {
                if (_runs.Count == MostRuns)
                    _runs.Clear();
                read(run * RunLength, values = new float[Math.Min(RunLength, columns - run * RunLength) * length]);
                _runs[(this, run)] = values;
            }

            return values.AsSpan(within * length, length);
        }
    }
}
