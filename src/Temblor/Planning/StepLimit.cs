namespace Temblor.Planning;

/// <summary>Holds the time step against the model as the grid will really see it.</summary>
internal static class StepLimit
{
    // The filtered model may be this much faster than the model itself, beside a strong contrast.
    private static readonly double Overshoot = Tuning.Real("OV", 1.6);

    /// <summary>The largest stable step, were the medium uniform with this speed.</summary>
    public static double Of(Discretisation numerics, double speed) => numerics.Scheme.StableStep(numerics.Grid.Spacing, numerics.Grid.Dimensions, numerics.Layers, numerics.Grid.Walls.Contains(Wall.Traction)) / speed;

    /// <summary>Shortens a free step to what is stable. Under a given step, trims the filter's overshoot, or refuses.</summary>
    public static Candidate Settle(Candidate candidate, Demand demand, Sizer sizer)
    {
        Discretisation numerics = candidate.Numerics;
        var sampler = new ModelSampler(demand.Geology, numerics.Grid);
        double fastest = demand.Summary.FastestSpeed, cap = Overshoot * fastest, unitStep = Of(numerics, 1);
        if (demand.Simulation.Solver.TimeStep is not { } step)
            return sizer.WithStep(candidate, Names.RoundedDown(Math.Min(numerics.TimeStep, numerics.Scheme.Headroom * Limit(cap))), cap);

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
}
