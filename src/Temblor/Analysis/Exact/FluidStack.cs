using System.Numerics;
using MathNet.Numerics;

namespace Temblor.Analysis.Exact;

/// <summary>The response of flat fluid layers, from their generalised reflection coefficients, summed over wavenumbers.</summary>
internal sealed class FluidStack(ModelSummary summary, Wall top)
{
    private readonly (double Top, double Bottom, double Speed, double Density)[] _layers = [.. summary.Columns[0].Select(segment =>
        (segment.Top, segment.Bottom, segment.Material.Evaluate(Channels.FastestSpeed, default), segment.Material.Evaluate(Channels.Density, default)))];

    private int Dimensions => summary.Geology.Dimensions;

    private double Ghost => top == Wall.Odd ? -1 : top == Wall.Even ? 1 : 0;

    public void AddTraces(Synthesis synthesis, Vec3 source, Vec3[] receivers, Gather gather)
    {
        int home = LayerAt(source.Z);
        double[] offsets = [.. receivers.Select(receiver => ((receiver - source) with { Z = 0 }).Length)];
        double[] depths = [.. receivers.Select(receiver => receiver.Z).Distinct()];
        int[] depthOf = [.. receivers.Select(receiver => Array.IndexOf(depths, receiver.Z))];

        // The sum repeats the source at a distance that no wave covers within the record.
        double step = 2 * Math.PI / ((Dimensions == 3 ? 4 : 1.2) * (offsets.Max() + summary.FastestSpeed * synthesis.Span));
        double Highest(Complex s) => (2 * s.Imaginary + synthesis.Frequencies[^1].Imaginary) / summary.SlowestSpeed;
        int count = _layers.Length == 1 ? 0 : Dimensions == 1 ? 1 : (int)(Highest(synthesis.Frequencies[^1]) / step);
        double[][] kernels = [.. offsets.Select(offset => Spans.Tabulate(count, k => Kernel(k, step, offset)))];

        var spectra = new Complex[synthesis.Frequencies.Length][];
        Parallel.For(0, spectra.Length, i =>
        {
            Complex s = synthesis.Frequencies[i];
            Complex[] sums = spectra[i] = new Complex[receivers.Length], response = new Complex[depths.Length];
            for (int k = 0; k < count && k * step < Highest(s); k++)
            {
                Respond(s, k * step, source.Z, depths, response);
                double taper = Taper.Down(k * step / Highest(s), 0.5, 1);
                for (int r = 0; r < sums.Length; r++)
                    sums[r] += taper * kernels[r][k] * response[depthOf[r]];
            }

            // The direct wave and its ghost are added whole, since their sums converge slowly.
            for (int r = 0; r < sums.Length; r++)
            {
                Complex Direct(Vec3 from) => UniformFluid.Green(s / _layers[home].Speed, (receivers[r] - from).Length, Dimensions);
                if (LayerAt(receivers[r].Z) == home)
                    sums[r] += Direct(source) + (home == 0 && Ghost != 0 ? Ghost * Direct(source with { Z = 2 * _layers[0].Top - source.Z }) : 0);
            }
        });
        for (int r = 0; r < receivers.Length; r++)
            synthesis.AddTrace(i => spectra[i][r], gather.Trace(r));
    }

    // Trapezoidal weights of the Fourier or Hankel transform; the latter's first is the Euler-Maclaurin end term.
    private double Kernel(int k, double step, double offset) => Dimensions switch
    {
        1 => 1,
        2 => (k == 0 ? 0.5 : 1) * step / Math.PI * Math.Cos(k * step * offset),
        _ => (k == 0 ? 1 / 12.0 : k * SpecialFunctions.BesselJ(0, k * step * offset)) * step * step / (2 * Math.PI),
    };

    private int LayerAt(double depth) => Math.Max(0, Array.FindLastIndex(_layers, layer => layer.Top <= depth));

    private void Respond(Complex s, double wavenumber, double sourceDepth, double[] depths, Complex[] response)
    {
        int count = _layers.Length, home = LayerAt(sourceDepth);
        Span<Complex> decay = stackalloc Complex[count], across = stackalloc Complex[count], below = stackalloc Complex[count], above = stackalloc Complex[count];
        Span<Complex> down = stackalloc Complex[count], up = stackalloc Complex[count];
        for (int j = 0; j < count; j++)
        {
            decay[j] = Complex.Sqrt(wavenumber * wavenumber + s * s / (_layers[j].Speed * _layers[j].Speed));
            across[j] = Complex.Exp(-decay[j] * (_layers[j].Bottom - _layers[j].Top));
        }

        // What each layer sees at its bottom and at its top, with all the multiples beyond.
        above[0] = Ghost;
        for (int j = 1; j < count; j++)
        {
            int i = count - 1 - j;
            above[j] = Reflect(decay[j] / _layers[j].Density, decay[j - 1] / _layers[j - 1].Density, above[j - 1] * across[j - 1] * across[j - 1]);
            below[i] = Reflect(decay[i] / _layers[i].Density, decay[i + 1] / _layers[i + 1].Density, below[i + 1] * across[i + 1] * across[i + 1]);
        }

        // `down` is a layer's downgoing wave at its top, and `up` its upgoing one at its bottom.
        Complex rising = Complex.Exp(-decay[home] * (sourceDepth - _layers[home].Top)) / (2 * decay[home]), e = across[home];
        Complex sinking = Complex.Exp(-decay[home] * (_layers[home].Bottom - sourceDepth)) / (2 * decay[home]);
        down[home] = above[home] * (rising + below[home] * sinking * e) / (1 - above[home] * below[home] * e * e);
        up[home] = below[home] * (sinking + down[home] * e);
        Complex pressure = (sinking + down[home] * e) * (1 + below[home]);
        for (int j = home + 1; j < count; j++)
        {
            down[j] = pressure / (1 + below[j] * across[j] * across[j]);
            up[j] = below[j] * down[j] * across[j];
            pressure = down[j] * across[j] + up[j];
        }

        pressure = (rising + up[home] * e) * (1 + above[home]);
        for (int j = home - 1; j >= 0; j--)
        {
            up[j] = pressure / (1 + above[j] * across[j] * across[j]);
            down[j] = above[j] * up[j] * across[j];
            pressure = up[j] * across[j] + down[j];
        }

        if (home == 0)
            down[0] -= Ghost * rising;
        for (int i = 0; i < depths.Length; i++)
        {
            int j = LayerAt(depths[i]);
            response[i] = down[j] * Complex.Exp(-decay[j] * (depths[i] - _layers[j].Top)) + up[j] * Complex.Exp(-decay[j] * (_layers[j].Bottom - depths[i]));
        }

        static Complex Reflect(Complex here, Complex there, Complex beyond)
        {
            Complex plain = (here - there) / (here + there);
            return (plain + beyond) / (1 + plain * beyond);
        }
    }
}
