namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// The boundary-matched PML around a nearly-analytic interior. The layer steps only the pressure; the gradient that the
/// interior reads there is a plain difference of it.
/// </summary>
internal static class NadMatchedPml
{
    private const int Radius = 4;

    public static IEnumerable<Pass> Prepare(AbsorbingLayer layer, Func<Index3, Expr> pressure, Field[] newest, Func<Kernel, StageMemory> memory)
    {
        StepProgram program = layer.Context.Program;
        Kernel push = program.NewKernel(), differentiate = program.NewKernel();
        MatchedPml pml = For(layer, memory(push));
        pml.Accelerate(push, k => pressure(Index3.Along(layer.Axis, k)));
        foreach ((int axis, Field gradient) in program.Grid.Axes.Zip(newest.Skip(1)))
            differentiate.SetExactly(gradient, Expr.Blend(gradient.Here, Stencils.Centred(k => newest[0][axis, k], Stencils.Slope(Radius), 1), layer.Axis == Axis.Z ? layer.From(0) : 1));
        return [new Pass(pml.Box, push), new Pass(layer.Box(), differentiate)];
    }

    public static Expr Curvature(AbsorbingLayer layer, StageMemory memory, Expr interior) => For(layer, memory).Curvature(interior);

    private static MatchedPml For(AbsorbingLayer layer, StageMemory memory) => new(layer, Stencils.StaggeredSlope(Radius), (name, margin, stagger, derivative) =>
    {
        Expr damping = layer.Profile("damping", stagger, depth => layer.Damping(depth) * layer.Context.TimeStep).Here;
        return derivative - damping * memory.Follow(layer, $"matched {name}", damping + layer.Shift * layer.Context.TimeStep, derivative, margin);
    });
}
