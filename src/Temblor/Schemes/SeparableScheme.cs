using System.Numerics;

namespace Temblor.Schemes;

/// <summary>A scheme whose Laplacian is the sum of one stencil along each axis.</summary>
internal abstract class SeparableScheme(int order) : Scheme(order)
{
    public static readonly int[] EvenOrders = [.. Enumerable.Range(1, 16).Select(radius => 2 * radius)];

    public override ITimeIntegrator Integrator => Leapfrog.Instance;

    public override int Reach => Radius;

    protected int Radius => Order / 2;

    public override Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions)
    {
        double sum = 0;
        foreach (int axis in Axis.Of(dimensions))
            sum += AxisSymbol(wave[axis] * spacing[axis]) / (spacing[axis] * spacing[axis]);
        return [sum];
    }

    /// <summary>The axes reach their largest eigenvalues independently, so a search along one is enough.</summary>
    public override double StableStep(Vec3 spacing, int dimensions)
    {
        double stiffest = Spans.Peak(Spans.Tabulate(17, i => AxisSymbol(Math.PI * (1 - i / 64.0))));
        return Math.Sqrt(Stability.StiffnessLimit(Integrator) / Axis.Of(dimensions).Sum(axis => stiffest / (spacing[axis] * spacing[axis])));
    }

    /// <summary>Minus the second derivative of a wave with this many radians a cell.</summary>
    protected abstract double AxisSymbol(double phase);
}
