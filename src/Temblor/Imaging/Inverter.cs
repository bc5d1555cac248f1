namespace Temblor.Imaging;

/// <summary>
/// One inversion. Each band has a plan of its own, so low bands run on coarse grids. All of it is deterministic, so it is
/// resumed by going through it again, with the passes that were made before read from the journal.
/// </summary>
internal sealed class Inverter(Plan start, Inversion settings, Func<int, Gather> observed, Workplace place, IProgress<InversionStep>? progress)
{
    private readonly ModelMap _map = new(start);
    private readonly List<InversionStep> _history = [];
    private readonly (double Low, double High) _bounds = settings.BoundsFor(start);

    private Simulation Simulation => start.Simulation;

    public InversionResult Run()
    {
        (double[] speeds, Wavelet wavelet, IReadOnlyList<double> bands) = (_map.Speeds, Simulation.Band, settings.BandsFor(start));
        foreach ((int index, double band) in bands.Index())
        {
            Plan plan = PlanFor(speeds, LowPassed(Simulation.Band, band));
            if (settings.EstimateWavelet)
                plan = PlanFor(speeds, Estimated(plan, band, $"wavelet {index}"));
            wavelet = double.IsFinite(band) ? wavelet : plan.Simulation.Band;
            speeds = Descend(plan, band, speeds, (settings.Gradients - _history.Count) / (bands.Count - index));
        }

        Plan whole = PlanFor(speeds, wavelet);
        if (settings.EstimateWavelet)
            whole = PlanFor(speeds, wavelet = Estimated(PlanFor(speeds, Simulation.Band), double.PositiveInfinity, "last wavelet"));
        return new(new(_map, speeds), wavelet, Objective(PlanFor(_map.Speeds, wavelet), "first objective"), Objective(whole, "last objective"), _history);
    }

    private double[] Descend(Plan plan, double band, double[] speeds, int gradients)
    {
        (double[] illumination, double least) = ([], double.PositiveInfinity);
        var minimiser = new BoundedLbfgs(Evaluate, _bounds.Low, _bounds.High);
        return minimiser.Minimise(speeds, gradients, () => Scaling(speeds, illumination), 0.02 * speeds.Average());

        (double, double[]) Evaluate(double[] trial)
        {
            // The objective, the gradient and, at the start of a band, the illumination.
            bool first = illumination.Length == 0;
            double[] found = Kept($"gradient {_history.Count}", name =>
            {
                Plan here = plan.In(ModelOf(trial));
                var map = new ModelMap(here);
                (double[] gradient, SurveySum sum) = new SurveyImaging(here, place).Adjoint(name, map, (shot, modelled) => Imager.Residual(modelled, Data(plan, shot, band)), first);
                return [sum.Energy, .. gradient, .. first ? map.ToSamples([.. sum.Illumination.Select(value => Math.Log(value + 1e-300))]) : []];
            });
            (illumination, least) = (first ? found[^trial.Length..] : illumination, Math.Min(least, found[0]));
            _history.Add(new(_history.Count + 1, band, least));
            progress?.Report(_history[^1]);
            return (found[0], found[1..(1 + trial.Length)]);
        }
    }

    // The Hessian's diagonal goes as the illumination over a high power of the speed. Only its trend with depth is trusted.
    private double[] Scaling(double[] speeds, double[] logarithms)
    {
        int depth = _map.Shape.Z;
        double[] trend = Spans.Tabulate(depth, z => Spans.Median(Enumerable.Range(0, speeds.Length / depth).Select(column => logarithms[column * depth + z])));
        double[] smooth = _map.Smooth(speeds, Vec3.All(speeds.Average() / start.Demand.PeakFrequency));
        double brightest = trend.Max();
        return Spans.Tabulate(speeds.Length, i => IsWater(i) ? 0 : Math.Pow(smooth[i] / _bounds.High, 4) / (Math.Exp(trend[i % depth] - brightest) + 0.01));
    }

