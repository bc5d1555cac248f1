using Temblor.Running;

namespace Temblor.Imaging;

/// <summary>A correlation of wavefields over all shots.</summary>
/// <param name="Correlation">At each node.</param>
/// <param name="Illumination">The forward field's square there, if it was asked for.</param>
/// <param name="Energy">Half the sum of the squared weights that were sent back.</param>
internal sealed record SurveySum(double[] Correlation, double[] Illumination, double Energy);

/// <summary>The passes over a survey that imaging is made of, for one plan.</summary>
internal sealed class SurveyImaging(Plan plan, Workplace place)
{
    /// <summary>Whether the scheme and sides have an exact adjoint.</summary>
    public static bool IsLinearisable(Plan plan) => plan.Numerics.Scheme is ILinearisable && plan.Numerics.Layers.All(layer => layer.Type == BoundaryType.Cpml);

    /// <summary>The derivative, by each of the model's speeds, of the sum of the modelled samples times some weights.</summary>
    public (double[] Derivative, SurveySum Sum) Adjoint(string name, ModelMap map, Func<int, Gather, Gather> weigh, bool illuminates = false)
    {
        SurveySum sum = Correlate(name, weigh, differences: 2, illuminates);
        Grid grid = plan.Grid;

        // A node in a rigid wall stands for half a cell.
        double[] byNode = Spans.Tabulate(sum.Correlation.Length, i => -sum.Correlation[i] * grid.CellVolume / (plan.TimeStep * plan.TimeStep));
        foreach (Side side in Side.Of(grid.Dimensions).Where(side => grid.WallAt(side.Axis, side.IsHigh) == Wall.Even))
        {
            for (int i = 0, wall = side.IsHigh ? grid.Shape[side.Axis] - 1 : 0; i < byNode.Length; i++)
                byNode[i] /= grid.Nodes.NodeAt(i)[side.Axis] == wall ? 2 : 1;
        }

        return (map.Transpose(byNode), sum);
    }

    /// <param name="name">The sum's name in the journal.</param>
    /// <param name="weigh">Turns a shot's modelled traces into those to send back.</param>
    /// <param name="differences">How often those are first differenced in time.</param>
    /// <param name="illuminates">Whether to sum the forward field's square too.</param>
    public SurveySum Correlate(string name, Func<int, Gather, Gather> weigh, int differences, bool illuminates)
    {
        var memory = new ImagingMemory(plan);
        using var everyone = new WorkerTeam(Math.Max(memory.AtOnce, memory.TeamSize));
        using var forward = new CompiledProgram(plan.Program, plan.Options.VectorBits, everyone);

        // Any other scheme stands in for its own adjoint, which reciprocity makes nearly true.
        using CompiledProgram? adjoint = IsLinearisable(plan) ? new(plan.Build(((ILinearisable)plan.Numerics.Scheme).BuildAdjoint), plan.Options.VectorBits, everyone) : null;
        var pass = new ImagingPass(plan, forward, adjoint ?? forward, Region(everyone), memory, memory.Frames.Taps(differences))
        {
            Illuminates = illuminates,
            Cancellation = place.Cancellation,
        };
        int nodes = (int)plan.Grid.Nodes.Count;
        var imagers = new ShotImager?[memory.AtOnce];
        double[] sum;
        Garbage.Release();
        try
        {
            sum = ShotSum.Of(place, name, plan.Simulation.ShotCount, (illuminates ? 2 : 1) * nodes + 1, memory.AtOnce, (slot, shot, values) =>
            {
                (imagers[slot] ??= new(pass, memory.TeamSize)).Run(shot, modelled => Noting(weigh(shot, modelled), values), values.AsSpan(0, nodes), values.AsSpan(nodes..^1));
                if (memory.IsTight)
                    Garbage.Release();
            });
        }
        finally
        {
            Array.ForEach(imagers, imager => imager?.Dispose());
        }

        return new(sum[..nodes], sum[nodes..^2], sum[^2]);

        static Gather Noting(Gather weights, double[] values)
        {
            values[^1] = Spans.Dot(weights.Values, weights.Values) / 2;
            return weights;
        }
    }

    /// <summary>The sum over shots of something that is worked out from the modelled traces alone.</summary>
    public double[] Measure(string name, int length, Action<int, Gather, double[]> measure)
    {
        int atOnce = plan.Resources.ShotsAtOnce;
        using var everyone = new WorkerTeam(plan.Resources.Threads);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, everyone);
        ActiveRegion? region = Region(everyone);
        return ShotSum.Of(place, name, plan.Simulation.ShotCount, length, atOnce, (_, shot, values) =>
        {
            Array.Clear(values);
            measure(shot, Shoot(program, shot, atOnce > 1 ? 1 : plan.Resources.TeamSize, region), values);
        })[..length];
    }

    /// <summary>The change of one shot's traces for a small change of the model's speeds.</summary>
    public Gather Born(ModelMap map, int shot, double[] change)
    {
        double[] onNodes = map.ToNodes(change);
        StepProgram born = plan.Build(context => ((ILinearisable)plan.Numerics.Scheme).BuildBorn(context, box =>
            [.. context.Fluid.Speed(box).Select((speed, i) => box.NodeAt(i) is var node ? -onNodes[plan.Grid.Nodes.IndexOf(node.X, node.Y, node.Z)] * speed * speed : 0)]));
        using var team = new WorkerTeam(plan.Resources.TeamSize);
        using var program = new CompiledProgram(born, plan.Options.VectorBits, team);
        return Shoot(program, shot, team.Size, Region(team));
    }

    private ActiveRegion? Region(WorkerTeam team) => ActiveRegion.Suits(plan) ? new(plan, team) : null;

    private Gather Shoot(CompiledProgram program, int shot, int teamSize, ActiveRegion? region)
    {
        using var team = new WorkerTeam(teamSize);
        using var runner = new ShotRunner(plan, program, team, TileShape.For(program.Program, plan.Timeline.Stride, teamSize));
        runner.Wavefield.Active = region?.Boxes(shot);
        return runner.Run(shot, _ => place.Cancellation.ThrowIfCancellationRequested())[Quantity.P];
    }
}
