namespace Temblor.Running;

/// <summary>All that looks at one shot's whole field as it runs: each quantity's snapshots, and a movie.</summary>
internal sealed class Onlookers
{
    private readonly SnapshotTaker[] _takers;
    private readonly int _quantities;

    public Onlookers(Plan plan, int shot, PointWindow window, Box owned)
    {
        (Simulation simulation, Grid grid) = (plan.Simulation, plan.Grid);
        Observable[] observables = [.. simulation.Quantities.Select(quantity => plan.Program.Observables[quantity])];
        _quantities = observables.Length;
        Box shown = grid.Interior.With(Axis.X, Math.Clamp(grid.Interior.Low.X, owned.Low.X, owned.High.X), Math.Clamp(grid.Interior.High.X, owned.Low.X, owned.High.X));
        _takers = [.. observables.Select(observable => new SnapshotTaker(plan.Timeline, observable, simulation.SnapshotTimes, window, simulation.Solver.Accuracy, shown))];
        if (shot > 0 || simulation.MovieFrames == 0)
            return;
        int y = Math.Clamp((int)Math.Round(grid.CellsTo(Axis.Y, simulation.SourcesOf(0)[0].Y)), grid.Interior.Low.Y, grid.Interior.High.Y - 1);
        _takers = [.. _takers, new(plan.Timeline, observables[0], FrameTimes(simulation), window, accuracy: 1, shown.With(Axis.Y, y, y + 1))];
    }

    public static double[] FrameTimes(Simulation simulation) => Spans.Tabulate(simulation.MovieFrames, i => simulation.Duration * (i + 0.5) / simulation.MovieFrames);

    public static long Bytes(Plan plan)
    {
        (Grid grid, int frames, Observable filmed) = (plan.Grid, plan.Simulation.MovieFrames, plan.Program.Observables[plan.Simulation.Quantities[0]]);
        long summed = (filmed.Integrals > 0 ? frames : frames / 4) * filmed.Terms.Count * Math.Min(grid.Shape.Y, 2 * PointWindow.Radius + 3);
        return SnapshotTaker.Bytes(plan.Program, plan.Simulation.SnapshotTimes.Count) + 8L * grid.Shape.X * grid.Shape.Z * (frames + summed);
    }

    /// <summary>The finished pictures, with every rank's part put together on the lead.</summary>
    public (double[][][] Snapshots, double[][] Frames) Collect(Ranks group)
    {
        double[][][] all = [.. _takers.Select(taker => taker.Snapshots.Select(group.Concatenate).ToArray())];
        return (all[.._quantities], all.Length > _quantities ? all[^1] : []);
    }

    public bool Need(int record)
    {
        foreach (SnapshotTaker taker in _takers)
        {
            if (taker.Needs(record))
                return true;
        }

        return false;
    }

    public void Take(Wavefield wavefield, int record, WorkerTeam team)
    {
        foreach (SnapshotTaker taker in _takers)
            taker.Take(wavefield, record, team);
    }

    public IEnumerable<StateArray> State(int record) => _takers.SelectMany((taker, i) => taker.State($"snapshots {i}", record));
}
