namespace Temblor.Engine;

/// <summary>A program made ready to run: machine code and filled coefficients, shared by all shots and threads.</summary>
internal sealed class CompiledProgram : IDisposable
{
    public CompiledProgram(StepProgram program, int vectorBits, WorkerTeam team)
    {
        Program = program;
        var compiler = new KernelCompiler(program, new VectorShape(vectorBits, program.IsDouble));
        Cycle = [.. program.Cycle.Select(step => step.Select(stage => new CompiledStage(stage, program, compiler)).ToArray())];
        Start = [.. program.Start.Select(stage => new CompiledStage(stage, program, compiler))];
        compiler.Finish(team);

        Coefficients = new FieldStore(program);
        Coefficients.Clear(team);
        program.ProfileLoaders.ForEach(load => load(Coefficients));
        List<Box> bundles = program.Held.Bundles();
        team.For(bundles.Count, i => program.MediumLoaders.ForEach(load => load(Coefficients, bundles[i])));
        foreach (Field field in program.Fields.Where(field => field.Role == FieldRole.Coefficient))
            Mirror.For(program, field)?.Update(Coefficients, Grid.Aligned(program.Held));
    }

    public StepProgram Program { get; }

    public CompiledStage[][] Cycle { get; }

    public CompiledStage[] Start { get; }

    public FieldStore Coefficients { get; }

    public void Dispose() => Coefficients.Dispose();
}

internal sealed class CompiledStage(Stage stage, StepProgram program, KernelCompiler compiler)
{
    public Stage Stage => stage;

    public Box[] Boxes { get; } = [.. stage.Passes.Select(pass => pass.Box)];

    public CompiledKernel[] Kernels { get; } = [.. stage.Passes.Select(pass => compiler.Compile(pass.Kernel))];

    public Mirror[] Mirrors { get; } = [.. stage.Writes().Select(field => Mirror.For(program, field)).OfType<Mirror>()];
}
