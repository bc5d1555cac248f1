namespace Temblor.Imaging;

/// <summary>How far an inversion has come.</summary>
/// <param name="Gradients">How many have been computed.</param>
/// <param name="Band">The frequency in Hz at which the data are cut off; infinite if they are not.</param>
/// <param name="Objective">The least in this band so far.</param>
public sealed record InversionStep(int Gradients, double Band, double Objective);

/// <summary>The objective, and its derivative by each sample of <c>vp</c>.</summary>
/// <param name="Objective">Half the sum of the squared residual samples.</param>
/// <param name="Derivative">In its unit for each m/s.</param>
public sealed record GradientResult(double Objective, ModelArray Derivative);

/// <summary>What an inversion found.</summary>
public sealed class InversionResult
{
    internal InversionResult(ModelArray vp, Wavelet wavelet, double before, double after, IReadOnlyList<InversionStep> history) =>
        (Vp, Wavelet, InitialObjective, Objective, History) = (vp, wavelet, before, after, history);

    /// <summary>The speeds.</summary>
    public ModelArray Vp { get; }

    /// <summary>The wavelet: the estimated one, or else the job's own.</summary>
    public Wavelet Wavelet { get; }

    /// <summary>The objective of the starting model with that wavelet, over the whole band.</summary>
    public double InitialObjective { get; }

    /// <summary>The same of <see cref="Vp"/>.</summary>
    public double Objective { get; }

    /// <summary>One entry for each gradient.</summary>
    public IReadOnlyList<InversionStep> History { get; }
}

/// <summary>Migration, gradients and waveform inversion of pressure data, in an acoustic model.</summary>
public sealed class Imager
{
    private readonly Func<int, Gather> _observed;
    private readonly Plan _plan;

    /// <param name="simulation">The survey, in the model to image with or to start from.</param>
    /// <param name="observed">Gives a shot's data, from any thread and perhaps many times. A trace of zeros is dead, and is skipped.</param>
    /// <param name="options">Threads and memory. If the forward wavefield does not fit, parts of it are computed again.</param>
    /// <exception cref="InvalidInputException">The input is refused.</exception>
    public Imager(Simulation simulation, Func<int, Gather> observed, RunOptions? options = null)
        : this(Prepared(simulation).Plan(options), observed)
    {
    }

    internal Imager(Plan plan, Func<int, Gather> observed) => (_plan, _observed) = (plan, observed);

    /// <summary>How the shots are run, with any warnings.</summary>
    public Plan Plan => _plan;

    /// <summary>
    /// Reverse-time migration, by any acoustic scheme. The direct wave is muted, and the image is divided by the sources'
    /// illumination and rid of its low wavenumbers. A rise of impedance is a positive peak; the scale is arbitrary.
    /// </summary>
    public ModelArray Migrate(IProgress<double>? progress = null, CancellationToken cancellation = default) => Migrate(new Workplace(Ranks.Alone, progress, cancellation));

    /// <summary>The exact derivative of the discrete objective, with the plan held as it is.</summary>
    /// <exception cref="InvalidInputException">The job needs the scheme <c>fd</c>, CPMLs or walls, and a <c>vp</c> without layers or bodies.</exception>
    public GradientResult Gradient(IProgress<double>? progress = null, CancellationToken cancellation = default) => Gradient(new Workplace(Ranks.Alone, progress, cancellation));

    /// <summary>Born modelling: the change of a shot's traces for a small change of each sample of <c>vp</c>. <see cref="Gradient(IProgress{double}, CancellationToken)"/> applies its transpose.</summary>
    /// <param name="shot">Which shot.</param>
    /// <param name="change">In m/s, laid out as <see cref="ModelArray.Values"/>.</param>
    /// <param name="cancellation">Stops the run.</param>
    public Gather Born(int shot, ReadOnlySpan<double> change, CancellationToken cancellation = default)
    {
        InvalidInputException.ThrowIfAny([.. Objections(_plan.Simulation, differentiates: true)]);
        var map = new ModelMap(_plan);
        ArgumentOutOfRangeException.ThrowIfNotEqual(change.Length, map.Speeds.Length);
        return new SurveyImaging(_plan, new(Ranks.Alone, null, cancellation)).Born(map, shot, change.ToArray());
    }

    /// <summary>Full-waveform inversion for <c>vp</c>, from low frequencies to high.</summary>
    /// <exception cref="InvalidInputException">As for the gradient, or a setting is wrong.</exception>
    public InversionResult Invert(Inversion? settings = null, IProgress<InversionStep>? progress = null, CancellationToken cancellation = default) =>
        Invert(settings ?? new(), progress, new Workplace(Ranks.Alone, null, cancellation));

