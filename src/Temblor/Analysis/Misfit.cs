namespace Temblor.Analysis;

/// <summary>The measure that <see cref="Solver.Accuracy"/> bounds.</summary>
public static class Misfit
{
    /// <summary>
    /// The root mean square over traces of <c>norm(trace - reference) / norm(reference)</c>, with the components of
    /// a vector taken together. It leaves out receivers within two peak wavelengths of a source, and then traces below
    /// a thousandth of the strongest one left. Of pressure, displacement and velocity, the worst is returned.
    /// </summary>
    /// <param name="simulation">What was run; it gives the quantities and the wavelength.</param>
    /// <param name="shot">The shot to judge.</param>
    /// <param name="reference">The same shot, computed more accurately.</param>
    public static double Of(Simulation simulation, Shot shot, Shot reference)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        ArgumentNullException.ThrowIfNull(shot);
        ArgumentNullException.ThrowIfNull(reference);
        bool[] counted = Counted(shot.Sources, shot.Receivers, PeakWavelengths(simulation, new Geology(simulation.Model), shot.Sources));
        return Vectors(simulation.Quantities).Max(parts => Of([.. parts.Select(part => shot[part])], [.. parts.Select(part => reference[part])], counted).Rms);
    }

    internal static IEnumerable<Quantity[]> Vectors(IEnumerable<Quantity> quantities) =>
        quantities.GroupBy(quantity => quantity.Unit()).Select(group => group.ToArray());

    internal static double[] PeakWavelengths(Simulation simulation, Geology geology, IReadOnlyList<Position> sources) =>
        [.. sources.Select(source => geology.At(Channels.FastestSpeed, source.Place) / simulation.Band.PeakFrequency)];

    /// <summary>Which receivers are far enough from every source. If none is, all of them count.</summary>
    internal static bool[] Counted(IReadOnlyList<Position> sources, IReadOnlyList<Position> receivers, double[] wavelengths)
    {
        bool[] far = [.. receivers.Select(receiver => Enumerable.Range(0, sources.Count).All(i => (receiver.Place - sources[i].Place).Length >= 2 * wavelengths[i]))];
        if (!far.Contains(true))
            Array.Fill(far, true);
        return far;
    }

    internal static MisfitReport Of(IReadOnlyList<Gather> components, IReadOnlyList<Gather> references, bool[]? counted = null)
    {
        int count = references[0].TraceCount;
        double[] errors = new double[count], norms = new double[count];
        for (int part = 0; part < references.Count; part++)
        {
            for (int trace = 0; trace < count; trace++)
            {
                if (counted?[trace] == false)
                    continue;
                ReadOnlySpan<double> values = components[part][trace], truth = references[part][trace];
                for (int i = 0; i < truth.Length; i++)
                    errors[trace] += (values[i] - truth[i]) * (values[i] - truth[i]);
                norms[trace] += Spans.Dot(truth, truth);
            }
        }

        double floor = 1e-6 * Spans.Peak(norms);
        int[] used = [.. Enumerable.Range(0, count).Where(trace => !(norms[trace] < floor) && norms[trace] != 0)];
        if (used.Length == 0)
            return new(Spans.Peak(errors) == 0 ? 0 : double.PositiveInfinity, 0, 0, 0);
        int worst = used.MaxBy(trace => errors[trace] / norms[trace]);
        return new(Math.Sqrt(used.Average(trace => errors[trace] / norms[trace])), used.Length, Math.Sqrt(errors[worst] / norms[worst]), worst);
    }
}

internal sealed record MisfitReport(double Rms, int Traces, double Worst, int WorstTrace);
