namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// Builds the stages of a polynomial integrator in Horner's form, <c>X = V + c L X</c>, with one sweep for each
/// application of the wave operator. Since <c>L</c> only swaps the halves of <c>V = (u, w)</c>, the rate half of each
/// <c>X</c> is used on the spot and never stored. Runge-Kutta 4 then needs four copies of the unknowns, and SSPC five.
/// </summary>
internal sealed class HornerStepper
{
    private readonly SchemeContext _context;
    private readonly INadEquation _equation;
    private readonly PolynomialIntegrator _integrator;
    private readonly NadOneWay _exits;
    private readonly Field[]? _first;

    public HornerStepper(SchemeContext context, INadEquation equation, PolynomialIntegrator integrator)
    {
        (_context, _equation, _integrator) = (context, equation, integrator);
        (Values, Rates) = (NewSet("", FieldRole.State), NewSet("rate of ", FieldRole.State));
        Field[][] spare = [.. Enumerable.Range(0, Math.Min(3, Degree - 2)).Select(i => NewSet($"stage {i} of ", FieldRole.Scratch))];

        // Level 1 is stored if a spare set is free for it, and else made on the spot. A matched layer must set the rates themselves.
        _first = spare.Length == 3 && context.Layers.All(layer => layer.Type != BoundaryType.MatchedPml) ? spare[2] : null;

        // Stage s applies the operator to level s, and so gives level s + 2.
        _exits = new NadOneWay(context, equation, Values, Rates);
        List<Stage> stages = [.. _exits.Predict()];
        for (int s = 0; s < Degree; s++)
        {
            Field[] input = s == 1 ? _first ?? Rates : s == 0 ? Values : spare[(s - 2) % spare.Length];
            Unknowns read = input == Rates ? (i, offset) => Values[i][offset] + Factor(1) * Rates[i][offset] : (i, offset) => input[i][offset];
            Stage stage = BuildStage(s, read, s == Degree - 1 ? Rates : s == Degree - 2 ? Values : spare[s % spare.Length]);
            foreach (IGrouping<int, (int Axis, Pass Pass)> first in equation.Prepare(read, input, kernel => Memory(kernel, s)).GroupBy(entry => entry.Axis))
            {
                stages.Add(new Stage());
                stages[^1].Passes.AddRange(first.Select(entry => entry.Pass));
            }

            stages.Add(stage);
        }

        context.Program.Cycle.Add(stages);
    }

    public Field[] Values { get; }

    /// <summary>The rates of change, times the step.</summary>
    public Field[] Rates { get; }

    private int Degree => _integrator.Degree;

    private double Factor(int level) => _integrator.Coefficients[Degree - level + 1] / _integrator.Coefficients[Degree - level];

    private StageMemory Memory(Kernel kernel, int s) => new(kernel, Factor(s + 1), s == 0, s == Degree - 1);

    private Field[] NewSet(string prefix, FieldRole role) =>
        [.. _equation.Unknowns.Select(unknown => _context.Program.NewField(prefix + unknown.Name, role, parity: unknown.Parity))];

    private Stage BuildStage(int s, Unknowns read, Field[] output)
    {
        bool isLast = s == Degree - 1;
        double factor = Factor(s + 1), next = isLast ? 1 : Factor(s + 2);

        // The last stage overwrites the rates, so their neighbours are taken from two levels of the values.
        Expr[]? friction = isLast ? _equation.Friction((i, offset) => Values[i][offset] - read(i, offset)) : null;
        Expr[]? plain = null;
        Stage stage = new();

        // Sponges and one-way sides leave the operator as it is. A solid's is too long for one kernel.
        foreach (int[] group in Enumerable.Range(0, output.Length).Chunk(_equation.UnknownsTogether))
        {
            _context.Sweep(stage, (kernel, region) =>
            {
                Expr[] acceleration = region.Layers.Any(layer => layer.Spec.IsPml)
                    ? _equation.Accelerate(read, region, Memory(kernel, s))
                    : plain ??= _equation.Accelerate(read, region, Memory(kernel, s));
                foreach (int i in group)
                {
                    Expr rate = Rates[i].Here + factor * _exits.Accelerate(region, i, acceleration[i]);
                    Expr result = isLast ? rate - 1 / (1 - Factor(Degree - 1)) * friction![i] : Values[i].Here + next * rate;
                    kernel.Set(output[i], s < Degree - 2 ? result : region.Kept() * NadOneWay.Finish(region, output[i], result));
                    if (s == 0 && _first is not null)
                        kernel.SetExactly(_first[i], Values[i].Here + factor * Rates[i].Here);
                }
            }, matters: layer => layer.Type != BoundaryType.Sponge || s >= Degree - 2);
        }

        // What enters here meets L once in each later stage.
        int power = Degree - 1 - s;
        foreach (Force force in power < _integrator.Forcing.Length ? _equation.Forces : [])
            stage.Inlets.Add(new Inlet(output[force.Unknown], force.Coefficient, force.Scale, Mix, force.Derivative));
        return stage;

        double[] Mix(ISourceSignal signal)
        {
            double[]? sum = null;
            foreach ((double time, double weight) in _integrator.Forcing[power])
            {
                double[] values = signal.At(time);
                Spans.AddScaled(sum ??= new double[values.Length], next * weight / _integrator.Coefficients[power], values);
            }

            return sum!;
        }
    }
}
