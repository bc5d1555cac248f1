using Temblor.Running;

namespace Temblor;

/// <summary>Which wave equation is solved.</summary>
public enum Physics
{
    /// <summary>Pressure in a fluid.</summary>
    Acoustic,

    /// <summary>Motion in a solid, which may be anisotropic and may lie under fluids.</summary>
    Elastic,
}

/// <summary>What to model, in metres and seconds. It says nothing of grids unless <see cref="Solver"/> does.</summary>
public sealed record Simulation
{
    /// <summary>The wave equation.</summary>
    public Physics Physics { get; init; }

    /// <summary>The medium.</summary>
    public required EarthModel Model { get; init; }

    /// <summary>The shots.</summary>
    public Source? Source { get; init; }

    /// <summary>A wavefield to start from, in place of <see cref="Source"/>.</summary>
    public InitialField? Initial { get; init; }

    /// <summary>Where traces are recorded, and of what.</summary>
    public required Receivers Receivers { get; init; }

    /// <summary>The length of the record in seconds.</summary>
    public required double Duration { get; init; }

    /// <summary>Seconds between samples. The solver's time step is independent of it.</summary>
    public required double SampleInterval { get; init; }

    /// <summary>The accuracy, and whatever else should not be left to the planner.</summary>
    public Solver Solver { get; init; } = new();

    /// <summary>What happens at the model's sides. By default all of them absorb.</summary>
    public Boundary Boundary { get; init; } = new();

    /// <summary>Times in seconds at which to keep the whole wavefield.</summary>
    public IReadOnlyList<double> SnapshotTimes { get; init; } = [];

    /// <summary>Samples in each trace; the first is at time zero.</summary>
    public int SampleCount => (int)Math.Floor(Duration / SampleInterval + 1e-9) + 1;

    /// <summary>How many shots are run.</summary>
    public int ShotCount => Source is { Simultaneous: false } ? Source.Positions.Count : 1;

    /// <summary>The wavelet whose band the run has to carry.</summary>
    internal Wavelet Band => Source?.Wavelet ?? Wavelet.Ricker(Initial!.Frequency);

    internal IReadOnlyList<Quantity> Quantities => Receivers.Record
        ?? (IsElastic ? [.. Axis.Of(Math.Clamp(Model.KnownSize()?.Count ?? 3, 1, 3)).Select(axis => Quantity.Vx + axis)] : [Quantity.P]);

    /// <summary>How many pictures of the first quantity to keep of the first shot, on the x-z plane through its source.</summary>
    internal int MovieFrames { get; init; }

    internal bool IsElastic => Physics == Physics.Elastic;

    internal Mechanism Mechanism => Source?.Mechanism ?? (IsElastic ? Mechanism.Explosion : Mechanism.Pressure);

    /// <summary>Checks the input and decides how to run it, without running it.</summary>
    /// <exception cref="InvalidInputException">The input is refused.</exception>
    public Plan Plan(RunOptions? options = null) => Planner.Plan(this, options ?? new());

    /// <summary>Plans, runs every shot, and returns them all. See <see cref="Plan.Run"/> for surveys too large to hold.</summary>
    /// <param name="options">Threads and memory to use.</param>
    /// <param name="progress">Told the fraction that is done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="InvalidInputException">The input is refused.</exception>
    /// <exception cref="DivergenceException">The run blew up.</exception>
    public Recording Run(RunOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        SurveyRunner.Collect(Plan(options), progress, cancellation);

    internal IReadOnlyList<Position> SourcesOf(int shot) =>
        Source is null ? [] : Source.Simultaneous ? Source.Positions : [Source.Positions[shot]];

    internal IReadOnlyList<Position> ReceiversOf(int shot) =>
        Receivers.Relative ? [.. Receivers.Positions.Select(offset => offset.From(SourcesOf(shot)[0]))] : Receivers.PerShot?[shot] ?? Receivers.Positions;
}
