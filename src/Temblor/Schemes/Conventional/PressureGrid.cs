namespace Temblor.Schemes.Conventional;

/// <summary>Two time levels of pressure on one grid, and the constant-density wave operator on them.</summary>
internal sealed class PressureGrid
{
    private readonly SchemeContext _context;
    private readonly double[][] _weights = new double[3][];
    private readonly double[] _slope;

    public PressureGrid(SchemeContext context, double[] weights)
    {
        _context = context;
        _slope = Stencils.Slope(Math.Min(weights.Length, Tuning.Get("SR", 16)));
        foreach (int axis in context.Grid.Axes)
            _weights[axis] = Stencils.Balanced(weights, context.Cell(axis), context.Program.IsDouble);
        Levels = [context.Program.NewField("even pressure", FieldRole.State), context.Program.NewField("odd pressure", FieldRole.State)];
        double courant = context.TimeStep / context.Unit;
        CourantSquared = context.Coefficient("Courant number squared", courant * courant / context.Summary.LeastDensity, context.Fluid.Modulus);
        context.Program.Watched.Add(Levels[0]);
        context.ObservePressure(Levels);
    }

    /// <summary>After <c>n</c> steps the pressure is in level <c>n % 2</c>.</summary>
    public Field[] Levels { get; }

    public Field CourantSquared { get; }

    public Inlet Source(Field target, Func<ISourceSignal, double[]> series) =>
        new(target, CourantSquared, _ => _context.Unit * _context.Unit, series);

    /// <summary>The stages that compute <c>(c dt)^2</c> times a field's Laplacian. The last one hands it to <paramref name="use"/>.</summary>
    public List<Stage> Accelerate(Field field, Action<Kernel, Expr> use)
    {
        Stage main = new();
        List<Stage> stages = Cpml.RememberSlopes(_context.Layers, main, axis => Slope(field, axis));

        // Cut at the rims as well, since the nodes just inside one need only half of the layer's work.
        foreach (Region region in Region.Partition(_context.Grid.Swept, _context.Layers, _ => _slope.Length))
        {
            foreach (Region part in Region.Partition(region.Box, region.Layers, _ => 0))
            {
                Kernel kernel = _context.Program.NewKernel();
                use(kernel, CourantSquared.Here * Expr.Sum(_context.Grid.Axes, axis =>
                {
                    Expr curvature = Stencils.Second(field, axis, _weights[axis]);
                    foreach (AbsorbingLayer layer in region.Layers.Where(layer => layer.Axis == axis))
                        curvature = Cpml.StretchCurvature(kernel, layer, part.Box, curvature, memory => Slope(memory, axis));
                    return curvature;
                }));
                main.Passes.Add(new Pass(part.Box, kernel));
            }
        }

        return [.. stages, main];
    }

    private Expr Slope(Field field, int axis) => Stencils.Centred(field, axis, _slope, _context.Cell(axis));
}
