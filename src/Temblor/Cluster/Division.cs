namespace Temblor.Cluster;

/// <summary>How a survey is divided among ranks: into groups that each take whole shots, and split them if they have several ranks.</summary>
/// <param name="Groups">How many shots are under way at once, not counting threads.</param>
/// <param name="Cut">How each is split; null if it is not.</param>
/// <param name="Efficiency">The expected speed over that of one rank times the number of ranks.</param>
internal sealed record Division(int Groups, Decomposition? Cut, double Efficiency)
{
    public int Parts => Cut?.Parts ?? 1;

    /// <summary>Shots stay whole if there are enough of them and they fit. Otherwise the quickest split that fits is taken.</summary>
    /// <param name="plan">The job, whose resources need not be known yet.</param>
    /// <param name="fits">Whether a rank can hold some share of the grid.</param>
    public static Division For(Plan plan, Func<double, bool> fits)
    {
        (int ranks, int shots) = (plan.Options.Ranks, plan.Simulation.ShotCount);
        List<Division> ways = [Way(1, null, 1)];
        if (ranks == 1 || (shots >= ranks && fits(1)))
            return ways[0];
        double stepSeconds = RunTime.StepSeconds(plan.Program) / plan.Options.Threads;
        for (int parts = 2; parts <= ranks && Decomposition.Of(plan.Program, plan.Timeline.Stride, parts) is { } cut; parts++)
            ways.Add(Way(parts, cut, cut.Efficiency(stepSeconds)));
        return ways.Where(way => fits(way.Cut?.Share ?? 1)).MaxBy(way => way.Efficiency) ?? ways[^1];

        Division Way(int parts, Decomposition? cut, double efficiency)
        {
            int groups = Math.Min(shots, ranks / parts);
            return new(groups, cut, efficiency * parts * shots / ((shots + groups - 1) / groups) / ranks);
        }
    }
}
