using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Analysis;

/// <summary>Von Neumann stability, from the eigenvalues of a scheme's amplification matrix.</summary>
internal static class Stability
{
    private const double Tolerance = 1e-9;
    private static readonly ConditionalWeakTable<ITimeIntegrator, StrongBox<double>> Limits = [];

    /// <summary>The largest <c>(w dt)^2</c> up to which an integrator lets no oscillation grow.</summary>
    public static double StiffnessLimit(ITimeIntegrator integrator) => Limits.GetValue(integrator, _ => new(Along(integrator, 1))).Value;

    /// <summary>The largest time step at unit speed for which no plane wave grows.</summary>
    public static double Limit(Scheme scheme, Vec3 spacing, int dimensions)
    {
        // A coarse look at every wave vector, then ever closer ones around the worst.
        Vec3 worst = Vec3.All(Math.PI / 2);
        double limit = double.PositiveInfinity, reach = Math.PI / 2;
        for (int round = 0, half = 4; round < 8; round++, reach /= half, half = 2)
        {
            Vec3 centre = worst;
            int side = 2 * half + 1;
            for (int point = 0; point < Math.Pow(side, dimensions); point++)
            {
                (Vec3 phase, int digits) = (default, point);
                foreach (int axis in Axis.Of(dimensions))
                    (phase, digits) = (phase.With(axis, centre[axis] + reach * (digits % side - half) / half), digits / side);
                foreach (Complex eigenvalue in scheme.Symbol(Vec3.From(axis => phase[axis] / spacing[axis]), spacing, dimensions))
                {
                    double size = eigenvalue.Magnitude;
                    if (size * limit * limit < 0.1)
                        continue;
                    bool real = Math.Abs(eigenvalue.Imaginary) <= 1e-6 * size;
                    double step = Math.Sqrt((real ? StiffnessLimit(scheme.Integrator) : Along(scheme.Integrator, eigenvalue / size)) / size);
                    if (step < limit)
                        (limit, worst) = (step, phase);
                }
            }
        }

        return limit;
    }

    /// <summary>How much the faster-growing of a mode's two solutions grows in a step.</summary>
    public static double Growth(ITimeIntegrator integrator, Complex stiffness)
    {
        (Complex forward, Complex backward) = integrator.Amplification(stiffness);
        return Math.Max(forward.Magnitude, backward.Magnitude);
    }

    private static double Along(ITimeIntegrator integrator, Complex direction)
    {
        double high = 0.25;
        while (Holds(high))
            high += 0.25;
        return Search.Largest(1e-6, high, 1e-9, Holds) ?? 0;

        bool Holds(double size) => Growth(integrator, size * direction) <= 1 + Tolerance;
    }
}
