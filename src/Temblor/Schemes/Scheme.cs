using System.Numerics;

namespace Temblor.Schemes;

/// <summary>A way to discretise the wave equation: its Fourier symbol for analysis and planning, and its kernels.</summary>
internal abstract class Scheme(int order)
{
    public int Order => order;

    public abstract ITimeIntegrator Integrator { get; }

    /// <summary>The filter that the model passes through.</summary>
    public virtual ModelFilter Filter => ModelFilter.BandLimited;

    /// <summary>
    /// The eigenvalues of minus the discrete Laplacian on a plane wave. The first is the physical one, which tends
    /// to the wave vector's squared length.
    /// </summary>
    public abstract Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions);

    /// <summary>The largest stable time step at unit speed.</summary>
    public virtual double StableStep(Vec3 spacing, int dimensions) => Stability.Limit(this, spacing, dimensions);

    /// <summary>The speed of a uniform medium that limits the step as much as this model on this grid.</summary>
    public virtual double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap)
    {
        var medium = new AcousticMedium(sampler, summary, speedCap);
        return Math.Sqrt(sampler.Distinct(sampler.Grid.Nodes).Bundles().Max(box =>
        {
            double[] modulus = medium.Modulus(box), density = medium.Density(box);
            return Spans.Peak(Spans.Tabulate(modulus.Length, i => modulus[i] / density[i]));
        }));
    }

    /// <summary>Nanoseconds of one core to advance one interior cell by one step, in single precision.</summary>
    public abstract double CellCost(int dimensions);

    /// <summary>Adds the scheme's fields, stages and observables to the context's program.</summary>
    public abstract void Build(SchemeContext context);
}
