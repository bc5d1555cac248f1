using System.Numerics;
using MathNet.Numerics;

namespace Temblor.Analysis.Exact;

internal static class UniformFluid
{
    /// <summary>The solution of <c>(g^2 - laplacian) G = delta</c>, where <c>g</c> is <c>s</c> over the speed.</summary>
    public static Complex Green(Complex g, double distance, int dimensions) => dimensions switch
    {
        1 => Complex.Exp(-g * distance) / (2 * g),
        2 => SpecialFunctions.BesselK(0, g * distance) / (2 * Math.PI),
        _ => Complex.Exp(-g * distance) / (4 * Math.PI * distance),
    };
}
