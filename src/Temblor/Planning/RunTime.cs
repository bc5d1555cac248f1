namespace Temblor.Planning;

/// <summary>
/// How long a plan should take on recent AVX-512 cores, counted from its own kernels. The factors were fitted to timed
/// runs. Plans are ranked by a cruder model, which needs no kernels.
/// </summary>
internal static class RunTime
{
    private const double Start = 0.3, Operation = 0.092e-9, RowOfField = 1.5e-9, Compiling = 5e-6;

    /// <summary>One step of one shot on one core.</summary>
    public static double StepSeconds(StepProgram program) => Passes(program).Sum(pass => (double)pass.Box.Size.X * pass.Box.Size.Y
        * (Operation * pass.Kernel.Size * pass.Box.Size.Z / Grid.Lanes * program.ValueBytes / sizeof(float) + RowOfField * pass.Kernel.Reads().Count));

    /// <summary>The whole process, without pictures.</summary>
    public static double Seconds(Plan plan)
    {
        (StepProgram program, Geology geology, Resources resources) = (plan.Program, plan.Demand.Geology, plan.Resources);

        // Shapes are filtered by quadrature, which costs more along each axis on which they change.
        double values = program.Fields.Count(field => field.Role == FieldRole.Coefficient && field.Extent == plan.Grid.Nodes && field.Varies.Z + field.Varies.X > 1)
            * (double)new ModelSampler(geology, plan.Grid).Distinct(plan.Grid.Nodes).Count / resources.Division.Parts;
        double cores = plan.Options.Ranks == 1 ? Math.Min(resources.Threads, Environment.ProcessorCount) : resources.Threads * plan.Options.Ranks * resources.Division.Efficiency;
        return Start + Compiling * Passes(program).Sum(pass => pass.Kernel.Size) + values * (geology.ShapesVary.Y == 1 ? 1e-6 : geology.HasShapes ? 4e-7 : 1e-7)
            + StepSeconds(program) * plan.Steps * plan.Simulation.ShotCount / cores;
    }

    private static IEnumerable<Pass> Passes(StepProgram program) => program.Cycle[0].SelectMany(stage => stage.Passes);
}
