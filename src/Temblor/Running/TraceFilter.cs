using System.Runtime.CompilerServices;

namespace Temblor.Running;

/// <summary>
/// The linear map from what the time loop recorded to values at the times that were asked for: the time correction,
/// any integrals, and interpolation. Not thread-safe.
/// </summary>
internal sealed class TraceFilter
{
    private readonly int _records, _integrals;
    private readonly FrequencyWarp? _warp;
    private readonly Run[] _rows;
    private readonly double[] _fade, _area = [], _padded = [];

    public TraceFilter(Timeline timeline, Observable observable, IReadOnlyList<double> times)
    {
        (_records, _integrals) = (timeline.Records, observable.Integrals);
        _warp = timeline.IsCorrected ? FrequencyWarp.AfterLeapfrog(_records, timeline.Stride, observable.Lag) : null;
        _fade = Spans.Tabulate(timeline.IsCorrected ? Timeline.Fade : 0, i => Taper.Down(i + 1, 0, Timeline.Fade + 1));
        KaiserSinc sinc = timeline.Interpolator;
        double lag = timeline.IsCorrected ? 0 : observable.Lag * timeline.TimeStep;
        _rows = new Run[times.Count];
        for (int i = 0; i < _rows.Length; i++)
        {
            double at = (times[i] + lag - timeline.Start) / timeline.Interval;
            _rows[i] = Timeline.IsWhole(at) ? new Run((int)Math.Round(at), [1]) : timeline.StartsAtRest ? Row(sinc, at) : Polynomial(at);
        }

        if (_integrals == 0)
            return;

        // The area under the interpolant between two records, as weights on those around them (Simpson's rule).
        _area = Spans.Tabulate(2 * sinc.Radius, tap => Enumerable.Range(0, 65).Sum(i => (i % 64 == 0 ? 1 : 2 + 2 * (i % 2)) * sinc.At(i / 64.0 + sinc.Radius - 1 - tap)));
        double scale = timeline.Interval / _area.Sum();
        _area = [.. _area.Select(weight => weight * scale)];
        _padded = new double[_records + _area.Length];
    }

    /// <summary>Computes the output. The records are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> records, Span<double> output)
    {
        FadeOut(records);
        _warp?.Apply(records);
        for (int pass = 0; pass < _integrals; pass++)
        {
            records.CopyTo(_padded.AsSpan(_area.Length / 2));
            double sum = 0;
            for (int i = 0; i < _records; i++)
                records[i] = sum += Spans.Dot(_area, _padded.AsSpan(i));
        }

        for (int i = 0; i < _rows.Length; i++)
            output[i] = Spans.Dot(_rows[i].Weights, records[_rows[i].Start..]);
    }

    /// <summary>One output as weights on the records. A snapshot is that sum of whole wavefields.</summary>
    public double[] WeightsOf(int output) => Transpose(Spans.Tabulate(_rows.Length, i => i == output ? 1 : 0));

    /// <summary>Turns weights on the outputs into the weights on the records that give the same sum.</summary>
    public double[] Transpose(ReadOnlySpan<double> outputs)
    {
        var weights = new double[_records];
        for (int i = 0; i < outputs.Length; i++)
            Spans.AddScaled(weights.AsSpan(_rows[i].Start, _rows[i].Weights.Length), outputs[i], _rows[i].Weights);
        for (int pass = 0; pass < _integrals; pass++)
        {
            var spread = new double[_padded.Length];
            double sum = 0;
            for (int i = _records - 1; i >= 0; i--)
                Spans.AddScaled(spread.AsSpan(i, _area.Length), sum += weights[i], _area);
            Array.Copy(spread, _area.Length / 2, weights, 0, _records);
        }

        _warp?.Transpose(weights);
        FadeOut(weights);
        return weights;
    }

    private void FadeOut(Span<double> series)
    {
        for (int i = 0; i < _fade.Length; i++)
            series[_records - _fade.Length + i] *= _fade[i];
    }

    // Nothing is known before an initial field, so near the start the nodes lie to one side.
    private static Run Polynomial(double at)
    {
        const int Nodes = 8;
        int first = Math.Max(0, (int)at - Nodes / 2 + 1);
        return new Run(first, Spans.Tabulate(Nodes, i => Enumerable.Range(0, Nodes).Where(j => j != i).Aggregate(1.0, (product, j) => product * (at - first - j) / (i - j))));
    }

    private Run Row(KaiserSinc sinc, double at)
    {
        int first = Math.Max(0, (int)at - sinc.Radius + 1), last = Math.Min(_records - 1, (int)at + sinc.Radius);
        return new Run(first, Spans.Tabulate(last - first + 1, i => sinc.At(at - first - i)));
    }
}
