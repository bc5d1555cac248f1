using Temblor.Running;

namespace Temblor.Analysis;

/// <summary>Measures a plan's real misfit, by running one of its shots again far more accurately.</summary>
internal static class Verification
{
    /// <summary>
    /// The same job on a grid that is some times finer, by the planner's own best scheme and with thick CPMLs. So it shares
    /// none of the first run's errors, whatever scheme and sides the job chose.
    /// </summary>
    public static Plan Finer(Plan plan, double refinement)
    {
        Simulation simulation = plan.Simulation;
        RunOptions options = plan.Options with { Ranks = 1 };
        Boundary given = simulation.Boundary;
        BoundaryType? Kept(int side) => Side.Of(plan.Grid.Dimensions).Any(each => each.Index == side) && Side.WallOf(given[new(side / 2, side % 2 == 1)]) != Wall.Open ? given[new(side / 2, side % 2 == 1)] : null;
        var boundary = new Boundary { Left = Kept(0), Right = Kept(1), Front = Kept(2), Back = Kept(3), Top = Kept(4), Bottom = Kept(5) };
        Simulation open = simulation with { Boundary = boundary, SnapshotTimes = [], MovieFrames = 0, Solver = new() { Accuracy = simulation.Solver.Accuracy } };

        // A grid that is too coarse for the wavelet, or a scheme that needs few nodes, is no place to start from.
        double spacing = Math.Min(plan.Spacing.Min(), plan.Warnings.Count > 0 || !simulation.Solver.IsAuto ? open.Plan(options).Spacing.Min() : double.MaxValue) / refinement;
        Vec3 fitted = new GridLayout(plan.Demand.Geology, boundary).Spacing(plan.Demand.Roughness.FitSeaFloor(spacing));
        var solver = new Solver { Accuracy = simulation.Solver.Accuracy / 8, Spacing = fitted.ToArray(plan.Grid.Dimensions), Precision = simulation.Solver.Precision };
        return (open with { Solver = solver }).Plan(options);
    }

    public static double Measure(Plan plan, Shot shot, Plan finer, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double misfit = 0;
        SurveyRunner.Run(finer, [shot.Index], reference => misfit = Misfit.Of(plan.Simulation, shot, reference), progress, cancellation);
        return misfit;
    }
}
