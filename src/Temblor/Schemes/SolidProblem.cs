using System.Numerics;

namespace Temblor.Schemes;

/// <summary>An elastic job as a scheme's analysis needs it: a few uniform solids that stand for the model.</summary>
internal sealed class SolidProblem(Simulation simulation, ModelSummary summary)
{
    private readonly Dictionary<string, Complex[]> _spectra = [];
    private double[][]? _samples;
    private double _ratio;

    public ModelSummary Summary => summary;

    public int Dimensions => summary.Geology.Dimensions;

    public int[] Components { get; } = ElasticProblem.Components(simulation, summary);

    public double GreatestSpeedRatio => _ratio > 0 ? _ratio : _ratio = summary.Range(Ratio).High;

    /// <summary>Stiffness over density, where the waves are fastest and where the ratio of their speeds has its extremes.</summary>
    public double[][] Samples => _samples ??= [.. ((Channel[])[Channels.FastestSpeed, Ratio, point => -Ratio(point)])
        .Select(channel =>
        {
            double greatest = summary.Range(channel).High;
            (Vec3 place, Material material) = summary.FindZero(point => channel(point) == greatest ? 0 : 1)!.Value;
            return Spans.Tabulate(36, n => material.Evaluate(point => Entry(point, n), place));
        })
        .DistinctBy(stiffness => string.Join(' ', stiffness))];

    /// <summary>Keeps a spectrum, which depends on the shape of the cells and not on their size.</summary>
    public Complex[] Remember(string name, Vec3 spacing, Func<Complex[]> compute)
    {
        string key = $"{name} {string.Join(' ', Axis.Of(Dimensions).Select(axis => Math.Round(spacing[axis] / spacing.Z, 3)))}";
        return _spectra.TryGetValue(key, out Complex[]? known) ? known : _spectra[key] = compute();
    }

    private static double Ratio(ReadOnlySpan<double> point) => Channels.FastestSpeed(point) / Channels.SlowestSpeed(point);

    private static double Entry(ReadOnlySpan<double> point, int n)
    {
        Span<double> c = stackalloc double[36];
        Elasticity.Stiffness(point, c);
        return c[n] / Channels.Density(point);
    }
}
