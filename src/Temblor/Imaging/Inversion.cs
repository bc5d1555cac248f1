namespace Temblor.Imaging;

/// <summary>The settings of a waveform inversion. Whatever is left out is chosen from the job.</summary>
public sealed record Inversion
{
    /// <summary>The most gradients to compute, shared among the bands.</summary>
    public int Gradients { get; init; } = 60;

    /// <summary>
    /// Rising frequencies in Hz at which the data are low-passed, one stage for each; an infinite one is the whole band.
    /// By default 0.3, 0.45, 0.7 and 1.1 times the wavelet's peak frequency, and then the whole band.
    /// </summary>
    public IReadOnlyList<double>? Bands { get; init; }

    /// <summary>The least and greatest speed allowed. By default 0.8 of the starting model's least, and 1.3 times its greatest.</summary>
    public IReadOnlyList<double>? Bounds { get; init; }

    /// <summary>
    /// Samples down to this depth are held. By default those are held that lie under the top with a speed of water which does not change.
    /// </summary>
    public double? WaterDepth { get; init; }

    /// <summary>Receivers nearer than this to their source are left out, since no grid holds the field there. By default two peak wavelengths.</summary>
    public double? LeastOffset { get; init; }

    /// <summary>Whether to fit the wavelet to the data at the start of each band.</summary>
    public bool EstimateWavelet { get; init; }

    internal IReadOnlyList<double> BandsFor(Plan plan) =>
        Bands ?? [.. ((double[])[0.3, 0.45, 0.7, 1.1]).Select(share => Names.RoundedDown(share * plan.Demand.PeakFrequency * 1.005)).Where(band => band < 0.4 / plan.Simulation.SampleInterval).Append(double.PositiveInfinity).Take(Math.Max(1, Gradients / 2))];

    internal (double Low, double High) BoundsFor(Plan plan) => Bounds is [var low, var high] ? (low, high) : (0.8 * plan.Demand.Summary.SlowestSpeed, 1.3 * plan.Demand.Summary.FastestSpeed);

    internal IEnumerable<Problem> Objections(Plan plan)
    {
        (ModelSummary summary, Simulation simulation) = (plan.Demand.Summary, plan.Simulation);
        double nyquist = 0.5 / simulation.SampleInterval;
        if (Gradients < 2 * (Bands?.Count ?? 1))
            yield return new("inversion.gradients", "Allow at least two gradients for each band.");
        if (Bands is { } bands && (bands.Count == 0 || !bands.All(band => band is double.PositiveInfinity || (band > 0 && band < nyquist)) || bands.Zip(bands.Skip(1)).Any(pair => pair.First >= pair.Second)))
            yield return new("inversion.bands", $"The bands are rising frequencies below {nyquist} Hz, as in [3, 5, 8]. The last may be inf, for the whole band.");
        if (Bounds is not null && (Bounds is not [>= 20 and var low, <= 30_000 and var high] || low > summary.SlowestSpeed || high < summary.FastestSpeed))
            yield return new("inversion.bounds", $"The bounds are two speeds in m/s that hold the starting model's, which run from {summary.SlowestSpeed:G6} to {summary.FastestSpeed:G6}.");
        if (WaterDepth is not null && !(WaterDepth < summary.Geology.End.Z))
            yield return new("inversion.water_depth", "The water would fill the model. Give its depth in metres.");
        if (LeastOffset is not (null or >= 0) || (LeastOffset is { } least && !Enumerable.Range(0, simulation.ShotCount).Any(shot => simulation.ReceiversOf(shot).Any(at => (at.Place - simulation.SourcesOf(shot)[0].Place).Length >= least))))
            yield return new("inversion.least_offset", "This is a distance in metres, and must leave some receivers.");
        if (simulation.Band.Spectrum.Edge(0.01) > nyquist)
            yield return new("time.sample_interval", "The data are aliased, so they cannot be filtered into bands. Use data that are sampled more finely.");
        if (simulation.Solver.TimeStep is { } step && StepLimit.Of(plan.Numerics, BoundsFor(plan).High) is var limit && step > limit)
            yield return new("solver.time_step", $"At the upper bound of {BoundsFor(plan).High:0} m/s this step is unstable. Use at most {Names.RoundedDown(limit)}, leave it out, or lower inversion.bounds.");
    }
}
