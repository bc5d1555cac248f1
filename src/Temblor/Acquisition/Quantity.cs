namespace Temblor.Acquisition;

/// <summary>What a trace or a snapshot holds.</summary>
public enum Quantity
{
    /// <summary>Pressure in Pa.</summary>
    P,

    /// <summary>Displacement along x in m.</summary>
    Ux,

    /// <summary>Displacement along y in m.</summary>
    Uy,

    /// <summary>Displacement downwards in m.</summary>
    Uz,

    /// <summary>Particle velocity along x in m/s.</summary>
    Vx,

    /// <summary>Particle velocity along y in m/s.</summary>
    Vy,

    /// <summary>Particle velocity downwards in m/s.</summary>
    Vz,

    /// <summary>The divergence of particle velocity in 1/s, which shows P waves. Elastic jobs only, like the curls.</summary>
    Div,

    /// <summary>The x component of its curl, which shows S waves.</summary>
    CurlX,

    /// <summary>The y component of its curl: the one of motion in the x-z plane.</summary>
    CurlY,

    /// <summary>The z component of its curl.</summary>
    CurlZ,
}

internal static class Quantities
{
    public static bool IsDisplacement(this Quantity quantity) => quantity is >= Quantity.Ux and <= Quantity.Uz;

    public static bool IsVelocity(this Quantity quantity) => quantity is >= Quantity.Vx and <= Quantity.Vz;

    /// <summary>The axis of a displacement or a velocity.</summary>
    public static int Component(this Quantity quantity) => (quantity - Quantity.Ux) % 3;

    public static string Unit(this Quantity quantity) => quantity.IsDisplacement() ? "m" : quantity.IsVelocity() ? "m/s" : quantity == Quantity.P ? "Pa" : "1/s";
}
