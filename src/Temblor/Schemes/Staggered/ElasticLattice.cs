namespace Temblor.Schemes.Staggered;

/// <summary>
/// Where velocities and stresses lie. One standard staggered grid serves a medium whose symmetry planes are the model's.
/// Any other needs every stress at one place, which shifted copies of that grid provide together (Lebedev 1964).
/// </summary>
internal sealed class ElasticLattice
{
    private readonly int _dimensions;

    public ElasticLattice(Simulation simulation, ModelSummary summary)
    {
        _dimensions = summary.Geology.Dimensions;
        Components = ElasticProblem.Components(simulation, summary);
        Copies = summary.IsSkewed ? [.. Enumerable.Range(0, 6).Select(stress => StressPlace(stress, default)).Distinct()] : [default];

        // A stress is stepped if it moves something, or is part of a recorded pressure.
        bool pressure = simulation.Quantities.Contains(Quantity.P);
        Strains = [.. Enumerable.Range(0, 6).Where(stress => Gradients(stress).Any())];
        Stresses = [.. Enumerable.Range(0, 6).Where(stress => Strains.Contains(stress) || (pressure && stress < 3))];
    }

    public int[] Components { get; }

    /// <summary>The shift of each copy of the standard grid.</summary>
    public Index3[] Copies { get; }

    public int[] Strains { get; }

    public int[] Stresses { get; }

    public IEnumerable<Index3> StressPlaces => (from copy in Copies from stress in Stresses select StressPlace(stress, copy)).Distinct();

    /// <summary>The velocity components and axes whose derivatives add up to a strain.</summary>
    public IEnumerable<(int Component, int Axis)> Gradients(int strain) =>
        (((int Component, int Axis)[])[Voigt.Axes[strain], (Voigt.Axes[strain].Second, Voigt.Axes[strain].First)])
        .Distinct().Where(pair => Components.Contains(pair.Component) && Axis.Of(_dimensions).Contains(pair.Axis));

    // A component along an unused axis shares the place of the first axis in use.
    public Index3 VelocityPlace(int component, Index3 copy) => Flip(copy, Axis.Of(_dimensions).Contains(component) ? component : Axis.Of(_dimensions)[0]);

    public Index3 StressPlace(int stress, Index3 copy) => VelocityPlace(Voigt.Axes[stress].First, VelocityPlace(Voigt.Axes[stress].Second, copy));

    /// <summary>Those of some components that a copy of the grid has at a place.</summary>
    public int[] At(Index3 place, int[] components) => [.. components.Where(stress => Copies.Any(copy => StressPlace(stress, copy) == place))];

    public static Index3 Flip(Index3 place, int axis) => place.With(axis, 1 - place[axis]);
}
