using Temblor.Analysis.Exact;

namespace Temblor.Analysis;

/// <summary>Seismograms computed without a grid, to hold the solver's against.</summary>
public static class ExactSolution
{
    /// <summary>
    /// Pressure in a stack of flat, uniform fluid layers, in 1D, 2D or 3D, by wavenumber integration. The top may be
    /// free or rigid; the other sides must absorb. Also pressure in one fluid whose speed is linear in depth, in 2D or
    /// 3D, as if that went on past every side.
    /// </summary>
    /// <param name="simulation">The job. Its solver settings play no part.</param>
    /// <param name="shot">Which of its shots.</param>
    /// <exception cref="InvalidInputException">The job is not of that kind.</exception>
    public static Shot Of(Simulation simulation, int shot = 0)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        ModelSummary summary = Validation.Check(simulation with { Solver = new() }, new(), []);
        var top = new Side(Axis.Z, false);
        double gradient = summary is { HasUniformDensity: true, Geology: { HasShapes: false, Dimensions: > 1 } } ? simulation.Model.Vp!.Slope : 0;
        if (summary.Geology.Varies != Index3.Along(Axis.Z) || simulation.Model.Properties().Any(entry => entry.Property is SampleGrid || (entry.Property.Slope != 0 && gradient == 0)))
            throw new InvalidInputException("model", "An exact solution needs flat layers, each of them uniform, or one gradient of speed in 2D or 3D.");
        if (Side.Of(summary.Geology.Dimensions).Any(side => (side != top || gradient != 0) && Side.WallOf(simulation.Boundary[side]) != Wall.Open))
            throw new InvalidInputException("boundary", "An exact solution needs every side to absorb, but for the top of flat layers.");
        if (simulation.Quantities is not [Quantity.P] || simulation.SnapshotTimes.Count > 0)
            throw new InvalidInputException("receivers.record", "An exact solution gives traces of pressure only.");

        if (simulation.IsElastic)
            throw new InvalidInputException("physics", "An exact solution is given for acoustic jobs only.");
        if (simulation.Source is null)
            throw new InvalidInputException("source", "An exact solution needs a source, not an initial field.");

        var stack = new FluidStack(summary, Side.WallOf(simulation.Boundary[top]));
        var graded = new GradientFluid(z => summary.Geology.At(Channels.FastestSpeed, new(0, 0, z)), gradient, summary.Geology.Dimensions);
        var synthesis = new Synthesis(simulation);
        IReadOnlyList<Position> receivers = simulation.ReceiversOf(shot);
        var gather = new Gather(receivers.Count, simulation.SampleCount);
        foreach (Position source in simulation.SourcesOf(shot))
        {
            if (gradient == 0)
                stack.AddTraces(synthesis, source.Place, [.. receivers.Select(receiver => receiver.Place)], gather);
            for (int i = 0; gradient != 0 && i < receivers.Count; i++)
                graded.AddTrace(synthesis, source.Place, receivers[i].Place, gather.Trace(i));
        }

        return new Shot(simulation, shot, [gather], [[]]);
    }
}
