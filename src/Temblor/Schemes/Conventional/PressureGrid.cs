namespace Temblor.Schemes.Conventional;

/// <summary>Two time levels of pressure on one grid, at constant density, and the leap from one to the other.</summary>
internal sealed class PressureGrid
{
    private readonly SchemeContext _context;
    private readonly CentredLaplacian _laplacian;
    private readonly Field _courantSquared;

    public PressureGrid(SchemeContext context, double[] weights, Func<double[]> layerWeights)
    {
        (_context, _laplacian) = (context, new CentredLaplacian(context, weights, layerWeights));
        Levels = [context.Program.NewField("even pressure", FieldRole.State), context.Program.NewField("odd pressure", FieldRole.State)];
        double courant = context.TimeStep / context.Unit;
        _courantSquared = context.Coefficient("Courant number squared", courant * courant / context.Summary.LeastDensity, box => context.Fluid.Modulus(box));
        context.Program.Watched.Add(Levels[0]);
        context.ObservePressure(Levels);
        if (context.Simulation.Initial is not null)
            StartFromInitialField();
    }

    /// <summary>After <c>n</c> steps the pressure is in level <c>n % 2</c>.</summary>
    public Field[] Levels { get; }

    public Inlet Source(Field target, Func<ISourceSignal, double[]> series) => new(target, _courantSquared, _ => _context.Unit * _context.Unit, series);

    /// <summary>The stages that compute <c>(c dt)^2</c> times a field's Laplacian. The last one hands it to <paramref name="use"/>.</summary>
    public List<Stage> Accelerate(Field field, Action<Kernel, Region, Expr> use, bool transposed = false)
    {
        return transposed ? _laplacian.TransposedStages(field, Scaled) : _laplacian.Stages(field, Scaled);

        void Scaled(Kernel kernel, Region region, Expr laplacian) => use(kernel, region, _courantSquared.Here * laplacian);
    }

    /// <summary>The same as if there were no absorbing layers.</summary>
    public Expr PlainAcceleration(Field field) => _courantSquared.Here * _laplacian.Plain(field);

    /// <summary><c>next = 2 now - previous + change</c>, written over <c>previous</c>.</summary>
    public void Leap(Kernel kernel, Region region, Field now, Expr change)
    {
        Field previous = now == Levels[0] ? Levels[1] : Levels[0];
        Expr kept = region.Kept(), next = kept * (2 * now.Here - kept * previous.Here + change);
        foreach (AbsorbingLayer layer in region.Layers.Where(layer => layer.Spec.IsOneWay))
        {
            Field courant = layer.Courant("Courant number", _context.Fluid.Speed);
            Expr carried = OneWay.Carry(layer, courant, now);
            kernel.SetExactly(layer.Memory($"carried {now.Name}", 1), carried);
            next = Expr.Blend(next, OneWay.Predict(layer, courant, carried, layer.Memory($"carried {previous.Name}", 1)), OneWay.Share(layer));
        }

        kernel.Set(previous, next);
    }

    // The level before time zero is a Taylor series of order 5, in which the wave operator stands for two derivatives.
    private void StartFromInitialField()
    {
        Field inner = _context.Program.NewField("start 1", FieldRole.Scratch), outer = _context.Program.NewField("start 2", FieldRole.Scratch);
        _context.StartFrom(Levels[0], 1, 0);
        _context.StartFrom(Levels[1], 1, -1);
        _context.StartFrom(outer, 1 / 2.0, -1 / 6.0);
        _context.StartFrom(inner, 1 / 24.0, -1 / 120.0);
        foreach ((Field sum, Field higher) in ((Field, Field)[])[(outer, inner), (Levels[1], outer)])
        {
            Kernel kernel = _context.Program.NewKernel();
            kernel.Set(sum, sum.Here + PlainAcceleration(higher));
            _context.Program.Start.Add(new Stage { Passes = { new Pass(_context.Grid.Swept, kernel) } });
        }
    }
}
