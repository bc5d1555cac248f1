using System.Numerics;
using FftFlat;

namespace Temblor.Acquisition;

/// <summary>A wavelet's amplitude spectrum, scaled to a peak of 1.</summary>
internal sealed class WaveletSpectrum
{
    private readonly double[] _amplitude;
    private readonly double _step;

    public WaveletSpectrum(Wavelet wavelet)
    {
        int count = (int)((wavelet.End - wavelet.Start) / wavelet.Resolution) + 1;
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1024, 4 * count));
        double[] samples = Spans.Tabulate(length + 2, i => i < count ? wavelet.At(wavelet.Start + i * wavelet.Resolution) : 0);
        Complex[] spectrum = new RealFourierTransform(length).Forward(samples).ToArray();
        _step = 1 / (length * wavelet.Resolution);
        _amplitude = Spans.Tabulate(spectrum.Length, i => spectrum[i].Magnitude);
        double largest = Spans.Peak(_amplitude);
        for (int i = 0; i < _amplitude.Length; i++)
            _amplitude[i] /= largest;

        // The middle of the crest, so that a flat-topped spectrum has a definite peak.
        double[] crest = _amplitude[0] > 0.99 ? Spans.Tabulate(_amplitude.Length, i => i * _amplitude[i]) : _amplitude;
        double level = 0.97 * Spans.Peak(crest), moment = 0, weight = 0;
        for (int i = 0; i < crest.Length; i++)
            (moment, weight) = (moment + i * Math.Max(0, crest[i] - level), weight + Math.Max(0, crest[i] - level));
        Peak = _step * moment / weight;
    }

    /// <summary>The peak frequency in Hz.</summary>
    public double Peak { get; }

    public double At(double frequency)
    {
        double at = frequency / _step;
        return at >= _amplitude.Length - 1 ? 0 : double.Lerp(_amplitude[(int)at], _amplitude[(int)at + 1], at - (int)at);
    }

    /// <summary>The frequency in Hz above which lies only this fraction of the wavelet's norm.</summary>
    public double Edge(double fraction)
    {
        double allowed = fraction * fraction * Spans.Dot(_amplitude, _amplitude), above = 0;
        int i = _amplitude.Length - 1;
        while (i > 1 && (above += _amplitude[i] * _amplitude[i]) < allowed)
            i--;
        return i * _step;
    }
}
