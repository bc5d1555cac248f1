namespace Temblor.Imaging;

/// <summary>Reverse-time migration by cross-correlation.</summary>
internal static class Migration
{
    public static ModelArray Run(Plan plan, Func<int, Gather> observed, Workplace place)
    {
        // Points that stand for a surface integrate what they emit, so one difference in time keeps a reflector's image at zero phase.
        SurveySum sum = new SurveyImaging(plan, place).Correlate("image", (shot, _) => WithoutDirectWave(plan, shot, observed(shot)), differences: 1, illuminates: true);
        double floor = 0.01 * Spans.Median(sum.Illumination.Where(value => value > 0).DefaultIfEmpty(1));
        var map = new ModelMap(plan);
        double[] image = map.ToSamples(Spans.Tabulate(sum.Correlation.Length, i => sum.Correlation[i] / (sum.Illumination[i] + floor)));

        // Waves that travel the same way correlate all along their path. A reflector's image is half a wavelength long, and this keeps it.
        Spans.AddScaled(image, -1, map.Smooth(image, Vec3.All(map.Speeds.Average() / plan.Demand.PeakFrequency / 6)));
        return new(map, image);
    }

    // A mute, up to the end of the wavelet after the straight path's time. It takes the diving waves with it, and needs no
    // model of the source; subtracting modelled traces would also take every reflection that the model already has.
    private static Gather WithoutDirectWave(Plan plan, int shot, Gather data)
    {
        (Simulation simulation, Geology geology, Wavelet wavelet) = (plan.Simulation, plan.Demand.Geology, plan.Simulation.Band);
        double[] sizes = Spans.Tabulate(400, i => Math.Abs(wavelet.At(double.Lerp(wavelet.Start, wavelet.End, i / 399.0))));
        double end = double.Lerp(wavelet.Start, wavelet.End, Array.FindLastIndex(sizes, size => size > 0.01 * Spans.Peak(sizes)) / 399.0), period = 1 / wavelet.PeakFrequency;
        var muted = new Gather(data.TraceCount, data.SampleCount);
        foreach ((int trace, Position receiver) in simulation.ReceiversOf(shot).Index())
        {
            double passed = end + simulation.SourcesOf(shot).Min(source =>
                (receiver.Place - source.Place).Length / Math.Min(geology.At(Channels.FastestSpeed, source.Place), geology.At(Channels.FastestSpeed, receiver.Place)));
            for (int k = 0; k < data.SampleCount; k++)
            {
                double time = k * simulation.SampleInterval;
                muted.Trace(trace)[k] = data[trace][k] * (1 - Taper.Down(time, passed, passed + period)) * Taper.Down(time, simulation.Duration - period, simulation.Duration);
            }
        }

        return muted;
    }
}
