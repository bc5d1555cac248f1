using System.Numerics;
using FftFlat;

namespace Temblor.Imaging;

/// <summary>The one filter that best turns every modelled trace into its observed one (Pratt 1999), applied to the wavelet.</summary>
internal sealed class WaveletFit(Simulation simulation)
{
    private readonly int _length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * simulation.SampleCount + (simulation.Band.End - simulation.Band.Start) / simulation.SampleInterval));

    /// <summary>The length of the sums: for each frequency a cross-spectrum's two parts, and a power.</summary>
    public int Length => 3 * (_length / 2 + 1);

    public void Add(Gather modelled, Gather observed, double[] sums)
    {
        var fft = new RealFourierTransform(_length);
        foreach (int trace in Enumerable.Range(0, observed.TraceCount).Where(trace => observed[trace].ContainsAnyExcept(0)))
        {
            Span<Complex> ours = Spectrum(modelled, trace), theirs = Spectrum(observed, trace);
            for (int i = 0; i < ours.Length; i++)
            {
                Complex cross = Complex.Conjugate(ours[i]) * theirs[i];
                (sums[3 * i], sums[3 * i + 1], sums[3 * i + 2]) = (sums[3 * i] + cross.Real, sums[3 * i + 1] + cross.Imaginary, sums[3 * i + 2] + Math.Pow(ours[i].Magnitude, 2));
            }
        }

        Span<Complex> Spectrum(Gather gather, int trace) =>
            fft.Forward(Spans.Tabulate(_length + 2, k => k < gather.SampleCount ? gather[trace][k] * Taper.Down(k, 0.85 * gather.SampleCount, gather.SampleCount) : 0));
    }

    /// <summary>The new wavelet may reach two periods further each way than the old one.</summary>
    public Wavelet Apply(double[] sums)
    {
        (Wavelet old, double interval, var fft) = (simulation.Band, simulation.SampleInterval, new RealFourierTransform(_length));
        double room = 2 / old.PeakFrequency, start = Math.Floor((old.Start - room) / interval) * interval, floor = 1e-5 * sums.Where((_, i) => i % 3 == 2).Max();
        Span<Complex> spectrum = fft.Forward(Spans.Tabulate(_length + 2, k => old.At(start + k * interval)));
        for (int i = 0; i < spectrum.Length; i++)
            spectrum[i] *= new Complex(sums[3 * i], sums[3 * i + 1]) / (sums[3 * i + 2] + floor);
        double[] samples = fft.Inverse(spectrum)[..Math.Min(_length, (int)((old.End + room - start) / interval))].ToArray();
        double fade = room / interval;
        return Wavelet.Sampled(Spans.Tabulate(samples.Length, k => samples[k] * (1 - Taper.Down(k, 0, fade)) * Taper.Down(k, samples.Length - fade, samples.Length)), interval, start);
    }
}
