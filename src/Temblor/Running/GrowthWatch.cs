namespace Temblor.Running;

/// <summary>Stops a run whose field grows once its source is quiet, long before the numbers overflow.</summary>
internal sealed class GrowthWatch(Plan plan, int shot)
{
    // Room for waves to focus. Sources add about 1 a step, so nothing physical comes near the ceiling.
    private const double Focusing = 30, Ceiling = 1e14;
    private double _driven;

    public void Check(double peak, int step)
    {
        // A closed box that was given a net volume keeps filling, at a steady rate.
        int quiet = Math.Max(1, plan.Timeline.SourceSteps);
        if (step <= quiet || _driven == 0)
            _driven = Math.Max(_driven, peak);
        if (peak < Ceiling && peak <= Focusing * _driven * (1 + 2.0 * step / quiet))
            return;
        throw new DivergenceException(
            $"Shot {shot + 1} diverged by step {step} of {plan.Steps}, at {plan.Timeline.Start + step * plan.TimeStep:G4} s. The likely cause is a time step too long "
            + $"for a sharp contrast or an absorbing side. Set solver.time_step to {Names.RoundedDown(0.7 * plan.TimeStep)}, or try another scheme or boundary.");
    }
}
