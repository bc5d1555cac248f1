namespace Temblor.Running;

/// <summary>Stops a run whose field grows once its source is quiet, long before the numbers overflow.</summary>
internal sealed class GrowthWatch(Plan plan, int shot)
{
    // Sources add about 1 a step, so nothing physical comes near this.
    private const double Ceiling = 1e15;

    // Energy only leaves, but the field's norm can rise as waves pass into stiffer rock.
    private readonly double _room = 3 * plan.Demand.Summary.FastestSpeed / plan.Demand.Summary.SlowestSpeed
        * Math.Sqrt(plan.Demand.Summary.GreatestDensity / plan.Demand.Summary.LeastDensity);

    // A net volume, or an initial rate, keeps filling a closed box.
    private readonly double _filling = plan.Simulation.Source is { } source ? Math.Min(2, 200 * source.Wavelet.Spectrum.At(0)) : 2;
    // The greatest norm while the source drove the field, the least since, and the step of the last check.
    private readonly double[] _seen = [0, double.PositiveInfinity, 0];

    public StateArray State => StateArray.Of("growth", _seen, 0, 1) with { IsSpatial = false };

    public void Check(double norm, int step)
    {
        int quiet = Math.Max(1, plan.Timeline.SourceSteps);
        ref double driven = ref _seen[0], lowest = ref _seen[1];
        if (_seen[2] < quiet)
            driven = Math.Max(driven, norm);
        else if (plan.Numerics.Layers.Count > 0)
            lowest = Math.Min(lowest, norm);
        _seen[2] = step;

        // Once waves have left through an absorbing side, far less growth is enough to spoil the late samples.
        double reference = Math.Min(driven, Math.Max(4 * lowest, 0.003 * driven));
        if (norm < Ceiling && norm <= _room * (reference + driven * _filling * step / quiet))
            return;
        throw new DivergenceException(
            $"Shot {shot + 1} diverged by step {step} of {plan.Steps}, at {plan.Timeline.Start + step * plan.TimeStep:G4} s. The likely cause is a time step too long "
            + $"for a sharp contrast or an absorbing side. Set solver.time_step to {Names.RoundedDown(0.7 * plan.TimeStep)}, or try another scheme or boundary.");
    }
}
