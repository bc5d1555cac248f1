namespace Temblor.Acquisition;

/// <summary>A source's time function. One that is not yet quiet at time zero makes the run start earlier.</summary>
public sealed class Wavelet
{
    private readonly Func<double, double> _shape;
    private readonly double _delay;
    private readonly Lazy<WaveletSpectrum> _spectrum;

    private Wavelet(Func<double, double> shape, double delay, double before, double after, double resolution)
    {
        if (!double.IsFinite(delay))
            throw new ArgumentOutOfRangeException(nameof(delay), "The delay must be a finite number.");
        (_shape, _delay, Start, End, Resolution) = (shape, delay, delay - before, delay + after, resolution);
        _spectrum = new(() => new WaveletSpectrum(this));
    }

    /// <summary>The frequency in Hz at which the spectrum peaks; for a pulse that peaks at zero, its rate of change's.</summary>
    public double PeakFrequency => Spectrum.Peak;

    /// <summary>The wavelet is zero before this time.</summary>
    internal double Start { get; }

    /// <summary>The wavelet is zero after this time.</summary>
    internal double End { get; }

    /// <summary>A sample interval that loses nothing of it.</summary>
    internal double Resolution { get; }

    /// <summary>Seconds between the samples that it was made from, if it was.</summary>
    internal double? SampleInterval { get; private init; }

    internal WaveletSpectrum Spectrum => _spectrum.Value;

    /// <summary><c>(1 - 2a) exp(-a)</c> with <c>a = (pi f (t - delay))^2</c>. The delay defaults to <c>1.5 / f</c>.</summary>
    public static Wavelet Ricker(double frequency, double? delay = null) => Bell(frequency, delay, x => 1 - 2 * x * x);

    /// <summary><c>exp(-a)</c>, with <c>a</c> and the delay as for <see cref="Ricker"/>.</summary>
    public static Wavelet Gaussian(double frequency, double? delay = null) => Bell(frequency, delay, _ => 1);

    /// <summary>The time derivative of <see cref="Gaussian"/>, scaled to a peak of 1.</summary>
    public static Wavelet GaussianDerivative(double frequency, double? delay = null) => Bell(frequency, delay, x => -Math.Sqrt(2 * Math.E) * x);

    /// <summary><c>exp(-(w / gamma)^2) cos(w + phase)</c> with <c>w = 2 pi f (t - delay)</c>.</summary>
    /// <param name="frequency">The carrier's frequency in Hz.</param>
    /// <param name="delay">The time of the envelope's peak; <c>0.75 gamma / f</c> by default.</param>
    /// <param name="gamma">The envelope's width in radians of the carrier.</param>
    /// <param name="phase">The carrier's phase in degrees.</param>
    public static Wavelet Gabor(double frequency, double? delay = null, double gamma = 4, double phase = 0)
    {
        double half = 0.75 * Positive(gamma, nameof(gamma)) / Positive(frequency, nameof(frequency));
        if (!double.IsFinite(phase) || gamma > 1000)
            throw new ArgumentOutOfRangeException(nameof(phase), "The phase must be finite, and gamma at most 1000.");
        return new(Shape, delay ?? half, half, half, 1 / (4 * frequency * (1 + 10 / gamma)));

        double Shape(double t) => Math.Exp(-Math.Pow(2 * Math.PI * frequency * t / gamma, 2)) * double.CosPi(2 * frequency * t + phase / 180);
    }

    /// <summary>
    /// A zero-phase wavelet with a peak of 1, whose spectrum rises from <paramref name="f1"/> to <paramref name="f2"/> and
    /// falls from <paramref name="f3"/> to <paramref name="f4"/>. Its tails never end, so they are faded out between one and
    /// two times <c>T = 2.5 / min(f2 - f1, f4 - f3)</c> from the peak. The delay defaults to <c>T</c>.
    /// </summary>
    public static Wavelet Ormsby(double f1, double f2, double f3, double f4, double? delay = null)
    {
        if (!(f1 >= 0 && f1 < f2 && f2 <= f3 && f3 < f4 && Math.Min(f2 - f1, f4 - f3) > 1e-4 * f4))
            throw new ArgumentOutOfRangeException(nameof(f1), "The four frequencies must rise: 0 <= f1 < f2 <= f3 < f4.");
        double tail = 2.5 / Math.Min(f2 - f1, f4 - f3);
        return new(Shape, delay ?? tail, 2 * tail, 2 * tail, 1 / (8 * f4));

        double Shape(double t)
        {
            double fade = double.CosPi(Math.Max(0, Math.Abs(t) / tail - 1) / 2);
            return fade * fade * ((Triangle(f4) - Triangle(f3)) / (f4 - f3) - (Triangle(f2) - Triangle(f1)) / (f2 - f1)) / (f4 + f3 - f2 - f1);

            double Triangle(double f) => t == 0 ? f * f : Math.Pow(double.SinPi(f * t) / (Math.PI * t), 2);
        }
    }

    /// <summary>The band-limited function through evenly spaced samples, with zeros before and after them.</summary>
    /// <param name="samples">The values.</param>
    /// <param name="sampleInterval">Seconds between them.</param>
    /// <param name="delay">The time of the first.</param>
    public static Wavelet Sampled(ReadOnlySpan<double> samples, double sampleInterval, double delay = 0)
    {
        Positive(sampleInterval, nameof(sampleInterval));
        double peak = Spans.Peak(samples);
        if (!(peak > 0 && double.IsFinite(peak)))
            throw new ArgumentOutOfRangeException(nameof(samples), "The samples must be finite numbers, and not all zero.");
        double[] values = samples.ToArray();
        int first = Array.FindIndex(values, value => Math.Abs(value) > 1e-10 * peak), last = Array.FindLastIndex(values, value => Math.Abs(value) > 1e-10 * peak);
        var sinc = new KaiserSinc(16, 12);
        return new(Shape, delay, (sinc.Radius - first) * sampleInterval, (last + sinc.Radius) * sampleInterval, sampleInterval / 2) { SampleInterval = sampleInterval };

        double Shape(double t)
        {
            double at = t / sampleInterval, sum = 0;
            for (int i = Math.Max(0, (int)at - sinc.Radius); i < Math.Min(values.Length, at + sinc.Radius); i++)
                sum += values[i] * sinc.At(at - i);
            return sum;
        }
    }

    /// <summary>The value at a time in seconds.</summary>
    public double At(double time) => time < Start || time > End ? 0 : _shape(time - _delay);

    private static Wavelet Bell(double frequency, double? delay, Func<double, double> factor)
    {
        double half = 1.5 / Positive(frequency, nameof(frequency)), rate = Math.PI * frequency;
        return new(t => factor(rate * t) * Math.Exp(-rate * rate * t * t), delay ?? half, half, half, 1 / (16 * frequency));
    }

    private static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, $"The {name} must be a positive number.");
}
