using System.Numerics;

namespace Temblor.Analysis;

/// <summary>How fast a scheme carries a plane wave, and how much of it is lost.</summary>
internal static class Dispersion
{
    /// <summary>
    /// The frequency at which an integrator turns an oscillator; a positive imaginary part is a rate of decay.
    /// A step of zero is the exact limit.
    /// </summary>
    public static Complex Frequency(ITimeIntegrator integrator, Complex squared, double timeStep) => timeStep == 0
        ? Complex.Sqrt(squared)
        : -Complex.ImaginaryOne * Complex.Log(integrator.Amplification(squared * timeStep * timeStep).Forward) / timeStep;

    /// <summary>Along the coarsest axis and along the diagonals, where a grid's errors have their extremes.</summary>
    public static Vec3[] KeyDirections(Vec3 spacing, int dimensions)
    {
        Vec3 straight = default(Vec3).With(Axis.Of(dimensions).MaxBy(axis => spacing[axis]), 1);
        return dimensions switch
        {
            1 => [straight],
            2 => [straight, Math.Sqrt(0.5) * new Vec3(1, 0, 1)],
            _ => [straight, Math.Sqrt(0.5) * new Vec3(1, 0, 1), Vec3.All(Math.Sqrt(1 / 3.0))],
        };
    }
}
