namespace Temblor.Planning;

/// <summary>
/// How much of the record each vertical wavenumber of the model reflects, by single scattering along straight rays.
/// Near a free top the direct wave's ghost cancels it, and then a faint reflection can be most of a trace.
/// </summary>
internal sealed class Reflections
{
    private const int Bins = 64, Columns = 5, PerWindow = 32, MostWindows = 60;
    private readonly double[] _shares = new double[Bins];
    private readonly double _binWidth;

    public Reflections(Demand demand)
    {
        _binWidth = 4 * Math.PI * demand.TopFrequency / demand.Summary.SlowestSpeed / Bins;
        List<Reflector> reflectors = Find(demand);
        double[] omegas = [.. demand.Tones.Select(tone => tone.Omega)], wavelet = [.. omegas.Select(omega => demand.FarField(omega / (2 * Math.PI)))], energies = new double[Bins];
        foreach ((Vec3 source, Vec3 receiver) in demand.Paths)
        {
            double from = source.Z - demand.Geology.Origin.Z, to = receiver.Z - demand.Geology.Origin.Z, speed = demand.Geology.At(Channels.FastestSpeed, source);
            double direct = Math.Max((receiver - source).Length, demand.Nearest), offset = ((receiver - source) with { Z = 0 }).Length;
            double delay = (Math.Sqrt(direct * direct + 4 * from * to) - direct) / speed, total = 1e-300;
            for (int i = 0; i < omegas.Length; i++)
                total += wavelet[i] * Ghosted(omegas[i] * delay);
            Array.Clear(energies);
            foreach (Reflector reflector in reflectors.Where(reflector => reflector.Depth > Math.Max(from, to)))
            {
                double drop = 2 * reflector.Depth - from - to, length = double.Hypot(offset, drop), cosine = drop / length;
                if (reflector.Time / cosine > demand.Simulation.Duration)
                    continue;

                // A contrast of speed reflects more strongly towards grazing incidence.
                double strength = Math.Min(1, reflector.Energy / (cosine * cosine)) * Math.Pow(direct / length, demand.Dimensions - 1);
                for (int i = 0; i < omegas.Length; i++)
                {
                    double down = 2 * omegas[i] * cosine, energy = strength * wavelet[i] * Ghosted(down * from / speed) * Ghosted(down * to / speed);
                    energies[Math.Min(Bins - 1, (int)(down / reflector.Speed / _binWidth))] += energy;
                    total += energy;
                }
            }

            Spans.AddScaled(_shares, 1 / (total * demand.Paths.Count), energies);
        }
    }

    /// <summary>The misfit from the wavenumbers that the model's filter removes, or folds back, at a spacing.</summary>
    public double Lost(double spacing)
    {
        double sum = 0;
        for (int bin = 0; bin < Bins; bin++)
            sum += _shares[bin] * Math.Pow(Math.Min(1.3, 2 * ModelFilter.Removed((bin + 0.5) * _binWidth * spacing)), 2);
        return Math.Sqrt(sum);
    }

    // The energy of a wave less its ghost, with the notches smoothed over.
    private static double Ghosted(double phase) => 2 * phase * phase / (2 + phase * phase);

    // The reflection coefficient at one and a half times the peak frequency, in overlapping windows two wavelengths long.
    private static List<Reflector> Find(Demand demand)
    {
        (Geology geology, double omega) = (demand.Geology, 3 * Math.PI * demand.PeakFrequency);
        double step = 2 * demand.Summary.SlowestSpeed / demand.PeakFrequency / PerWindow;
        int hop = PerWindow / 2, windows = (int)Math.Min(MostWindows, geology.Size.Z / step / hop + 1);
        double[] speeds = new double[(windows + 1) * hop + 1], impedances = new double[speeds.Length], times = new double[speeds.Length];
        var sums = new (double Energy, double Depth, double Time, double Speed)[windows];
        for (int column = 0; column < Columns; column++)
        {
            (Vec3 source, Vec3 receiver) = demand.Paths[(2 * column + 1) * demand.Paths.Count / (2 * Columns)];
            for (int i = 0; i < speeds.Length; i++)
            {
                Vec3 place = (0.5 * (source + receiver)) with { Z = geology.Origin.Z + i * step };
                speeds[i] = geology.At(Channels.FastestSpeed, place);
                impedances[i] = Math.Log(speeds[i] * geology.At(Channels.Density, place));
                times[i] = i == 0 ? 0 : times[i - 1] + 2 * step / speeds[i];
            }

            for (int window = 0; window < windows; window++)
            {
                double real = 0, imaginary = 0, weight = 1e-300, depth = 0, time = 0, speed = 0;
                for (int k = 0, i = window * hop; k < PerWindow; k++, i++)
                {
                    double part = Math.Sin(Math.PI * (k + 0.5) / PerWindow) * (impedances[i + 1] - impedances[i]) / 2, square = part * part;
                    (real, imaginary) = (real + part * Math.Cos(omega * times[i]), imaginary + part * Math.Sin(omega * times[i]));
                    (weight, depth, time, speed) = (weight + square, depth + square * (i + 0.5) * step, time + square * times[i], speed + square * speeds[i]);
                }

                double energy = (real * real + imaginary * imaginary) / Columns;
                ref (double Energy, double Depth, double Time, double Speed) sum = ref sums[window];
                sum = (sum.Energy + energy, sum.Depth + energy * depth / weight, sum.Time + energy * time / weight, sum.Speed + energy * speed / weight);
            }
        }

        return [.. sums.Where(sum => sum.Energy > 1e-12).Select(sum => new Reflector(sum.Energy, sum.Depth / sum.Energy, sum.Time / sum.Energy, sum.Speed / sum.Energy))];
    }

    /// <summary>A squared reflection coefficient, with its depth, its vertical two-way time and the speed above it.</summary>
    private sealed record Reflector(double Energy, double Depth, double Time, double Speed);
}