    private bool IsWater(int sample)
    {
        int z = sample % _map.Shape.Z;
        double top = _map.Speeds[sample - z];
        return settings.WaterDepth is { } depth
            ? _map.Origin.Z + z * _map.Spacing.Z <= depth
            : top is > 1430 and < 1560 && !_map.Speeds.AsSpan(sample - z, Math.Max(2, z + 1)).ContainsAnyExceptInRange(top - 1, top + 1) && Math.Abs(_map.Speeds[sample - z + _map.Shape.Z - 1] - top) > 1;
    }

    private EarthModel ModelOf(double[] speeds) => new()
    {
        Size = start.Demand.Geology.Size.ToArray(_map.Dimensions),
        Origin = _map.Origin.ToArray(_map.Dimensions),
        Vp = Distribution.Gridded(speeds.Select(speed => (float)speed).ToArray(), new ModelArray(_map, speeds).Shape, _map.Spacing.ToArray(_map.Dimensions), (Simulation.Model.Vp as SampleGrid)?.Interpolation ?? default),
    };

    // The step must stay stable for any model within the bounds.
    private Plan PlanFor(double[] speeds, Wavelet wavelet)
    {
        Plan plan = (Simulation with { Model = ModelOf(speeds), Source = Simulation.Source! with { Wavelet = wavelet } }).Plan(start.Options);
        double stable = StepLimit.Of(plan.Numerics, 1), step = Simulation.Solver.TimeStep ?? Math.Min(plan.TimeStep, 0.96 * stable / _bounds.High);
        return plan.With(plan.Numerics with { TimeStep = step, SpeedCap = Math.Max(_bounds.High, 0.99 * stable / step) });
    }

    private Wavelet LowPassed(Wavelet wavelet, double band)
    {
        if (!double.IsFinite(band))
            return wavelet;
        double interval = Simulation.SampleInterval, first = Math.Floor(wavelet.Start / interval) * interval;
        double[] samples = Spans.Tabulate((int)((wavelet.End - first + 10 / band) / interval), k => wavelet.At(first + k * interval));
        Butterworth.LowPass(samples, band * interval);
        return Wavelet.Sampled(Spans.Tabulate(samples.Length, k => samples[k] * Taper.Down(k, 0.8 * samples.Length, samples.Length)), interval, first);
    }

    // Traces that are left out come back as dead ones.
    private Gather Data(Plan plan, int shot, double band)
    {
        Gather data = observed(shot);
        (IReadOnlyList<Position> sources, var kept) = (Simulation.SourcesOf(shot), new Gather(data.TraceCount, data.SampleCount));
        double[] near = [.. Misfit.PeakWavelengths(Simulation, start.Demand.Geology, sources).Select(wavelength => (settings.LeastOffset ?? Math.Max(2 * wavelength, double.IsFinite(band) ? 6 * plan.Spacing.Max() : 0)) / 2)];
        foreach ((int trace, _) in Misfit.Counted(sources, Simulation.ReceiversOf(shot), near).Index().Where(entry => entry.Item))
        {
            data[trace].CopyTo(kept.Trace(trace));
            Butterworth.LowPass(kept.Trace(trace), band * Simulation.SampleInterval);
        }

        return kept;
    }

    private Wavelet Estimated(Plan plan, double band, string name)
    {
        var fit = new WaveletFit(plan.Simulation);
        return fit.Apply(Kept(name, partial => new SurveyImaging(plan, place).Measure(partial, fit.Length, (shot, modelled, sums) => fit.Add(modelled, Data(plan, shot, band), sums))));
    }

    private double Objective(Plan plan, string name) => Kept(name, partial => new SurveyImaging(plan, place).Measure(partial, 1, (shot, modelled, sum) =>
        sum[0] = Imager.Residual(modelled, Data(plan, shot, double.PositiveInfinity)).Values.Sum(value => value * value / 2)))[0];

    private double[] Kept(string name, Func<string, double[]> compute)
    {
        if (place.Journal?.Load(name) is { } known)
            return known;
        double[] values = compute($"{name} so far");
        place.Journal?.Save(name, values);
        place.Journal?.Drop($"{name} so far");
        return values;
    }
}