    /// <summary>Why a job cannot be imaged, or differentiated.</summary>
    internal static IEnumerable<Problem> Objections(Simulation simulation, bool differentiates)
    {
        if (simulation.IsElastic || simulation.Source is null)
            yield return new("physics", "Imaging is for acoustic jobs with a source.");
        else if (simulation.Quantities is not [Quantity.P])
            yield return new("receivers.record", "Imaging takes pressure data only. Remove the key.");
        if (!differentiates)
            yield break;
        if (simulation.Solver.Scheme is not ("fd" or "auto"))
            yield return new("solver.scheme", "Only fd has an exact adjoint. Remove the key; migration takes any scheme.");
        if (simulation.Model.Parts.Any(part => part.Medium.Rho is SampleGrid or { Slope: not 0 } || (part.Medium != simulation.Model && part.Medium.Rho is not null)))
            yield return new("model.rho", "The gradient is for a constant density. Remove rho; migration can have it.");
        if (simulation.Model is { Vp: SampleGrid } model && model.Layers.Count + model.Bodies.Count > 0)
            yield return new("model.vp", "The gradient is by the samples of vp, so no layer or body may hide them. Put those into the file.");
        foreach (Side side in Side.Of(Math.Clamp(simulation.Model.KnownSize()?.Count ?? 1, 1, 3)).Where(side => Side.WallOf(simulation.Boundary[side]) == Wall.Open && simulation.Boundary[side] != BoundaryType.Cpml).Take(1))
            yield return new(simulation.Boundary.KeyOf(side), "Of the absorbing sides only cpml has an exact adjoint. Use it; migration takes any.");
    }

    /// <summary>Leaves out what imaging has no use for, and holds <c>auto</c> to the scheme that has an adjoint wherever that can run.</summary>
    internal static Simulation Prepared(Simulation simulation)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        Solver solver = simulation.Solver;
        return simulation with
        {
            SnapshotTimes = [],
            MovieFrames = 0,
            Solver = solver is { IsAuto: true, Eta: null, Form: null } && !Objections(simulation, differentiates: true).Any()
                ? solver with { Scheme = "fd", Weights = solver.Weights ?? StencilWeights.Fitted, TimeCorrection = solver.TimeCorrection ?? true }
                : solver,
        };
    }

    /// <summary>Modelled less observed, and zero on dead traces.</summary>
    internal static Gather Residual(Gather modelled, Gather observed)
    {
        var residual = new Gather(modelled.TraceCount, modelled.SampleCount);
        for (int trace = 0; trace < modelled.TraceCount; trace++)
        {
            if (!observed[trace].ContainsAnyExcept(0))
                continue;
            modelled[trace].CopyTo(residual.Trace(trace));
            Spans.AddScaled(residual.Trace(trace), -1, observed[trace]);
        }

        return residual;
    }

    internal ModelArray Migrate(Workplace place)
    {
        InvalidInputException.ThrowIfAny([.. Objections(_plan.Simulation, differentiates: false)]);
        return Migration.Run(_plan, Observed, place);
    }

    internal GradientResult Gradient(Workplace place)
    {
        InvalidInputException.ThrowIfAny([.. Objections(_plan.Simulation, differentiates: true)]);
        var map = new ModelMap(_plan);
        (double[] derivative, SurveySum sum) = new SurveyImaging(_plan, place).Adjoint("gradient", map, (shot, modelled) => Residual(modelled, Observed(shot)));
        return new(sum.Energy, new(map, derivative));
    }

    internal InversionResult Invert(Inversion settings, IProgress<InversionStep>? progress, Workplace place)
    {
        InvalidInputException.ThrowIfAny([.. Objections(_plan.Simulation, differentiates: true), .. settings.Objections(_plan)]);
        return new Inverter(_plan, settings, Observed, place, progress).Run();
    }

    private Gather Observed(int shot)
    {
        (Gather data, int receivers, int samples) = (_observed(shot), _plan.Simulation.ReceiversOf(shot).Count, _plan.Simulation.SampleCount);
        return (data.TraceCount, data.SampleCount) != (receivers, samples)
            ? throw new InvalidInputException("data", $"Shot {shot + 1} has {data.TraceCount} traces of {data.SampleCount} samples, and the job {receivers} of {samples}.")
            : double.IsFinite(Spans.Peak(data.Values)) ? data : throw new InvalidInputException("data", $"Shot {shot + 1} has a sample that is not finite. Set its trace to zeros, to skip it.");
    }
}
