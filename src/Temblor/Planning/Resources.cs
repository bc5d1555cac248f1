using Temblor.Running;

namespace Temblor.Planning;

/// <summary>How a run uses the machine's threads, and the memory that it then needs.</summary>
internal sealed class Resources
{
    private const long Runtime = 70_000_000;

    // Below this a step is too short to share.
    private const long CellsPerThread = 12_000;

    // Larger wavefields gain nothing from a core each, and would multiply the memory.
    private const long LargestSoloShot = 200_000_000;

    public Resources(Plan plan)
    {
        (Simulation simulation, StepProgram program, Timeline timeline, RunOptions options) = (plan.Simulation, plan.Program, plan.Timeline, plan.Options);
        Grid grid = program.Grid;
        long channels = (long)simulation.Quantities.Count * simulation.Receivers.Most;
        long shared = Runtime + FieldStore.BytesFor(program, true)
            + simulation.Model.Properties().Sum(entry => entry.Property is SampleGrid gridded ? gridded.Bytes : 0);
        long shot = FieldStore.BytesFor(program, false) + channels * (8L * (timeline.Records + simulation.SampleCount) + 400 * grid.Dimensions)
            + Onlookers.Bytes(plan);

        long results = 8 * (channels * simulation.SampleCount + simulation.Quantities.Count * simulation.SnapshotTimes.Count * grid.Interior.Count);
        TeamSize = grid.Dimensions == 1 ? 1 : (int)Math.Clamp(Math.Min(grid.Nodes.Count / CellsPerThread, grid.Shape.X / 8), 1, options.Threads);
        int solo = Math.Min(options.Threads, simulation.ShotCount);
        ShotsAtOnce = solo >= TeamSize && shot <= LargestSoloShot && shared + solo * shot <= options.MemoryLimit ? solo : 1;
        // A shared shot's results are written while the next one runs.
        Bytes = shared + ShotsAtOnce * shot + (ShotsAtOnce == 1 && simulation.ShotCount > 1 ? results : 0);
    }

    /// <summary>Threads that share one shot.</summary>
    public int TeamSize { get; }

    /// <summary>Above 1, that many threads each run shots of their own.</summary>
    public int ShotsAtOnce { get; }

    public int Threads => Math.Max(TeamSize, ShotsAtOnce);

    public long Bytes { get; }
}
