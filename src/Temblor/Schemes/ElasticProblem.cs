namespace Temblor.Schemes;

/// <summary>What every elastic scheme needs to know of a job: which components move, and how quantities follow from them.</summary>
internal static class ElasticProblem
{
    /// <summary>The components of motion. Those across the model's own axes are left out unless something drives or records them.</summary>
    public static int[] Components(Simulation simulation, ModelSummary summary)
    {
        int dimensions = summary.Geology.Dimensions;
        if (summary.IsSkewed && (dimensions == 1 || summary.CouplesY))
            return Axis.Of(3);
        return [.. Axis.Of(dimensions)
            .Union(simulation.Mechanism.Forces(dimensions).Select(force => force.Component))
            .Union(simulation.Quantities.SelectMany(quantity => Reading(quantity, dimensions)).Select(term => term.Component)).Order()];
    }

    /// <summary>A quantity other than pressure, as derivatives of the components of motion.</summary>
    public static IEnumerable<(int Component, Index3 Derivative, double Sign)> Reading(Quantity quantity, int dimensions)
    {
        int[] axes = Axis.Of(dimensions);
        if (quantity.IsDisplacement() || quantity.IsVelocity())
            return [(quantity.Component(), default, 1)];
        if (quantity is Quantity.P or Quantity.Div)
            return axes.Select(axis => (axis, Index3.Along(axis), 1.0));
        (int next, int last) = ((quantity - Quantity.CurlX + 1) % 3, (quantity - Quantity.CurlX + 2) % 3);
        return (((int Component, int Along, double Sign)[])[(last, next, 1), (next, last, -1)])
            .Where(term => axes.Contains(term.Along)).Select(term => (term.Component, Index3.Along(term.Along), term.Sign));
    }
}
