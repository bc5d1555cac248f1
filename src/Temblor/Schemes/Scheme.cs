using System.Numerics;

namespace Temblor.Schemes;

/// <summary>A way to discretise the wave equation: its Fourier symbol for analysis and planning, and its kernels.</summary>
internal abstract class Scheme(int order)
{
    public int Order => order;

    public abstract ITimeIntegrator Integrator { get; }

    /// <summary>The greatest damping that its absorbing layers may have, in units of speed over spacing.</summary>
    public virtual double StrongestDamping => 8;

    /// <summary>Its error of second order at an interface, for each unit of contrast.</summary>
    public virtual double InterfaceError => 0;

    /// <summary>The echo from where it meets a matched PML's other stencil, relative to that layer's own.</summary>
    public virtual double SeamEcho => 0;

    /// <summary>
    /// The eigenvalues of minus the discrete Laplacian on a plane wave. The first is the physical one, which tends
    /// to the wave vector's squared length.
    /// </summary>
    public abstract Complex[] Symbol(Vec3 wave, Vec3 spacing, int dimensions);

    /// <summary>The largest stable time step at unit speed.</summary>
    public virtual double StableStep(Vec3 spacing, int dimensions) => Stability.Limit(this, spacing, dimensions);

    /// <summary>The same with some absorbing sides or a solid's free top, which may be the stricter.</summary>
    public double StableStep(Vec3 spacing, int dimensions, IEnumerable<LayerSpec> layers, bool solidTop) => layers
        .Select(layer => StableStep(layer, spacing, dimensions)).Append(StableStep(spacing, dimensions) / (solidTop ? TopStiffening : 1)).Min();

    /// <summary>Whether its rate of change is only the difference of two time levels, and not stored.</summary>
    public virtual bool KeepsTwoLevels => false;

    /// <summary>How much of the stability limit a chosen step uses.</summary>
    public virtual double Headroom => 0.98;

    /// <summary>How many nodes past a cell a one-way side has to supply.</summary>
    public abstract int Reach { get; }

    /// <summary>The speed of a uniform medium that limits the step as much as this model on this grid.</summary>
    public virtual double LimitingSpeed(ModelSampler sampler, ModelSummary summary, double speedCap)
    {
        var medium = new AcousticMedium(sampler, summary, speedCap);
        return sampler.Distinct(sampler.Grid.Nodes).Bundles().Max(box => Spans.Peak(medium.Speed(box)));
    }

    /// <summary>Nanoseconds of one core to advance one interior cell by one step, in single precision.</summary>
    public abstract double CellCost(int dimensions);

    /// <summary>The modes that grow even at a step within the limit: their frequencies in Hz, and their rates in 1/s.</summary>
    public virtual IEnumerable<(double Frequency, double Rate)> GrowingModes(Vec3 spacing, double timeStep) => [];

    /// <summary>How many times that a cell of a solid costs.</summary>
    public virtual double ElasticCost(int components, ModelSummary summary) => 1.5 * components;

    /// <summary>Adds the scheme's fields, stages and observables to the context's program.</summary>
    public abstract void Build(SchemeContext context);

    /// <summary>By how much a solid's free top shortens the stable step.</summary>
    protected virtual double TopStiffening => 1;

    /// <summary>The largest step that one layer allows at unit speed. A one-way side follows a wave back by at most one cell.</summary>
    protected virtual double StableStep(LayerSpec layer, Vec3 spacing, int dimensions) => layer.IsOneWay ? spacing[layer.Side.Axis] : double.PositiveInfinity;
}
