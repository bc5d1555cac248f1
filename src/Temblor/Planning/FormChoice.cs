namespace Temblor.Planning;

/// <summary>Finds an elastic scheme's growing modes before the run, and avoids them or refuses.</summary>
internal static class FormChoice
{
    public static Candidate Size(Recipe recipe, Demand demand, Sizer sizer)
    {
        bool mayChange = demand.Solid is not null && recipe is { Family.HasForms: true, Form: NadForm.Corrected, Order: 4 };
        Candidate candidate = sizer.Size(mayChange && demand.HasSolidTop ? recipe with { Form = NadForm.Conservative } : recipe);
        return mayChange && Grows(candidate, demand) ? sizer.Size(recipe with { Form = NadForm.Conservative }) : candidate;
    }

    /// <summary>Whether any mode would rise from its seed, which is the wavelet's tail or rounding, to a size that matters.</summary>
    public static bool Grows(Candidate candidate, Demand demand) => IsTooSharp(candidate, demand) || Modes(candidate).Any(mode =>
        Math.Max(1e-7, 0.1 * demand.Simulation.Band.Spectrum.At(mode.Frequency)) * (Math.Exp(mode.Rate * demand.Span) - 1) > 0.2 * demand.Accuracy);

    public static void RefuseGrowth(Candidate candidate, Demand demand)
    {
        if (Grows(candidate, demand))
        {
            string cause = IsTooSharp(candidate, demand)
                ? $"grow at this model's interfaces, where the stiffness changes {Math.Exp(demand.Roughness.SharpestJump):0.#}-fold"
                : $"grow {Math.Exp(Math.Min(99, Modes(candidate).Max(mode => mode.Rate) * demand.Span)):G2}-fold during the run, in a solid where vp/vs reaches {demand.Solid!.GreatestSpeedRatio:0.0#}";
            throw new InvalidInputException(
                "solver.scheme",
                $"{candidate.Numerics.Family.Name} of order {candidate.Numerics.Scheme.Order} has modes that would {cause}. Use staggered, or order = 4 with form = \"conservative\".");
        }
    }

    // The product rule held at fourfold jumps of stiffness, and failed at sixfold ones.
    private static bool IsTooSharp(Candidate candidate, Demand demand) =>
        demand.Solid is not null && candidate.Numerics is { Family.HasForms: true, Form: NadForm.Corrected } && demand.Roughness.SharpestJump > Math.Log(4.2);

    private static IEnumerable<(double Frequency, double Rate)> Modes(Candidate candidate) =>
        candidate.Numerics.Scheme.GrowingModes(candidate.Numerics.Grid.Spacing, candidate.Numerics.TimeStep);
}
