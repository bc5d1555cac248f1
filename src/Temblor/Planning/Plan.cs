using Temblor.Running;

namespace Temblor.Planning;

/// <summary>How a simulation will be run. It is settled before any memory for the wavefield is taken.</summary>
public sealed class Plan
{
    internal Plan(Demand demand, RunOptions options, Candidate chosen, IReadOnlyList<Candidate> runnersUp, IReadOnlyList<Problem> warnings)
    {
        (Demand, Options, Chosen, RunnersUp, Warnings) = (demand, options, chosen, runnersUp, warnings);
        Program = Build(Numerics.Scheme.Build);
        Timeline = new Timeline(Simulation, Numerics, Program);
        Resources = new Resources(this);
    }

    /// <summary>The scheme's name.</summary>
    public string Scheme => Numerics.Family.Name;

    /// <summary>Its order in space.</summary>
    public int Order => Numerics.Scheme.Order;

    /// <summary>Metres between nodes along each axis.</summary>
    public IReadOnlyList<double> Spacing => Grid.Spacing.ToArray(Grid.Dimensions);

    /// <summary>Nodes along each axis, without the absorbing layers. Snapshots have this shape.</summary>
    public IReadOnlyList<int> Shape => [.. Grid.Axes.Select(axis => Grid.Interior.Size[axis])];

    /// <summary>Where the first of those nodes lies.</summary>
    public IReadOnlyList<double> Origin => Grid.PlaceOf(Grid.Interior.Low.X, Grid.Interior.Low.Y, Grid.Interior.Low.Z).ToArray(Grid.Dimensions);

    /// <summary>The time step in seconds.</summary>
    public double TimeStep => Numerics.TimeStep;

    /// <summary>Time steps in each shot.</summary>
    public int Steps => Timeline.Steps;

    /// <summary>The misfit to expect against the exact solution.</summary>
    public double PredictedMisfit => Chosen.Errors.Total;

    /// <summary>The memory that the process will need, in bytes.</summary>
    public long MemoryBytes => Resources.Bytes;

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<Problem> Warnings { get; }

    internal Demand Demand { get; }

    internal Simulation Simulation => Demand.Simulation;

    internal RunOptions Options { get; }

    internal Candidate Chosen { get; }

    internal IReadOnlyList<Candidate> RunnersUp { get; }

    /// <summary>What the winner cost when it was ranked, before its step met the filtered model.</summary>
    internal double RankedCoreSeconds { get; init; }

    internal Discretisation Numerics => Chosen.Numerics;

    internal Grid Grid => Numerics.Grid;

    internal StepProgram Program { get; }

    internal Timeline Timeline { get; }

    internal Resources Resources { get; }

    internal double PredictedSeconds => RunTime.Seconds(this);

    /// <summary>A program on this plan's grid and model.</summary>
    internal StepProgram Build(Action<SchemeContext> build)
    {
        var context = new SchemeContext(Simulation, Demand.Summary, Numerics, Demand.PeakFrequency);
        build(context);
        return context.Program;
    }

    /// <summary>The same numerics in another model, unchecked.</summary>
    internal Plan In(EarthModel model) => new(new Demand(Simulation with { Model = model }, new ModelSummary(new Geology(model))), Options, Chosen, [], Warnings);

    /// <summary>The same job with other numerics, unchecked.</summary>
    internal Plan With(Discretisation numerics) => new(Demand, Options, Chosen with { Numerics = numerics }, [], []);

    /// <summary>Runs every shot and hands each over as it ends, so that memory does not grow with the survey.</summary>
    /// <param name="receive">Called for one shot at a time, from any thread and not always in order.</param>
    /// <param name="progress">Told the fraction that is done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="DivergenceException">The run blew up.</exception>
    public void Run(Action<Shot> receive, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        SurveyRunner.Run(this, [.. Enumerable.Range(0, Simulation.ShotCount)], receive, progress, cancellation);
}
