namespace Temblor.Imaging;

/// <summary>How many shots are imaged at once, and how much of its forward wavefield each may keep. None of it changes a result.</summary>
internal sealed class ImagingMemory
{
    public ImagingMemory(Plan plan)
    {
        (StepProgram program, Resources resources, int ranks) = (plan.Program, plan.Resources, plan.Options.Ranks);
        Frames = new(plan);
        (int frames, int stateSlots, long frame, long nodes) = (Frames.Count, FrameStore.StateSlots(program), FrameStore.FrameBytes(program), plan.Grid.Nodes.Count);
        long receivers = plan.Simulation.Receivers.Most, series = Injection.SeriesCount(plan.Grid, plan.Simulation.ReceiversOf(0).Select(position => position.Place));
        long inlets = program.Cycle[0].Sum(stage => stage.Inlets.Count);
        long shared = resources.Fixed + 2 * FieldStore.BytesFor(program, true) + ModelMap.Bytes(plan) + (ranks > 1 ? 32 : 16) * nodes;
        long shot = 2 * FieldStore.BytesFor(program, false) + 2 * frame + 16 * nodes + 8 * (series * (inlets * plan.Steps + 2 * plan.Timeline.Records) + 3 * receivers * (plan.Timeline.Records + plan.Simulation.SampleCount));

        // Each series is first an array of its own, and lies about until the collector next runs.
        shared += Math.Min(64 << 20, 8 * series * plan.Steps);

        // A limit that the user gave may be filled. Of the machine's memory some is left for others.
        long limit = plan.Options.MaxMemoryBytes ?? plan.Options.MemoryLimit * 7 / 10;
        int SlotsFor(int atOnce) => (int)Math.Min(frames, ((limit - shared) / atOnce - shot) / frame);
        int least = Math.Min(frames, 2 * stateSlots + 2);
        if (SlotsFor(1) < least || 2 * nodes >= Array.MaxLength)
        {
            throw new InvalidInputException("model", $"Imaging a grid of {nodes} nodes needs at least {Names.Bytes(shared + shot + least * frame)} of memory, and {Names.Bytes(limit)} may be used. "
                + "Allow more, lower the wavelet's frequency, or shrink the model.");
        }

        // A thread to each shot is the more efficient, by about a quarter, until dividing the memory costs more than that.
        int solo = Math.Min(plan.Options.Threads, (plan.Simulation.ShotCount + ranks - 1) / ranks);
        ReverseSchedule team = new(frames, SlotsFor(1), stateSlots);
        ReverseSchedule? alone = solo > 1 && solo >= resources.TeamSize && SlotsFor(solo) >= least ? new(frames, SlotsFor(solo), stateSlots) : null;
        (AtOnce, Schedule) = alone is not null && alone.Sweeps + 1.5 <= (team.Sweeps + 1.5) * Math.Max(1.25, (double)solo / resources.TeamSize) ? (solo, alone) : (1, team);
        (Slots, TeamSize) = (SlotsFor(AtOnce), AtOnce > 1 ? 1 : resources.TeamSize);
        Bytes = shared + AtOnce * (shot + Slots * frame);
        IsTight = 2 * Bytes > limit;
    }

    public FrameRate Frames { get; }

    /// <summary>Whether the limit leaves no room for garbage.</summary>
    public bool IsTight { get; }

    public int AtOnce { get; }

    public int TeamSize { get; }

    public int Slots { get; }

    public ReverseSchedule Schedule { get; }

    public long Bytes { get; }
}
