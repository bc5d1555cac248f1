namespace Temblor.Cli.Experiments;

/// <summary>
/// A plane wave along the diagonal of a periodic box, which stands for an unbounded medium. The box is the smallest that
/// nearly fits a whole number of waves, and the frequency is moved to fit it exactly.
/// </summary>
internal sealed class PlaneWave
{
    private const double Speed = 4000, Wanted = 15;

    private readonly int _dimensions;
    private readonly double _size, _wavenumber;

    /// <param name="dimensions">2 or 3.</param>
    /// <param name="spacing">The box is a multiple of this.</param>
    public PlaneWave(int dimensions, double spacing)
    {
        double period = Speed / Wanted * Math.Sqrt(dimensions);
        int waves = Enumerable.Range(1, 50).First(count => Math.Abs(Math.Round(count * period / spacing) * spacing / (count * period) - 1) < 0.008);
        (_dimensions, _size) = (dimensions, Math.Round(waves * period / spacing) * spacing);
        _wavenumber = 2 * Math.PI * waves / _size;
    }

    private double Omega => Speed * _wavenumber * Math.Sqrt(_dimensions);

    /// <summary>The greatest error at any node, and the relative root sum of squares, at each time.</summary>
    public (double Greatest, double Relative)[] Errors(Lab lab, Method method, double[] times)
    {
        Trial trial = lab.Run(
            new Simulation
            {
                Model = new() { Size = Vec3.All(_size).ToArray(_dimensions), Vp = Speed },
                Initial = new() { Pressure = at => Math.Cos(Phase(at.Place)), Rate = at => Omega * Math.Sin(Phase(at.Place)), Frequency = Wanted / 2 },
                Receivers = new() { Positions = [new(default(Vec3), _dimensions)] },
                Duration = times[^1],
                SampleInterval = times[0],
                SnapshotTimes = times,
                Solver = new() { Scheme = method.Scheme, Order = method.Order, Eta = method.Eta, Spacing = [method.Spacing!.Value], TimeStep = method.Step },
                Boundary = new() { Type = BoundaryType.Periodic },
            }.Plan(lab.Options),
            method.Name);
        Grid grid = trial.Plan.Grid;
        return [.. times.Select((time, i) =>
        {
            double[] truth = Spans.Tabulate((int)grid.Nodes.Count, n => grid.Nodes.NodeAt(n) is var node ? Math.Cos(Omega * time - Phase(grid.PlaceOf(node.X, node.Y, node.Z))) : 0), error = [.. truth];
            Spans.AddScaled(error, -1, trial.Shot.Snapshot(Quantity.P, i));
            return (Spans.Peak(error), Math.Sqrt(Spans.Dot(error, error) / Spans.Dot(truth, truth)));
        })];
    }

    private double Phase(Vec3 place) => _wavenumber * (place.X + place.Y + place.Z);
}
