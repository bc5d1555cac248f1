namespace Temblor.Running;

/// <summary>
/// The box that has to be stepped at each time: what a wave can have reached, and can still leave in time to meet a
/// receiver. Along each axis, no wave beats the fastest speed in each plane that it crosses.
/// </summary>
internal sealed class ActiveRegion
{
    // A point's window, and the front's numerical precursor.
    private const int Margin = PointWindow.Radius + 2;

    private readonly Plan _plan;
    private readonly double[][] _times = new double[3][];

    public ActiveRegion(Plan plan, WorkerTeam team, Ranks? group = null)
    {
        (_plan, Grid grid) = (plan, plan.Grid);
        var sampler = new ModelSampler(plan.Demand.Geology, grid);
        Box distinct = sampler.Distinct(grid.Nodes);
        double[][] fastest = [.. Axis.Of(3).Select(axis => new double[distinct.Size[axis]])];
        group ??= Ranks.Alone;
        List<Box> bundles = [.. distinct.Bundles().Where((_, i) => i % group.Count == group.Rank)];
        team.For(bundles.Count, n =>
        {
            Box box = bundles[n];
            double[] speeds = sampler.Sample(Channels.FastestSpeed, box);
            lock (fastest)
            {
                for (int row = 0; row < speeds.Length; row += box.Size.Z)
                {
                    Index3 node = box.NodeAt(row);
                    double peak = Spans.Peak(speeds.AsSpan(row, box.Size.Z));
                    (fastest[Axis.X][node.X], fastest[Axis.Y][node.Y]) = (Math.Max(fastest[Axis.X][node.X], peak), Math.Max(fastest[Axis.Y][node.Y], peak));
                    for (int z = 0; z < box.Size.Z; z++)
                        fastest[Axis.Z][z] = Math.Max(fastest[Axis.Z][z], speeds[row + z]);
                }
            }
        });

        Array.ForEach(fastest, speeds => group.Combine(speeds, Math.Max));

        // Leapfrog carries the top of the band a little faster than the medium does.
        double turn = Math.Min(0.8, Math.PI * plan.Demand.TopFrequency * plan.TimeStep), haste = 1.02 / Math.Sqrt(1 - turn * turn);
        foreach (int axis in grid.Axes)
            _times[axis] = Spans.RunningSum(Spans.Tabulate(grid.Shape[axis], i => grid.Spacing[axis] / haste / fastest[axis][Math.Min(i, fastest[axis].Length - 1)]));
    }

    /// <summary>Skipping leaves errors of about a millionth, so it is not for runs that could see them.</summary>
    public static bool Suits(Plan plan) => plan.Simulation.Initial is null && !plan.Timeline.IsExacting;

    /// <summary>One box for the steps that follow each record.</summary>
    public Box[] Boxes(int shot)
    {
        (Simulation simulation, Grid grid, Timeline timeline) = (_plan.Simulation, _plan.Grid, _plan.Timeline);
        Box sources = Around(simulation.SourcesOf(shot)), receivers = Around(simulation.ReceiversOf(shot));
        double lastSnapshot = simulation.SnapshotTimes.Count > 0 || (shot == 0 && simulation.MovieFrames > 0) ? double.PositiveInfinity : 0, quiet = Math.Max(0, simulation.Band.Start - timeline.Start) * (timeline.IsCorrected ? 0.5 : 1);
        var boxes = new Box[timeline.Records];
        for (int record = 0; record < boxes.Length; record++)
        {
            // Cells that are left frozen send out noise, some of which outruns any true wave.
            double elapsed = Math.Max(0, (record + 1) * timeline.Interval - quiet), left = 1.05 * (timeline.Records - record) * timeline.Interval + lastSnapshot;
            boxes[record] = Grid.Aligned(Widen(sources, elapsed).Intersect(Widen(receivers, left)));
        }

        return boxes;

        Box Around(IReadOnlyList<Position> positions)
        {
            (Vec3 low, Vec3 high) = Demand.Bounds(positions);
            return new(Index3.From(axis => Node(axis, low)), Index3.From(axis => Node(axis, high) + 1));
        }

        int Node(int axis, Vec3 place) => Math.Clamp((int)grid.CellsTo(axis, place[axis]), 0, grid.Shape[axis] - 1);
    }

    private Box Widen(Box box, double time)
    {
        Grid grid = _plan.Grid;
        foreach (int axis in grid.Axes)
        {
            double[] times = _times[axis];
            box = grid.WallAt(axis, false) == Wall.Periodic
                ? box.With(axis, 0, times.Length)
                : box.With(axis, Math.Max(0, Find(times, times[box.Low[axis]] - time) - Margin), Math.Min(times.Length, Find(times, times[box.High[axis] - 1] + time) + Margin));
        }

        return box;

        static int Find(double[] times, double time) => Array.BinarySearch(times, time) is var at && at < 0 ? ~at : at;
    }
}
