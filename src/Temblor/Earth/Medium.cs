namespace Temblor.Earth;

/// <summary>
/// The properties of a model, layer or body. What a layer or body leaves out shows through from behind it. A solid's
/// stiffness is given by speeds, by Lamé's constants or by <see cref="Stiffness"/>; one way hides the others behind it.
/// </summary>
public abstract record Medium
{
    private protected Medium()
    {
    }

    /// <summary>P-wave speed in m/s; along the symmetry axis, if there is one.</summary>
    public Distribution? Vp { get; init; }

    /// <summary>S-wave speed in m/s, likewise. Zero is a fluid.</summary>
    public Distribution? Vs { get; init; }

    /// <summary>Density in kg/m³. An acoustic model without one has 1000.</summary>
    public Distribution? Rho { get; init; }

    /// <summary>Lamé's first constant in Pa.</summary>
    public Distribution? Lambda { get; init; }

    /// <summary>The shear modulus in Pa.</summary>
    public Distribution? Mu { get; init; }

    /// <summary>Thomsen's epsilon, beside <see cref="Vp"/> and <see cref="Vs"/>.</summary>
    public Distribution? Epsilon { get; init; }

    /// <summary>Thomsen's delta.</summary>
    public Distribution? Delta { get; init; }

    /// <summary>Thomsen's gamma.</summary>
    public Distribution? Gamma { get; init; }

    /// <summary>Degrees by which the medium's own z axis is turned from +z towards +x.</summary>
    public Distribution? Tilt { get; init; }

    /// <summary>Degrees by which the medium is then turned from +x towards +y.</summary>
    public Distribution? Azimuth { get; init; }

    /// <summary>
    /// Voigt constants in Pa, by the names <c>c11</c> to <c>c66</c> of the upper triangle. Those left out take the values
    /// of a medium with a vertical symmetry axis, so <c>c11 c13 c33 c44 c66</c> alone mean VTI.
    /// </summary>
    public IReadOnlyDictionary<string, Distribution>? Stiffness { get; init; }

    internal Distribution? this[Parameter parameter] => parameter switch
    {
        Parameter.Vp => Vp,
        Parameter.Vs => Vs,
        Parameter.Rho => Rho,
        Parameter.Lambda => Lambda,
        Parameter.Mu => Mu,
        Parameter.Epsilon => Epsilon,
        Parameter.Delta => Delta,
        Parameter.Gamma => Gamma,
        Parameter.Tilt => Tilt,
        Parameter.Azimuth => Azimuth,
        _ => Stiffness?.GetValueOrDefault(parameter.Key()),
    };
}
