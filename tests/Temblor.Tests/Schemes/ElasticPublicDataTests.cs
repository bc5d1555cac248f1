namespace Temblor.Tests.Schemes;

/// <summary>Against seismograms that others computed.</summary>
public class ElasticPublicDataTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [SkippableFact]
    public void A_force_matches_SPECFEM2D()
    {
        NumberTable across = Table("elastic_force/analytic_ux.dat"), down = Table("elastic_force/analytic_uz.dat");
        double[] times = across.Column(0);
        Shot shot = new Simulation
        {
            Physics = Physics.Elastic,
            Model = new() { Size = [2000, 2000], Vp = 3297.849, Vs = 2222.536, Rho = 2000 },
            Source = new() { Wavelet = Wavelet.Ricker(18, delay: -times[0]), Positions = [new(1000, 1000)], Mechanism = Mechanism.Force(0, 1) },
            Receivers = new() { Positions = [new(1500, 500)], Record = [Quantity.Ux, Quantity.Uz] },
            Duration = times[^1] - times[0],
            SampleInterval = (times[^1] - times[0]) / (times.Length - 1),
        }.Shoot();
        Check(0.01, [.. shot[Quantity.Ux].Values, .. shot[Quantity.Uz].Values], [.. across.Column(1).Select(value => -value), .. down.Column(1)]);
    }

    [SkippableFact]
    public void Lamb_s_problem_matches_EX2DDIR()
    {
        double[] across = Table("lamb/Ux_file_ascii").Column(0), up = Table("lamb/Uz_file_ascii").Column(0);
        Shot shot = new Simulation
        {
            Physics = Physics.Elastic,
            Model = new() { Size = [4000, 2000], Vp = 3200, Vs = 1847.5, Rho = 2000 },
            Source = new() { Wavelet = Wavelet.Ricker(10), Positions = [new(1500, 50)], Mechanism = Mechanism.Force(0, 1) },
            Receivers = new() { Positions = [new(2200, 0), new(2700, 0)], Record = [Quantity.Ux, Quantity.Uz] },
            Duration = 1.5,
            SampleInterval = 0.0005,
            Solver = new() { Accuracy = 0.02 },
            Boundary = new() { Top = BoundaryType.Free },
        }.Shoot();
        for (int i = 0; i < 2; i++)
            Check(0.02, [.. shot[Quantity.Ux][i][1..], .. shot[Quantity.Uz][i][1..]], [.. across.Skip(3000 * i).Take(3000), .. up.Skip(3000 * i).Take(3000).Select(value => -value)]);
    }

    [SkippableFact]
    public void Water_over_rock_matches_Komatitsch_2000()
    {
        NumberTable table = Table("fluid_solid/trace2an.dat");

        // The source is the second derivative of a Ricker wavelet. Only the part of the model that is heard is run.
        double rate = Math.Pow(Math.PI * 10, 2), delay = 0.10347;
        double[] samples = Spans.Tabulate(161, i => rate * Math.Pow(0.002 * (i - 80), 2) is var a ? rate * (-6 + 24 * a - 8 * a * a) * Math.Exp(-a) : 0);
        Shot shot = new Simulation
        {
            Physics = Physics.Elastic,
            Model = new() { Origin = [1400, 1700], Size = [2500, 1000], Vp = 1500, Vs = 0, Rho = 1020, Layers = [new(2400) { Vp = 3400, Vs = 1963, Rho = 2500 }] },
            Source = new() { Wavelet = Wavelet.Sampled(samples, 0.002, delay - 0.16), Positions = [new(1575, 1900)], Mechanism = Mechanism.Pressure },
            Receivers = new() { Positions = [new(3752.294, 1866.667)] },
            Duration = 999 * 0.0021,
            SampleInterval = 0.0021,
        }.Shoot(new());
        Check(0.03, [.. shot[Quantity.Vx].Values, .. shot[Quantity.Vz].Values], [.. table.Column(1).Concat(table.Column(2)).Select(value => value / 1.974e13)]);
    }

    [SkippableFact]
    public void LOH1_matches_the_semi_analytical_solution()
    {
        Skip.IfNot(Jobs.IsLong, "This takes half a minute: set TEMBLOR_LONG=1.");
        NumberTable table = Table("loh1/loh1_velocity.dat");

        // The file's velocities are the displacements of a moment that is the Gaussian itself. Both sides are low-passed,
        // by widening that from 0.06 s: the full band needs a finer grid than two cores can run in minutes.
        const double Width = 0.12;
        double[] smoothing = Spans.Tabulate(161, i => Math.Exp(-0.5 * Math.Pow(0.008 * (i - 80), 2) / (Width * Width - 0.06 * 0.06)));
        Simulation simulation = new()
        {
            Physics = Physics.Elastic,
            Model = new() { Origin = [14000, 14000, 0], Size = [8000, 10000, 3000], Vp = 4000, Vs = 2000, Rho = 2600, Layers = [new(1000) { Vp = 6000, Vs = 3464, Rho = 2700 }] },
            Source = new()
            {
                Wavelet = Wavelet.Gaussian(1 / (Math.PI * Width * Math.Sqrt(2)), 0.36),
                Amplitude = 1e18 / (Width * Math.Sqrt(2 * Math.PI)),
                Positions = [new(15000, 15000, 2000)],
                Mechanism = Mechanism.Moment(xy: 1),
            },
            Receivers = new() { Positions = [new(21000, 23000, 0)], Record = [Quantity.Ux, Quantity.Uy, Quantity.Uz] },
            Duration = 9,
            SampleInterval = 0.008,
            Solver = new() { Order = 8, Spacing = [90], Accuracy = 0.05 },
            Boundary = new() { Top = BoundaryType.Free },
        };
        Shot shot = simulation.Shoot(new());
        Check(0.08, [.. simulation.Quantities.SelectMany(quantity => shot[quantity].Values)], [.. Enumerable.Range(1, 3).SelectMany(column => Smooth(table.Column(column)))]);

        double[] Smooth(double[] values)
        {
            double[] padded = [.. new double[80], .. values];
            return Spans.Tabulate(simulation.SampleCount, i => Spans.Dot(smoothing, padded.AsSpan(i)) / smoothing.Sum());
        }
    }

    private static NumberTable Table(string name) => new(Workspace.Data($"reference/{name}"));

    private void Check(double limit, double[] values, double[] truth)
    {
        output.WriteLine($"misfit {Jobs.Difference(values, truth):G3}");
        Jobs.Below(limit, Jobs.Difference(values, truth));
    }
}
