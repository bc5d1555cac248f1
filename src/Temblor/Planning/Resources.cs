using Temblor.Running;

namespace Temblor.Planning;

/// <summary>How a run uses ranks and threads, and the memory that each process then needs.</summary>
internal sealed class Resources
{
    private const long Runtime = 85_000_000;

    // Below this a step is too short to share.
    private const long CellsPerThread = 12_000;

    // Larger wavefields gain nothing from a core each, and would multiply the memory.
    private const long LargestSoloShot = 200_000_000;

    public Resources(Plan plan)
    {
        (Simulation simulation, StepProgram program, RunOptions options, Grid grid) = (plan.Simulation, plan.Program, plan.Options, plan.Grid);
        long channels = (long)simulation.Quantities.Count * simulation.Receivers.Most, coefficients = FieldStore.BytesFor(program, true);
        long traces = channels * (8L * (plan.Timeline.Records + simulation.SampleCount) + 400 * grid.Dimensions), fields = FieldStore.BytesFor(program, false) + Onlookers.Bytes(plan);
        long results = 8 * (channels * simulation.SampleCount + simulation.Quantities.Count * simulation.SnapshotTimes.Count * grid.Interior.Count);
        Fixed = Runtime + simulation.Model.Properties().Sum(entry => entry.Property is SampleGrid gridded ? gridded.Bytes : 0);
        Division = Division.For(plan, share => OneAtATime(share) <= options.MemoryLimit);
        TeamSize = grid.Dimensions == 1 ? 1 : (int)Math.Clamp(Math.Min(grid.Nodes.Count / CellsPerThread, grid.Shape.X / 8) / Division.Parts, 1, options.Threads);
        int solo = Division.Cut is null ? Math.Min(options.Threads, (simulation.ShotCount + Division.Groups - 1) / Division.Groups) : 1;
        ShotsAtOnce = solo >= TeamSize && fields + traces <= LargestSoloShot && Fixed + coefficients + solo * (fields + traces) <= options.MemoryLimit ? solo : 1;
        Bytes = ShotsAtOnce > 1 ? Fixed + coefficients + ShotsAtOnce * (fields + traces) : OneAtATime(Division.Cut?.Share ?? 1);

        // A shot's results are written while the next one runs, and those of a split shot are gathered on one rank.
        long OneAtATime(double share) => Fixed + traces + (long)(share * (coefficients + fields)) + (simulation.ShotCount > 1 || share < 1 ? results : 0);
    }

    public Division Division { get; }

    /// <summary>Threads that share one shot.</summary>
    public int TeamSize { get; }

    /// <summary>Above 1, that many threads each run shots of their own.</summary>
    public int ShotsAtOnce { get; }

    public int Threads => Math.Max(TeamSize, ShotsAtOnce);

    /// <summary>The memory of the runtime and the model.</summary>
    public long Fixed { get; }

    public long Bytes { get; }
}
