namespace Temblor.Engine.Kernels;

/// <summary>Compiles a program's kernels. Opposite sides and alternate time levels share their machine code.</summary>
internal sealed class KernelCompiler(StepProgram program, VectorShape shape)
{
    private readonly VectorMethods _methods = new(shape);
    private readonly List<(KernelCode Code, Lazy<KernelLoop> Loop)> _known = [];

    public CompiledKernel Compile(Kernel kernel)
    {
        var single = new KernelCode(kernel, program.Layout, shape, 1, splices: true);

        // Spliced vectors need registers, of which a long 3D kernel has none to spare.
        if (program.Grid.Dimensions == 3 && single.Body.Count > 250)
            single = new KernelCode(kernel, program.Layout, shape, 1, splices: false);
        int rows = RowsTogether(single);
        KernelCode? bundle = rows > 1 ? new KernelCode(kernel, program.Layout, shape, rows, splices: true) : null;
        return new CompiledKernel(single, LoopFor(single), rows, bundle is null ? null : LoopFor(bundle));
    }

    /// <summary>Turns everything into machine code now, so that the time loop never waits for the JIT.</summary>
    public void Finish(WorkerTeam team) => team.For(_known.Count, i => _ = _known[i].Loop.Value);

    // Bundling pays while the shared loads stay in registers.
    private int RowsTogether(KernelCode code)
    {
        int loads = code.Body.Count(instruction => instruction.Op == Op.Load);
        bool shares = code.Fields.Any(field => program.Layout(field).Halo.X > 0);
        return !shares || VectorShape.Registers < 32 || loads > 40 ? 1 : program.Grid.Dimensions == 2 && loads <= 20 ? 4 : 2;
    }

    private Lazy<KernelLoop> LoopFor(KernelCode code)
    {
        foreach ((KernelCode known, Lazy<KernelLoop> loop) in _known)
        {
            if (known.Matches(code))
                return loop;
        }

        _known.Add((code, new Lazy<KernelLoop>(() => KernelEmitter.Compile(code, _methods))));
        return _known[^1].Loop;
    }
}
