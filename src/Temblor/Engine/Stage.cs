namespace Temblor.Engine;

/// <summary>A kernel and the box that it sweeps.</summary>
internal sealed record Pass(Box Box, Kernel Kernel);

/// <summary>
/// Part of a time step in which rows do not depend on each other, so that any block of them can be advanced
/// alone. Its passes run in order, and a later one may read an earlier one's output along z only.
/// </summary>
internal sealed class Stage
{
    public List<Pass> Passes { get; } = [];

    /// <summary>Where sources enter, after the passes.</summary>
    public List<Inlet> Inlets { get; } = [];

    /// <summary>
    /// This stage with passes that must come first, each of which it reads along one axis. Those along z join it. The
    /// other axes get stages of their own, so that a layer's stage skews the tiles only in that layer.
    /// </summary>
    public List<Stage> After(IEnumerable<(int Axis, Pass Pass)> first)
    {
        Stage[] stages = [new(), new(), this];
        foreach ((int axis, Pass pass) in first.Reverse())
            stages[axis].Passes.Insert(0, pass);
        return [.. stages.Where(stage => stage.Passes.Count > 0)];
    }

    public IEnumerable<Field> Writes() => Passes.SelectMany(pass => pass.Kernel.Stores.Select(store => store.Target)).Distinct();

    public Dictionary<Field, Index3> Reads()
    {
        Dictionary<Field, Index3> reads = [];
        foreach (Pass pass in Passes)
        {
            foreach ((Field field, Index3 reach) in pass.Kernel.Reads())
                reads[field] = Index3.Max(reads.GetValueOrDefault(field), reach);
        }

        return reads;
    }
}

/// <summary>One term of a point source: <c>Target += Scale * Coefficient * derivative of delta * Series[step]</c>.</summary>
/// <param name="Target">The field that receives it.</param>
/// <param name="Coefficient">A factor at each node, if any.</param>
/// <param name="Scale">A factor that may depend on where the source is.</param>
/// <param name="Series">Its strength in each step, from the source's signal.</param>
/// <param name="Derivative">How often the delta function is differentiated along each axis.</param>
internal sealed record Inlet(
    Field Target, Field? Coefficient, Func<Vec3, double> Scale, Func<ISourceSignal, double[]> Series, Index3 Derivative = default);

/// <summary>A source's time function as the time loop should see it.</summary>
internal interface ISourceSignal
{
    /// <summary>The value in each step, at the given fraction of the step after its start.</summary>
    double[] At(double fraction);
}
