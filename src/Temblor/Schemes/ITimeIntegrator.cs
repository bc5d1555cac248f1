using System.Numerics;

namespace Temblor.Schemes;

/// <summary>What one time step does to the oscillator <c>u'' = -w^2 u</c>.</summary>
internal interface ITimeIntegrator
{
    /// <summary>The two eigenvalues of the amplification matrix, for <c>(w dt)^2</c>. The first turns forwards.</summary>
    (Complex Forward, Complex Backward) Amplification(Complex stiffness);

    /// <summary>The fraction of a step by which it makes a source act late.</summary>
    double SourceLag => 0;
}

/// <summary><c>next = 2 now - previous - (w dt)^2 now</c>.</summary>
internal sealed class Leapfrog : ITimeIntegrator
{
    public static Leapfrog Instance { get; } = new();

    public (Complex Forward, Complex Backward) Amplification(Complex stiffness)
    {
        Complex turn = Complex.ImaginaryOne * Complex.Sqrt(stiffness * (1 - stiffness / 4));
        return (1 - stiffness / 2 + turn, 1 - stiffness / 2 - turn);
    }
}
