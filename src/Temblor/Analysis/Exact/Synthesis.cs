using System.Numerics;
using FftFlat;

namespace Temblor.Analysis.Exact;

/// <summary>
/// Turns a transfer function into a trace of a job's wavelet. The frequencies are damped, which keeps them off the
/// poles of guided waves and stops late arrivals from wrapping round (Bouchon 1981).
/// </summary>
internal sealed class Synthesis
{
    private readonly Complex[] _wavelet;
    private readonly double _step, _damping;
    private readonly int _length, _refine, _lead;

    public Synthesis(Simulation simulation)
    {
        Source source = simulation.Source!;
        double top = source.Wavelet.Spectrum.Edge(1e-6);
        _refine = (int)Math.Ceiling(simulation.SampleInterval * 2.5 * top);
        _step = simulation.SampleInterval / _refine;
        _lead = (int)Math.Ceiling(Math.Max(0, -source.Wavelet.Start) / _step);
        Span = _lead * _step + simulation.Duration;
        _length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * Math.Max(Span, source.Wavelet.End + _lead * _step) / _step));
        _damping = 12 / (_length * _step);

        double[] samples = Spans.Tabulate(_length + 2, i => source.Amplitude * source.Wavelet.At((i - _lead) * _step) * Math.Exp(-_damping * i * _step));
        _wavelet = new RealFourierTransform(_length).Forward(samples).ToArray();
        Frequencies = [.. Enumerable.Range(0, Math.Min(_length / 2, (int)(1.1 * top * _length * _step) + 1)).Select(i => new Complex(_damping, 2 * Math.PI * i / (_length * _step)))];
    }

    /// <summary>Laplace variables <c>s</c>, for a time factor of <c>exp(s t)</c>.</summary>
    public Complex[] Frequencies { get; }

    /// <summary>Seconds from the wavelet's start to the end of the record.</summary>
    public double Span { get; }

    public void AddTrace(Func<int, Complex> transfer, Span<double> trace)
    {
        var spectrum = new Complex[_length / 2 + 1];
        for (int i = 0; i < Frequencies.Length; i++)
            spectrum[i] = _wavelet[i] * transfer(i);
        Span<double> series = new RealFourierTransform(_length).Inverse(spectrum);
        for (int k = 0; k < trace.Length; k++)
            trace[k] += series[_lead + k * _refine] * Math.Exp(_damping * (_lead + k * _refine) * _step);
    }
}
