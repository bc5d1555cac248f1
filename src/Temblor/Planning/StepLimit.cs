namespace Temblor.Planning;

/// <summary>Holds the time step against the model as the grid will really see it.</summary>
internal static class StepLimit
{
    // The filtered model may be this much faster than the model itself, beside a strong contrast.
    private static readonly double[] Overshoots = [1, 1.04, 1.08, 1.13, 1.2, 1.3, 1.45, 1.6];

    /// <summary>The largest stable step, were the medium uniform with this speed.</summary>
    public static double Of(Discretisation numerics, double speed) => numerics.Scheme.StableStep(numerics.Grid.Spacing, numerics.Grid.Dimensions, numerics.Layers, numerics.Grid.Walls.Contains(Wall.Traction)) / speed;

    /// <summary>Shortens a free step to what is stable. Under a given step, trims the filter's overshoot, or refuses.</summary>
    public static Candidate Settle(Candidate candidate, Demand demand, Sizer sizer)
    {
        Discretisation numerics = candidate.Numerics;
        var sampler = new ModelSampler(demand.Geology, numerics.Grid);
        double fastest = demand.Summary.FastestSpeed, cap = Overshoots[^1] * fastest, unitStep = Of(numerics, 1);
        if (demand.Simulation.Solver.TimeStep is not { } step)
        {
            cap = demand.IsUniform || demand.Summary.HasSolid ? cap : HarmlessCap(sampler, demand);
            return sizer.WithStep(candidate, Names.RoundedDown(Math.Min(numerics.TimeStep, numerics.Scheme.Headroom * Limit(cap))), cap);
        }

        for (cap = Math.Clamp(unitStep / step, fastest, cap); step > Limit(cap) * (1 + 1e-9); cap = Math.Max(fastest, 0.9 * cap))
        {
            if (cap > fastest)
                continue;
            throw new InvalidInputException(
                "solver.time_step",
                $"A step of {step} s is unstable: the limit for {numerics.Family.Name} of order {numerics.Scheme.Order} at a spacing of "
                + $"{numerics.Grid.FinestSpacing:G4} m and {fastest:0} m/s is {Names.RoundedDown(Limit(cap))} s. Use at most that, or leave time_step out.");
        }

        return sizer.WithStep(candidate, step, cap);

        double Limit(double speedCap) => unitStep / (demand.IsUniform ? fastest : numerics.Scheme.LimitingSpeed(sampler, demand.Summary, speedCap));
    }

    // Trimming the overshoot lengthens the step, and leaves thin sheets of excess compliance that scatter. A few
    // isolated cells do no harm; a whole flat interface does.
    private static double HarmlessCap(ModelSampler sampler, Demand demand)
    {
        const int MostBundles = 12;
        ModelSummary summary = demand.Summary;
        List<Box> bundles = sampler.Distinct(sampler.Grid.Nodes).Bundles();
        var medium = new AcousticMedium(sampler, summary, Overshoots[^1] * summary.FastestSpeed);
        double[] squares = new double[Overshoots.Length], floors = [.. Overshoots.Select(factor => Math.Pow(factor * summary.FastestSpeed, -2))];
        (int columns, double jumps) = (0, 0);
        foreach (Box box in bundles.Where((_, i) => i % (1 + bundles.Count / MostBundles) == 0))
        {
            double[] speeds = medium.Speed(box);
            for (int row = 0; row < speeds.Length; row += box.Size.Z, columns++)
            {
                for (int z = row + 1; z < row + box.Size.Z; z++)
                    jumps += Math.Pow(1 / (speeds[z] * speeds[z]) - 1 / (speeds[z - 1] * speeds[z - 1]), 2);
                for (int k = 0; k < floors.Length; k++)
                {
                    double excess = 0;
                    foreach (double speed in speeds.AsSpan(row, box.Size.Z))
                        excess += speed > summary.FastestSpeed ? Math.Pow(Math.Max(0, floors[k] - 1 / (speed * speed)), 2) : 0;
                    squares[k] += excess;
                }
            }
        }

        // Only the model's sharpest jump says how slow the rock beside such a sheet can be.
        double beside = Math.Max(summary.SlowestSpeed, summary.FastestSpeed * Math.Exp(-demand.Roughness.SharpestJump / 2));
        double scatter = 2.6 * Math.PI * demand.PeakFrequency * sampler.Grid.Spacing.Z * beside * (demand.Geology.HasShapes ? 1 : 0.06);

        // The sheets must also be faint beside the model's own jumps, most of all where reflections are the whole record.
        double reflected = demand.Reflections is null ? 0.15 : 1;
        int choice = Array.FindIndex(squares, sum =>
            scatter * Math.Sqrt(sum / columns) <= 0.15 * demand.Accuracy && reflected * Math.Sqrt(sum) <= 0.4 * demand.Accuracy * Math.Sqrt(jumps));
        return summary.FastestSpeed * (choice < 0 ? Overshoots[^1] : Overshoots[choice]);
    }
}
