namespace Temblor.Cluster;

/// <summary>
/// One shot's grid cut into slabs along x. A rank holds ghost planes beside its own, deep enough for a whole tile of time
/// steps, and recomputes what it needs of them. So it keeps its tiling in time, and talks to its neighbours once a tile.
/// </summary>
internal sealed class Decomposition
{
    // What a cluster's network is assumed to carry, in bytes a second.
    private const double Bandwidth = 10e9;

    private readonly StepProgram _whole;

    private Decomposition(StepProgram whole, int parts, TileSchedule schedule)
    {
        (_whole, Parts, Schedule) = (whole, parts, schedule);

        // The first estimate counts every stage. Those with no work near a cut, as in the layers along x, then drop out.
        int widest = schedule.Depths(0, whole.Grid.Shape.X).Max();
        Depths = schedule.Depths(Math.Max(0, Cut(1) - 2 * widest), Cut(parts - 1) + 2 * widest);
        Ghost = Depths.Max();
    }

    public int Parts { get; }

    public TileSchedule Schedule { get; }

    /// <summary>For each item of a tile, how far it must stay from a plane beyond which nothing is known.</summary>
    public int[] Depths { get; }

    /// <summary>Planes that are held past each cut.</summary>
    public int Ghost { get; }

    /// <summary>What a middle rank sends in each step, in bytes.</summary>
    public double BytesPerStep => Math.Min(2, Parts - 1) * Ghost * (double)FieldStore.BytesFor(_whole, coefficients: false) / _whole.Grid.Shape.X / Schedule.Shape.Steps;

    /// <summary>The share of the whole grid that the largest rank holds, with its copies of what it sends.</summary>
    public double Share => Math.Min(1, (Width + 1.0 + 2 * Math.Min(2, Parts - 1) * Ghost) / _whole.Grid.Shape.X);

    private int Width => _whole.Grid.Shape.X / Parts;

    /// <summary>Null if the grid is too narrow for so many parts, or periodic along x or y.</summary>
    public static Decomposition? Of(StepProgram whole, int recordStride, int parts)
    {
        if (TileShape.For(whole, recordStride, workers: 1) is not { } shape)
            return null;
        Decomposition? found = null;
        for (int steps = shape.Steps; steps > 0 && (found is null || 8 * found.Ghost > found.Width + 8 * PointWindow.Radius); steps--)
        {
            if (steps % recordStride == 0 || recordStride % steps == 0)
                found = new(whole, parts, new TileSchedule(whole, shape with { Steps = steps }, recordStride));
        }

        // Ghosts come from the next rank only, and must not reach the images of a wall.
        return found!.Width > found.Ghost + whole.Fields.Max(field => whole.Layout(field).Halo.X) ? found : null;
    }

    public int Cut(int part) => (int)((long)_whole.Grid.Shape.X * part / Parts);

    /// <summary>The program with memory for one part only.</summary>
    public StepProgram ProgramOf(int part) => _whole.Part(Cut(part), Cut(part + 1), Ghost);

    /// <summary>A rank's useful work over its time: ghosts are stepped twice, and an exchange may outlast the interior that hides it.</summary>
    public double Efficiency(double stepSeconds)
    {
        double sides = Math.Min(2, Parts - 1), plane = stepSeconds / _whole.Grid.Shape.X;
        return Width * plane / (sides * Ghost * plane + Math.Max((Width - sides * Depths.Average()) * plane, BytesPerStep / Bandwidth));
    }
}
