using System.Collections.Concurrent;

namespace Temblor.Imaging;

/// <summary>
/// How often two wavefields are multiplied. A sum over frames equals that over steps if both are band-limited to half the frame
/// rate. Nothing is interpolated, so frames can be sparser than records; what is sent back is filtered to suit.
/// </summary>
internal sealed class FrameRate
{
    private const double FlatBand = 0.7 * Math.PI;

    private readonly KaiserSinc? _filter;

    /// <summary>In double precision, a scheme with an exact adjoint keeps every step, which makes it exact to rounding.</summary>
    public FrameRate(Plan plan)
    {
        (Running.Timeline timeline, WaveletSpectrum spectrum) = (plan.Timeline, plan.Simulation.Band.Spectrum);
        int most = timeline.IsExacting ? 1 : (int)Math.Min(Math.PI / timeline.TurnAt(spectrum.Edge(1e-4)), FlatBand / timeline.TurnAt(spectrum.Edge(0.03)));
        (Every, _filter) = plan.Program.IsDouble && SurveyImaging.IsLinearisable(plan) ? (1, null)
            : most > timeline.Stride && most < timeline.Steps ? (most, KaiserSinc.ForBand(8, FlatBand)) : (timeline.Stride, timeline.Interpolator);
        Count = timeline.Steps / Every;
    }

    /// <summary>Steps between frames.</summary>
    public int Every { get; }

    public int Count { get; }

    /// <summary>
    /// What a record adds to the steps around it, for each fraction of a step, with a first or second difference in time.
    /// With no filter it acts at its own step, which is the exact transpose of reading it.
    /// </summary>
    public Func<double, double[]> Taps(int differences)
    {
        int reach = _filter is null ? 1 : _filter.Radius * Every + 2;
        ConcurrentDictionary<double, double[]> known = [];
        return fraction => known.GetOrAdd(fraction, _ => Spans.Tabulate(2 * reach + 1, i => i - reach + fraction is var lag && differences == 2
            ? Spread(lag - 1) - 2 * Spread(lag) + Spread(lag + 1)
            : (Spread(lag + 1) - Spread(lag - 1)) / 2));

        double Spread(double lag) => _filter is null ? (lag == 0 ? 1 : 0) : _filter.At(lag / Every) / Every;
    }
}
