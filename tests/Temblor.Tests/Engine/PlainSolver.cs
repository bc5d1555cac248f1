namespace Temblor.Tests.Engine;

/// <summary>
/// The two leapfrog schemes with their CPML and walls, as scalar loops over whole arrays. It shares no kernel, tile
/// or halo with the engine. Sources and receivers must lie on nodes.
/// </summary>
internal sealed class PlainSolver(Plan plan)
{
    private readonly Grid _grid = plan.Grid;
    private readonly SchemeContext _context = new(plan.Simulation, plan.Demand.Summary, plan.Numerics, plan.Demand.PeakFrequency);
    private readonly Dictionary<string, double[]> _memory = [];
    private readonly double _dt = plan.TimeStep;
    private readonly int _radius = plan.Order / 2;

    public double[] Traces()
    {
        Simulation simulation = plan.Simulation;
        double[] modulus = _context.Fluid.Modulus(_grid.Nodes), now = New(), before = New();
        Dictionary<int, double[]> velocity = _grid.Axes.ToDictionary(axis => axis, _ => New());
        Dictionary<int, double[]> buoyancy = _grid.Axes.ToDictionary(axis => axis, axis => _context.Fluid.Buoyancy(axis, _grid.Nodes, Index3.Along(axis)));
        Position source = simulation.Source!.Positions[0];
        int at = Node(source), samples = simulation.SampleCount;
        double strength = _dt * _dt * modulus[at] / _context.DensityAt(source.Place) / _grid.CellVolume, injected = 0;
        var traces = new double[simulation.Receivers.Positions.Count * samples];
        for (int step = 0; step < samples; step++)
        {
            foreach ((int i, Position receiver) in simulation.Receivers.Positions.Index())
                traces[i * samples + step] = now[Node(receiver)];
            double push = strength * simulation.Source.Wavelet.At(step * _dt);
            double[] next = plan.Scheme == "fd" ? Spans.Tabulate(now.Length, i => 2 * now[i] - before[i]) : [.. now];
            foreach (int axis in _grid.Axes)
            {
                double[] change = plan.Scheme == "fd" ? Curvature(now, axis) : Outflow(now, velocity[axis], buoyancy[axis], axis);
                for (int i = 0; i < next.Length; i++)
                    next[i] += modulus[i] * change[i];
            }

            next[at] += plan.Scheme == "fd" ? push : injected += push;
            (before, now) = (now, next);
        }

        return traces;
    }

    private double[] Curvature(double[] p, int axis)
    {
        double[] second = Stencils.Curvature(_radius);
        var stencil = new CpmlSlope(second);
        (double[] first, int half) = ([.. stencil.Weights, .. new double[_radius]], stencil.Stagger);
        double h = _grid.Spacing[axis];
        double[] sum = Apply(p, axis, 0, 1, (at, k) => second[k - 1] * (at(k) + at(-k) - 2 * at(0)) / (h * h));
        foreach (AbsorbingLayer layer in _context.Layers.Where(layer => layer.Axis == axis))
        {
            double[] slope = Remember(layer, "slope", half, Apply(p, axis, 0, 1, (at, k) => first[k - 1] * (at(k) - at(half - k)) / h));
            Spans.AddScaled(sum, 1, Apply(slope, axis, 0, 0, (at, k) => first[k - 1] * (at(k - half) - at(-k)) / h));
            Spans.AddScaled(sum, 1, Remember(layer, "curvature", 0, sum));
        }

        return [.. sum.Select(value => value * _dt * _dt / plan.Demand.Summary.LeastDensity)];
    }

    private double[] Outflow(double[] p, double[] v, double[] buoyancy, int axis)
    {
        double[] weights = Stencils.StaggeredSlope(_radius);
        double[] gradient = Stretched("p", 1, Apply(p, axis, 0, 1, (at, k) => weights[k - 1] * (at(k) - at(1 - k)) / _grid.Spacing[axis]));
        for (int i = 0; i < v.Length; i++)
            v[i] -= _dt * buoyancy[i] * gradient[i];
        return Stretched("v", 0, Apply(v, axis, 1, -1, (at, k) => -_dt * weights[k - 1] * (at(k - 1) - at(-k)) / _grid.Spacing[axis]));

        double[] Stretched(string name, int stagger, double[] values)
        {
            foreach (AbsorbingLayer layer in _context.Layers.Where(layer => layer.Axis == axis))
                Spans.AddScaled(values, 1, Remember(layer, name, stagger, values));
            return values;
        }
    }

    private double[] Remember(AbsorbingLayer layer, string name, int stagger, double[] values)
    {
        _memory.TryAdd(layer.Spec.Side.Name + name, New());
        double[] memory = _memory[layer.Spec.Side.Name + name];
        int stride = _grid.Nodes.Stride(layer.Axis), count = _grid.Shape[layer.Axis];
        for (int i = 0; i < memory.Length; i++)
        {
            double damping = layer.Damping(layer.Depth(i / stride % count, stagger)), decay = 1 / (1 + (damping + layer.Shift) * _dt);
            memory[i] = decay * memory[i] + damping / (damping + layer.Shift) * (decay - 1) * values[i];
        }

        return memory;
    }

    // Sums a term over the stencil's radius. A parity of zero means no images.
    private double[] Apply(double[] field, int axis, int stagger, int parity, Func<Func<int, double>, int, double> term)
    {
        int stride = _grid.Nodes.Stride(axis), count = _grid.Shape[axis], cell = 0;
        Func<int, double> read = Read;
        double[] result = New();
        for (; cell < result.Length; cell++)
        {
            for (int k = 1; k <= _radius; k++)
                result[cell] += term(read, k);
        }

        return result;

        double Read(int offset)
        {
            int here = cell / stride % count, index = here + offset, sign = 1;
            Wall wall = _grid.WallAt(axis, index >= 0);
            if (wall == Wall.Periodic)
                index = (index + count) % count;
            else if (wall != Wall.Open && (index < 0 || index + stagger >= count))
                (index, sign) = ((index < 0 ? 0 : 2 * count - 2) - index - stagger, wall == Wall.Odd ? -parity : parity);
            return index < 0 || index >= count ? 0 : sign * field[cell + (index - here) * stride];
        }
    }

    private int Node(Position position)
    {
        Index3 node = Index3.From(axis => (int)Math.Round(_grid.CellsTo(axis, position.Place[axis])));
        return _grid.Nodes.IndexOf(node.X, node.Y, node.Z);
    }

    private double[] New() => new double[_grid.Nodes.Count];
}
