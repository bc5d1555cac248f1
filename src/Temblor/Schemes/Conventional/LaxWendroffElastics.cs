namespace Temblor.Schemes.Conventional;

/// <summary>
/// Displacement on one grid, with the Lax-Wendroff correction. Each term is differenced in a symmetric form, so that a
/// contrast cannot make the operator grow. The change over the last step is kept in place of the level before.
/// </summary>
internal static class LaxWendroffElastics
{
    public static void Build(SchemeContext context, double[] second, Func<ISourceSignal, double[]> sourceCorrection)
    {
        (StepProgram program, var solid, var odd) = (context.Program, new SolidCoefficients(context), new Index3(-1, -1, -1));
        double[] first = Stencils.Slope(second.Length);
        double reference = context.Summary.LeastDensity * Math.Pow(context.Summary.FastestSpeed, 2), scale = Math.Pow(context.TimeStep / context.Unit, 2) * reference;
        Dictionary<int, Field> constants = solid.Constants.ToDictionary(slot => slot, slot => context.Compact($"c{slot}", 1 / reference, box => solid.Constant(slot, box, default)));
        Field buoyancy = context.Compact("buoyancy", scale, box => [.. solid.Density(box, default).Select(density => 1 / density)]);
        Dictionary<int, Field> u = NewSet("u", FieldRole.State), change = NewSet("change of u", FieldRole.State), curve = NewSet("second difference of u", FieldRole.Scratch);

        Stage accelerate = new(), correct = new();
        foreach (int i in solid.Components)
        {
            Expr plain = Operator(u, i), corrected = curve[i].Here + 1 / 12.0 * Operator(curve, i);
            Kernel whole = program.NewKernel();
            whole.SetExactly(curve[i], plain);
            accelerate.Passes.Add(new Pass(context.Grid.Swept, whole));
            context.Sweep(correct, (kernel, region) => kernel.Set(change[i], region.Kept() * (change[i].Here + corrected)));
        }

        Stage move = context.Sweep(new(), (kernel, region) =>
        {
            foreach (int i in solid.Components)
                kernel.Set(u[i], region.Kept() * u[i].Here + change[i].Here);
        });
        foreach ((int i, Index3 derivative, double size) in context.Simulation.Mechanism.Forces(context.Grid.Dimensions))
        {
            accelerate.Inlets.Add(new Inlet(curve[i], buoyancy, _ => size * context.Unit * context.Unit / reference, signal => signal.At(0), derivative));
            correct.Inlets.Add(accelerate.Inlets[^1] with { Target = change[i], Series = sourceCorrection });
        }

        program.Cycle.Add([accelerate, correct, move]);
        program.Watched.AddRange(change.Values);
        solid.Observe(i => [u[i]], i => [change[i]], lag: 0.5);

        Dictionary<int, Field> NewSet(string name, FieldRole role) => solid.Components.ToDictionary(i => i, i => program.NewField($"{name}{Axis.Name(i)}", role, parity: odd));

        Expr Operator(Dictionary<int, Field> field, int i) => solid.Movable(odd) * buoyancy.Here * Expr.Sum(
            SolidCoefficients.Couplings(solid.Components, context.Grid.Dimensions, context.Summary.IsSkewed).Where(term => term.I == i),
            term =>
            {
                (Field c, Field f) = (constants[term.Constant], field[term.K]);
                return term.J == term.L
                    ? Expr.Sum(Enumerable.Range(-second.Length, 2 * second.Length + 1).Where(m => m != 0), m =>
                        second[Math.Abs(m) - 1] / (2 * Math.Pow(context.Cell(term.J), 2)) * ((c[term.J, m / 2] + c[term.J, m - m / 2]) * (f[term.J, m] - f.Here)))
                    : Stencils.Centred(m => c[term.J, m] * Stencils.Centred(n => f[Index3.Along(term.J, m) + Index3.Along(term.L, n)], first, context.Cell(term.L)), first, context.Cell(term.J));
            });
    }
}
