namespace Temblor.Planning;

/// <summary>One way to run a job, with what it should cost and how wrong it should be.</summary>
/// <param name="Numerics">The choices.</param>
/// <param name="Errors">The predicted misfit.</param>
/// <param name="CoreSeconds">The predicted time for one shot on one core.</param>
internal sealed record Candidate(Discretisation Numerics, ErrorBudget Errors, double CoreSeconds);

/// <summary>The choices that come before spacing and step.</summary>
internal sealed record Recipe(SchemeFamily Family, int Order, StencilWeights Weights, bool TimeCorrection, NadForm Form);
