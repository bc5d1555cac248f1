namespace Temblor.Planning;

/// <summary>Every numerical choice of a run. The same job always leads to the same one, on any machine.</summary>
/// <param name="Family">The scheme's name and abilities.</param>
/// <param name="Scheme">The scheme, with its weights.</param>
/// <param name="Weights">How those were chosen.</param>
/// <param name="Grid">The nodes.</param>
/// <param name="Layers">The absorbing sides.</param>
/// <param name="TimeStep">In seconds.</param>
/// <param name="TimeCorrection">Whether the time step's dispersion is removed.</param>
/// <param name="Window">Spreads sources and receivers.</param>
/// <param name="SpeedCap">The greatest speed that the filtered model may have.</param>
internal sealed record Discretisation(
    SchemeFamily Family,
    Scheme Scheme,
    StencilWeights Weights,
    Grid Grid,
    IReadOnlyList<LayerSpec> Layers,
    double TimeStep,
    bool TimeCorrection,
    KaiserSinc Window,
    double SpeedCap)
{
    /// <summary>The form of a nearly-analytic scheme.</summary>
    public NadForm Form { get; init; }
}
