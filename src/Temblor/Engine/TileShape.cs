namespace Temblor.Engine;

/// <summary>The size of a space-time tile. It changes the speed, and never the result.</summary>
/// <param name="Steps">Time steps taken while the rows are in the cache.</param>
/// <param name="Planes">How far along x the front moves at a time.</param>
/// <param name="Rows">The width along y.</param>
internal readonly record struct TileShape(int Steps, int Planes, int Rows)
{
    private const long CoreCache = 1 << 20;

    /// <summary>A good shape; none if x or y is periodic, since the first rows then depend on the last.</summary>
    public static TileShape? For(StepProgram program, int recordStride, int workers)
    {
        Grid grid = program.Grid;
        if (grid.WallAt(Axis.X, false) == Wall.Periodic || grid.WallAt(Axis.Y, false) == Wall.Periodic)
            return null;
        long bytes = FieldStore.BytesFor(program, true) + FieldStore.BytesFor(program, false);
        long rowBytes = Math.Max(1, bytes / ((long)grid.Shape.X * grid.Shape.Y));
        int reach = Math.Max(1, program.Fields.Max(field => program.Layout(field).Halo.X));
        int lag = reach * program.Cycle[0].Count(stage => stage.Inlets.Count > 0 || stage.Passes.Sum(pass => pass.Box.Count) >= grid.Swept.Count);

        int planes, rows, steps;
        if (grid.Dimensions == 3)
        {
            (planes, rows, steps) = (4, (int)Math.Clamp(CoreCache * 3 / 2 / (rowBytes * (2 * reach + 4)), 12, 64), 4);
        }
        else
        {
            // Short rows go many at a time, as each call of a kernel has a cost of its own.
            planes = (int)Math.Clamp(CoreCache / (workers == 1 ? 4 : 8) / rowBytes / 4 * 4, 8, workers == 1 ? 96 : 32);
            (rows, steps) = (1, (int)Math.Clamp(CoreCache * 3 / 4 / (rowBytes * Math.Max(1, lag)), 6, 16));
        }

        // Workers follow each other along x, so their tiles must fit side by side.
        if (workers > 1 && grid.Dimensions == 2)
            steps = Math.Clamp(grid.Shape.X / (3 * workers * Math.Max(1, lag)), 1, steps);
        return new TileShape(FitTo(steps, recordStride), planes, rows);
    }

    // Records must fall at the same places in every tile: a multiple of the stride, or a divisor of it.
    private static int FitTo(int steps, int recordStride)
    {
        if (2 * steps > recordStride)
            return Math.Max(1, (steps + recordStride / 2) / recordStride) * recordStride;
        while (recordStride % steps != 0)
            steps++;
        return steps;
    }
}
