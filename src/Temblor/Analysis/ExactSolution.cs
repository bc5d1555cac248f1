using Temblor.Analysis.Exact;

namespace Temblor.Analysis;

/// <summary>Seismograms computed without a grid, to hold the solver's against.</summary>
public static class ExactSolution
{
    /// <summary>
    /// Pressure in a stack of flat, uniform fluid layers, in 1D, 2D or 3D, by wavenumber integration. The top may be
    /// free or rigid; the other sides must absorb.
    /// </summary>
    /// <param name="simulation">The job. Its solver settings play no part.</param>
    /// <param name="shot">Which of its shots.</param>
    /// <exception cref="InvalidInputException">The job is not of that kind.</exception>
    public static Shot Of(Simulation simulation, int shot = 0)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        ModelSummary summary = Validation.Check(simulation with { Solver = new() }, new(), []);
        var top = new Side(Axis.Z, false);
        if (summary.Geology.Varies != Index3.Along(Axis.Z) || simulation.Model.Properties().Any(entry => entry.Property is SampleGrid or { Slope: not 0 }))
            throw new InvalidInputException("model", "An exact solution needs flat layers, each of them uniform.");
        if (Side.Of(summary.Geology.Dimensions).Any(side => side != top && Side.WallOf(simulation.Boundary[side]) != Wall.Open))
            throw new InvalidInputException("boundary", "An exact solution needs every side but the top to absorb.");
        if (simulation.Quantities is not [Quantity.P] || simulation.SnapshotTimes.Count > 0)
            throw new InvalidInputException("receivers.record", "An exact solution gives traces of pressure only.");

        var stack = new FluidStack(summary, Side.WallOf(simulation.Boundary[top]));
        var synthesis = new Synthesis(simulation);
        IReadOnlyList<Position> receivers = simulation.ReceiversOf(shot);
        var gather = new Gather(receivers.Count, simulation.SampleCount);
        foreach (Position source in simulation.SourcesOf(shot))
            stack.AddTraces(synthesis, source.Place, [.. receivers.Select(receiver => receiver.Place)], gather);
        return new Shot(simulation, shot, [gather], [[]]);
    }
}
