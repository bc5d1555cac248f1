namespace Temblor.Imaging;

/// <summary>How many shots are imaged at once, and how much of its forward wavefield each may keep. None of it changes a result.</summary>
internal sealed class ImagingMemory
{
    public ImagingMemory(Plan plan, bool everyStep, int ranks)
    {
        (StepProgram program, Resources resources) = (plan.Program, plan.Resources);
        Every = everyStep ? 1 : plan.Timeline.Stride;
        (int frames, int stateSlots, long frame, long nodes) = (plan.Steps / Every, FrameStore.StateSlots(program), FrameStore.FrameBytes(program), plan.Grid.Nodes.Count);
        long receivers = plan.Simulation.Receivers.Most;
        long shared = resources.Fixed + 2 * FieldStore.BytesFor(program, true) + 48 * nodes;
        long shot = 2 * FieldStore.BytesFor(program, false) + 2 * frame + 16 * nodes + 8 * receivers * (4L * plan.Steps + 3 * (plan.Timeline.Records + plan.Simulation.SampleCount));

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
    }

    /// <summary>Steps between frames: as many as the band allows.</summary>
    public int Every { get; }

    public int AtOnce { get; }

    public int TeamSize { get; }

    public int Slots { get; }

    public ReverseSchedule Schedule { get; }

    public long Bytes { get; }
}
