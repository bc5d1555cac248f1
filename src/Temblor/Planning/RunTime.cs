namespace Temblor.Planning;

/// <summary>
/// How long a plan should take on recent AVX-512 cores, counted from its own kernels. The factors were fitted to timed
/// runs. Plans are ranked by a cruder model, which needs no kernels.
/// </summary>
internal sealed class RunTime
{
    private const double Start = 0.3, Operation = 0.092e-9, RowOfField = 1.5e-9, Compiling = 5e-6;

    public RunTime(Plan plan)
    {
        (StepProgram program, Geology geology) = (plan.Program, plan.Demand.Geology);
        double operations = 0;
        foreach (Pass pass in program.Cycle[0].SelectMany(stage => stage.Passes))
        {
            int size = pass.Kernel.Size;
            double vectors = (double)pass.Box.Size.Z / Grid.Lanes * program.ValueBytes / sizeof(float);
            StepSeconds += (double)pass.Box.Size.X * pass.Box.Size.Y * (Operation * size * vectors + RowOfField * pass.Kernel.Reads().Count);
            operations += size;
        }

        // Shapes are filtered by quadrature, which costs more along each axis on which they change.
        double values = program.Fields.Count(field => field.Role == FieldRole.Coefficient && field.Extent == plan.Grid.Nodes && field.Varies.Z + field.Varies.X > 1)
            * (double)new ModelSampler(geology, plan.Grid).Distinct(plan.Grid.Nodes).Count;
        SetUpSeconds = Start + Compiling * operations + values * (geology.ShapesVary.Y == 1 ? 1e-6 : geology.HasShapes ? 4e-7 : 1e-7);
        Seconds = SetUpSeconds + StepSeconds * plan.Steps * plan.Simulation.ShotCount / Math.Min(plan.Resources.Threads, Environment.ProcessorCount);
    }

    /// <summary>One step of one shot on one core.</summary>
    public double StepSeconds { get; }

    /// <summary>Starting, planning, compiling and putting the model on the grid.</summary>
    public double SetUpSeconds { get; }

    /// <summary>The whole process, without pictures.</summary>
    public double Seconds { get; }
}
