using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FftFlat;

namespace Temblor.Running;

/// <summary>
/// Gives each frequency of a series the spectrum of another one. The time-dispersion transforms (Koene and others
/// 2018) are such warps. The spectrum of the padded series is interpolated, so a warp costs two FFTs. Not thread-safe.
/// </summary>
internal sealed class FrequencyWarp
{
    private const int Radius = 8;
    private readonly int _count, _length;
    private readonly RealFourierTransform _fft;
    private readonly List<(int First, double[] Weights, Complex Factor)> _bins = [];
    private readonly double[] _buffer;
    private readonly Complex[] _spectrum;

    /// <param name="count">Samples in the series.</param>
    /// <param name="source">For a frequency in radians a sample, the one to take and a gain. It ends the band with a gain of zero.</param>
    /// <param name="lag">How many samples earlier than its index each input was taken.</param>
    public FrequencyWarp(int count, Func<double, (double Frequency, double Gain)> source, double lag = 0)
    {
        (_count, _length) = (count, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * count + 2 * Radius)));
        (_fft, _buffer, _spectrum) = (new RealFourierTransform(_length), new double[_length + 2], new Complex[_length / 2 + 1 + 2 * Radius]);
        var sinc = KaiserSinc.ForBand(Radius, Math.PI * count / _length);
        for (int bin = 0; bin < _length / 2; bin++)
        {
            (double frequency, double gain) = source(2 * Math.PI * bin / _length);
            if (gain == 0)
                break;
            double at = frequency * _length / (2 * Math.PI);
            int first = (int)at - Radius + 1;
            var weights = new double[4 * Radius];
            for (int i = 0; i < 2 * Radius; i++)
                weights[2 * i] = weights[2 * i + 1] = sinc.At(at - first - i);
            _bins.Add((first + Radius, weights, Complex.FromPolarCoordinates(gain, frequency * (lag - Centre))));
        }
    }

    // A series that is centred on time zero has the smoothest spectrum.
    private int Centre => _count / 2;

    /// <summary>Warps a wavelet so that leapfrog, which carries w at w' with w dt = 2 sin(w' dt / 2), gets it right.</summary>
    public static FrequencyWarp BeforeLeapfrog(int steps) => new(steps, turn => (2 * Math.Sin(turn / 2), Taper.Down(turn / Math.PI, 0.75, 0.95)));

    /// <summary>Undoes that on a series that was recorded every few steps.</summary>
    public static FrequencyWarp AfterLeapfrog(int records, int stride, double lag) => new(
        records,
        turn =>
        {
            double actual = 2 * Math.Asin(Math.Min(1, turn / stride / 2));
            return (stride * actual, Taper.Down(stride * actual / Math.PI, 0.75, 0.98) * Taper.Down(actual / Math.PI, 0.55, 0.7));
        },
        lag / stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> series)
    {
        Array.Clear(_buffer);
        series[Centre..].CopyTo(_buffer);
        series[..Centre].CopyTo(_buffer.AsSpan(_length - Centre));
        Span<Complex> spectrum = _fft.Forward(_buffer);
        spectrum.CopyTo(_spectrum.AsSpan(Radius));
        for (int i = 1; i <= Radius; i++)
            (_spectrum[Radius - i], _spectrum[^(Radius + 1 - i)]) = (Complex.Conjugate(spectrum[i]), Complex.Conjugate(spectrum[^(i + 1)]));

        spectrum.Clear();
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(_spectrum);
        for (int bin = 0; bin < _bins.Count; bin++)
        {
            (int first, double[] weights, Complex factor) = _bins[bin];
            Vector<double> lanes = default;
            for (int i = 0; i < weights.Length; i += Vector<double>.Count)
                lanes += new Vector<double>(weights, i) * new Vector<double>(parts[(2 * first + i)..]);
            double real = 0, imaginary = 0;
            for (int lane = 0; lane < Vector<double>.Count; lane += 2)
                (real, imaginary) = (real + lanes[lane], imaginary + lanes[lane + 1]);
            spectrum[bin] = factor * new Complex(real, imaginary);
        }

        _fft.Inverse(spectrum)[.._count].CopyTo(series);
    }

    /// <summary>Turns weights on the output's samples into the weights on the input's that give the same sum.</summary>
    public void Transpose(Span<double> weights)
    {
        Array.Clear(_buffer);
        Array.Clear(_spectrum);
        weights.CopyTo(_buffer);
        Span<Complex> spectrum = _fft.Forward(_buffer);
        for (int bin = 0; bin < _bins.Count; bin++)
        {
            (int first, double[] taps, Complex factor) = _bins[bin];
            Complex value = (bin == 0 ? 0.5 : 1) * Complex.Conjugate(factor) * spectrum[bin];
            for (int i = 0; i < 2 * Radius; i++)
                _spectrum[first + i] += taps[2 * i] * value;
        }

        _spectrum.AsSpan(Radius, spectrum.Length).CopyTo(spectrum);
        for (int i = 0; i <= Radius; i++)
        {
            spectrum[i] += Complex.Conjugate(_spectrum[Radius - i]);
            spectrum[^(i + 1)] += Complex.Conjugate(_spectrum[^(Radius + 1 - i)]);
        }

        Span<double> series = _fft.Inverse(spectrum);
        series[..(_count - Centre)].CopyTo(weights[Centre..]);
        series.Slice(_length - Centre, Centre).CopyTo(weights);
    }
}
