namespace Temblor;

/// <summary>How to solve. Whatever is given is held; <see cref="Accuracy"/> decides the rest.</summary>
public sealed record Solver
{
    /// <summary>The misfit to stay under.</summary>
    public double Accuracy { get; init; } = 0.01;

    /// <summary>A scheme's name, or <c>auto</c> for the cheapest that meets the accuracy.</summary>
    public string Scheme { get; init; } = "auto";

    /// <summary>The order of accuracy in space.</summary>
    public int? Order { get; init; }

    /// <summary>The weight of <c>sspc</c>, from 0 (which is <c>irk-pcm</c>) to 1 (<c>irk-dsm</c>). 0.7 by default.</summary>
    public double? Eta { get; init; }

    /// <summary>How a nearly-analytic scheme treats a medium that varies. <see cref="NadForm.Corrected"/> by default.</summary>
    public NadForm? Form { get; init; }

    /// <summary>Metres between nodes: one value for all axes, or one for each.</summary>
    public IReadOnlyList<double>? Spacing { get; init; }

    /// <summary>The time step in seconds.</summary>
    public double? TimeStep { get; init; }

    /// <summary>The precision of the wavefield.</summary>
    public Precision Precision { get; init; }

    /// <summary>How stencil weights are chosen. A named scheme defaults to Taylor's.</summary>
    public StencilWeights? Weights { get; init; }

    /// <summary>Whether to remove the time step's dispersion from the results. A named scheme defaults to not.</summary>
    public bool? TimeCorrection { get; init; }

    internal bool IsAuto => Scheme == "auto";
}

/// <summary>The floating-point type of the wavefield.</summary>
public enum Precision
{
    /// <summary>32 bits.</summary>
    Single,

    /// <summary>64 bits.</summary>
    Double,
}

/// <summary>The equations that a nearly-analytic scheme solves where the medium varies.</summary>
public enum NadForm
{
    /// <summary>The whole wave equation, and its derivatives by the product rule.</summary>
    Corrected,

    /// <summary>A uniform medium's equations with each node's own constants. It reflects wrongly from a change of density or of a solid.</summary>
    Published,

    /// <summary>
    /// For solids, at order 4: the equations of an energy, which cannot grow. It is taken in place of
    /// <see cref="Corrected"/> where that would, and under a free top.
    /// </summary>
    Conservative,
}

/// <summary>How the weights of a difference stencil are chosen.</summary>
public enum StencilWeights
{
    /// <summary>For the highest formal order.</summary>
    Taylor,

    /// <summary>For the least phase error over the job's own band.</summary>
    Fitted,
}
