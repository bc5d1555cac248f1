namespace Temblor.Planning;

/// <summary>The predicted misfit by cause. The causes are unrelated, so they add as squares.</summary>
/// <param name="Propagation">Dispersion and damping on the way.</param>
/// <param name="Model">Interfaces and roughness that the grid cannot hold.</param>
/// <param name="Points">Spreading sources and receivers over nodes.</param>
/// <param name="Echoes">What the absorbing sides send back.</param>
/// <param name="Rounding">The floating-point type.</param>
internal readonly record struct ErrorBudget(double Propagation, double Model, double Points, double Echoes, double Rounding)
{
    public double Total => Math.Sqrt(Propagation * Propagation + Model * Model + Points * Points + Echoes * Echoes + Rounding * Rounding);
}
