namespace Temblor.Engine;

/// <summary>
/// Cuts several time steps into skewed tiles. Along x and along y a leading front moves forward, and each later
/// stage trails the earlier ones by just as much as their reads and writes demand.
/// </summary>
internal sealed class TileSchedule
{
    /// <summary>The stage number that stands for reading the receivers.</summary>
    public const int Recording = -1;

    private readonly Access[][] _starts;

    public TileSchedule(StepProgram program, TileShape shape, int recordStride)
    {
        Shape = shape;
        List<(int, int)> items = [];
        for (int step = 0; step < shape.Steps; step++)
        {
            for (int stage = 0; stage < program.Cycle[0].Count; stage++)
                items.Add((step, stage));
            if ((step + 1) % recordStride == 0 || step == shape.Steps - 1)
                items.Add((step, Recording));
        }

        Items = [.. items];

        // A tile may start anywhere in the cycle, so the lags must hold for each start.
        Access[][] stages = [.. program.Cycle.Select((step, phase) => step.Select(Access.Of).Append(Access.OfReceivers(program, phase + 1)).ToArray())];
        Access[][] starts = _starts = [.. stages.Select((_, start) => Items.Select(item => Pick(stages[(start + item.Step) % stages.Length], item.Stage)).ToArray())];
        AlongX = new Fronts(starts, Axis.X, program.Grid.Shape.X, shape.Planes);
        AlongY = new Fronts(starts, Axis.Y, program.Grid.Shape.Y, shape.Rows);

        static Access Pick(Access[] step, int stage) => stage == Recording ? step[^1] : step[stage];
    }

    public TileShape Shape { get; }

    /// <summary>What a tile does, in order.</summary>
    public (int Step, int Stage)[] Items { get; }

    public Fronts AlongX { get; }

    public Fronts AlongY { get; }

    /// <summary>
    /// How far along x each item must stay from a plane beyond which nothing is known, so that it reads only what is valid and
    /// overwrites nothing that the rows which it leaves out still need. Items with no work between two planes do not count.
    /// </summary>
    public int[] Depths(int from, int to)
    {
        bool[] counts = [.. _starts[0].Select(item => item.NextWork(Axis.X, from, int.MaxValue) < to)];
        var depths = new int[Items.Length];
        foreach (int item in Enumerable.Range(0, depths.Length).Where(item => counts[item]))
        {
            depths[item] = _starts.Max(start => start[item].Reach(Axis.X));
            for (int earlier = 0; earlier < item; earlier++)
            {
                if (counts[earlier] && _starts.Max(start => start[item].Lag(start[earlier], Axis.X)) is >= 0 and var lag)
                    depths[item] = Math.Max(depths[item], depths[earlier] + lag);
            }
        }

        return depths;
    }

    /// <summary>How far each item has come along one axis after each move of the leading front.</summary>
    internal sealed class Fronts
    {
        public Fronts(Access[][] starts, int axis, int count, int stride)
        {
            Access[] items = starts[0];
            int[][] lags = [.. items.Select((_, later) => Enumerable.Range(0, later).Select(earlier => starts.Max(start => start[later].Lag(start[earlier], axis))).ToArray())];
            int reach = items.Max(item => item.Reach(axis));
            List<int[]> positions = [new int[items.Length]];
            List<int> complete = [0];
            var clear = new int[items.Length];
            for (int lead = stride; complete[^1] < count; lead += stride)
            {
                var fronts = new int[items.Length];
                int slowest = count;
                for (int item = 0; item < items.Length; item++)
                {
                    int front = Math.Min(lead, count);
                    for (int earlier = 0; earlier < item; earlier++)
                    {
                        if (lags[item][earlier] >= 0)
                            front = Math.Min(front, clear[earlier] - lags[item][earlier]);
                    }

                    fronts[item] = front = Math.Max(front, 0);

                    // Rows in which a stage has nothing to do hold nobody up: a layer's stage skews only its layer.
                    clear[item] = items[item].NextWork(axis, front, count);
                    slowest = Math.Min(slowest, front);
                }

                positions.Add(fronts);
                complete.Add(slowest);
            }

            Positions = [.. positions];
            Needs = new int[Moves];
            for (int move = 0, need = 0; move < Moves; move++)
            {
                while (complete[need] < Math.Min(count, (move + 1) * stride + reach))
                    need++;
                Needs[move] = need;
            }
        }

        /// <summary>In move <c>m</c>, item <c>i</c> goes from <c>Positions[m][i]</c> to <c>Positions[m + 1][i]</c>.</summary>
        public int[][] Positions { get; }

        /// <summary>For each move, how many moves the previous tile in time must have made.</summary>
        public int[] Needs { get; }

        public int Moves => Positions.Length - 1;
    }

    /// <summary>What an item reads and writes, and where. No boxes means everywhere.</summary>
    internal sealed class Access(Dictionary<Field, Index3> reads, Field[] writes, Box[]? boxes)
    {
        private Dictionary<Field, Index3> Reads => reads;

        private Field[] Writes => writes;

        public static Access Of(Stage stage) =>
            new(stage.Reads(), [.. stage.Writes()], stage.Inlets.Count > 0 ? null : [.. stage.Passes.Select(pass => pass.Box)]);

        public static Access OfReceivers(StepProgram program, int stepsDone)
        {
            Dictionary<Field, Index3> reads = [];
            foreach (Term term in program.Observables.Values.SelectMany(observable => observable.Terms))
                reads[term.After(stepsDone)] = new(PointWindow.Radius + 1, PointWindow.Radius + 1, 0);
            return new(reads, [], null);
        }

        public int Reach(int axis) => reads.Count == 0 ? 0 : reads.Max(read => read.Value[axis]);

        /// <summary>How far this item must stay behind an earlier one; -1 if they share nothing that either writes.</summary>
        public int Lag(Access earlier, int axis)
        {
            int lag = -1;
            foreach (Field field in earlier.Writes)
                lag = Math.Max(lag, reads.TryGetValue(field, out Index3 reach) ? reach[axis] : Array.IndexOf(writes, field) >= 0 ? 0 : -1);
            foreach (Field field in writes)
                lag = Math.Max(lag, earlier.Reads.TryGetValue(field, out Index3 reach) ? reach[axis] : -1);
            return lag;
        }

        public int NextWork(int axis, int from, int count)
        {
            int next = boxes is null && from < count ? from : int.MaxValue;
            foreach (Box box in boxes ?? [])
            {
                if (box.High[axis] > from)
                    next = Math.Min(next, Math.Max(from, box.Low[axis]));
            }

            return next;
        }
    }
}
