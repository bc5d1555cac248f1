namespace Temblor.Running;

/// <summary>A source's time function on the solver's steps, warped if the time step's error is to be removed.</summary>
internal sealed class SourceSignal(Source source, Timeline timeline) : ISourceSignal
{
    public double[] At(double fraction)
    {
        // The warp looks at the whole wavelet, even where that outlasts the run.
        int count = (int)Math.Clamp((source.Wavelet.End - timeline.Start) / timeline.TimeStep + 32, 32, 2.0 * timeline.Steps + 32);
        double[] values = Spans.Tabulate(count, step => source.Amplitude * source.Wavelet.At(timeline.Start + (step + fraction) * timeline.TimeStep));
        if (timeline.IsCorrected)
            FrequencyWarp.BeforeLeapfrog(count).Apply(values);
        Array.Resize(ref values, timeline.Steps);
        return values;
    }
}
