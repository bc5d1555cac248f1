namespace Temblor.Tests.Schemes;

public class ElasticAccuracyTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly Vec3 Upper = new(3000, 1700, 2200), Lower = new(4500, 2600, 2600);

    internal static Simulation Solid(int dimensions) => new()
    {
        Physics = Physics.Elastic,
        Model = new() { Size = new Vec3(900, 300, 800).ToArray(dimensions), Vp = Upper.X, Vs = Upper.Y, Rho = Upper.Z },
        Source = new() { Wavelet = Wavelet.Ricker(dimensions == 3 ? 12 : 15), Positions = [Jobs.At(dimensions, 51.3, 63, 77.7)], Mechanism = Mechanism.Force(0.3, 0.5, 1) },
        Receivers = new() { Positions = Position.Line(Jobs.At(dimensions, 870, 288, 611), Jobs.At(dimensions, 401, 88, 777), 4), Record = [Quantity.Vx, Quantity.Vy, Quantity.Vz] },
        Duration = 0.8,
        SampleInterval = 0.004,
    };

    [Theory]
    [InlineData(1, false, "auto")]
    [InlineData(2, false, "auto")]
    [InlineData(2, true, "auto")]
    [InlineData(3, false, "auto")]
    [InlineData(3, true, "auto")]
    [InlineData(2, true, "lwc")]
    [InlineData(2, true, "enad-frk")]
    public void Forces_and_moments_in_an_isotropic_solid_are_within_one_percent(int dimensions, bool moment, string scheme)
    {
        Simulation simulation = Solid(dimensions) with { Solver = new() { Scheme = scheme } };
        simulation = moment ? simulation with { Source = simulation.Source! with { Mechanism = Mechanism.Moment(1, -0.4, 0.2, 0.5, -0.7, 0.3) } } : simulation;
        double modulus = Upper.Z * Upper.X * Upper.X, shear = Upper.Z * Upper.Y * Upper.Y;
        Check(0.01, simulation, ElasticTruth.Uniform(simulation, ElasticTruth.Transverse(modulus, modulus - 2 * shear, modulus, shear, shear, new(0, 0, 1)), Upper.Z, Upper.Y, Upper.X));
    }

    [SkippableTheory]
    [InlineData(2, 0, 0)]
    [InlineData(2, 35, 0)]
    [InlineData(2, 35, 20)]
    [InlineData(3, 0, 0)]
    [InlineData(3, 35, 20)]
    public void Vertical_and_tilted_anisotropy_are_within_one_percent(int dimensions, double tilt, double azimuth)
    {
        Skip.If(dimensions == 3 && !Jobs.IsLong, "This takes half a minute: set TEMBLOR_LONG=1.");
        const double C11 = 26e9, C13 = 7.5e9, C33 = 19.5e9, C44 = 6.5e9, C66 = 8e9;
        Simulation simulation = Solid(dimensions);

        // Thomsen (1986), equations 8 and 17.
        simulation = simulation with
        {
            Source = simulation.Source! with { Mechanism = Mechanism.DoubleCouple(30, 60, 40) },
            Model = simulation.Model with
            {
                Rho = 2000,
                Vp = Math.Sqrt(C33 / 2000),
                Vs = Math.Sqrt(C44 / 2000),
                Epsilon = (C11 - C33) / (2 * C33),
                Gamma = (C66 - C44) / (2 * C44),
                Delta = (Math.Pow(C13 + C44, 2) - Math.Pow(C33 - C44, 2)) / (2 * C33 * (C33 - C44)),
                Tilt = tilt,
                Azimuth = azimuth,
            },
        };
        Vec3 axis = new(double.SinPi(tilt / 180) * double.CosPi(azimuth / 180), double.SinPi(tilt / 180) * double.SinPi(azimuth / 180), double.CosPi(tilt / 180));
        Check(0.01, simulation, ElasticTruth.Uniform(simulation, ElasticTruth.Transverse(C11, C13, C33, C44, C66, axis), 2000, 1750, 3620));
    }

    [Fact]
    public void An_interface_between_nodes_is_within_one_percent() => Check(0.01, TwoLayers(), ElasticTruth.TwoMedia(TwoLayers(), 303.3, Upper, Lower));

    [Theory]
    [InlineData("nad-rk4", NadForm.Corrected)]
    [InlineData("nad-rk4", NadForm.Conservative)]
    [InlineData("enad-frk", NadForm.Corrected)]
    [InlineData("nad-rk4", NadForm.Published)]
    public void Nearly_analytic_schemes_cross_an_interface_at_4_7_points(string scheme, NadForm form)
    {
        // Points for each shear wavelength at 2.5 times the peak frequency. The traces are displacements, as in the papers.
        Simulation simulation = TwoLayers() with { Solver = new() { Scheme = scheme, Form = form, Spacing = [Upper.Y / (2.5 * 15) / 4.7] }, Boundary = new() { Cells = 190 } };
        Shot truth = ElasticTruth.TwoMedia(simulation with { Source = simulation.Source! with { Wavelet = Integrated(15) } }, 303.3, Upper, Lower);
        Shot shot = simulation.Recording(Quantity.Ux, Quantity.Uz).Shoot();
        double misfit = Report(Misfit.Of([shot[Quantity.Ux], shot[Quantity.Uz]], [truth[Quantity.Vx], truth[Quantity.Vz]]).Rms);
        Assert.InRange(misfit, form == NadForm.Published ? 0.2 : 0, form == NadForm.Published ? 1 : 0.03);
    }

    [Theory]
    [InlineData("auto", 50, 0)]
    [InlineData("auto", 0, 9)]
    [InlineData("auto", 3, 0)]
    [InlineData("nad-rk4", 50, 0)]
    public void Lamb_s_problem_is_within_two_percent(string scheme, double sourceDepth, double receiverDepth)
    {
        Simulation simulation = Solid(2).From(new Position(100, sourceDepth)).To(new(600, receiverDepth), new(900, receiverDepth)).Recording(Quantity.Vx, Quantity.Vz) with
        {
            Solver = new() { Scheme = scheme, Accuracy = 0.02 },
            Boundary = new() { Top = BoundaryType.Free },
        };
        simulation = simulation with { Source = simulation.Source! with { Mechanism = Mechanism.Force(0, 1), Wavelet = Wavelet.Ricker(scheme == "auto" ? 12 : 9) }, Duration = 0.85 };
        Assert.Equal(scheme != "auto", simulation.Plan().Numerics.Form == NadForm.Conservative);

        // The truth's source must lie inside the solid.
        Check(0.02, simulation, ElasticTruth.TwoMedia(simulation.From(new Position(100, Math.Max(sourceDepth, 1e-6))), 0, Upper, Upper with { Z = 0 }));
    }

    [Fact]
    public void A_pressure_source_in_an_elastic_job_s_water_gives_the_acoustic_result()
    {
        Simulation acoustic = Jobs.Uniform(2).From(new Position(151.3, 22)) with { Boundary = new() { Top = BoundaryType.Free } };
        Simulation elastic = acoustic.Recording(Quantity.P) with
        {
            Physics = Physics.Elastic,
            Model = acoustic.Model with { Vs = 0, Rho = 1020 },
            Source = acoustic.Source! with { Mechanism = Mechanism.Pressure },
        };
        Check(0.01, elastic, ExactSolution.Of(acoustic));
    }

    [Fact]
    public void An_explosion_has_divergence_and_no_curl_and_its_pressure_follows_the_divergence()
    {
        Simulation simulation = Solid(2).Recording(Quantity.Div, Quantity.CurlY, Quantity.P) with { SnapshotTimes = [0.3], SampleInterval = 0.0005, Duration = 0.5 };
        Shot shot = (simulation with { Source = simulation.Source! with { Mechanism = null } }).Shoot();
        Jobs.Below(0.005, Spans.Peak(shot.Snapshot(Quantity.CurlY, 0)) / Spans.Peak(shot.Snapshot(Quantity.Div, 0)));
        double bulk = Upper.Z * (Upper.X * Upper.X - 4 * Upper.Y * Upper.Y / 3);
        double[] pressure = shot[Quantity.P][0].ToArray(), rate = Spans.Tabulate(pressure.Length - 2, i => (pressure[i] - pressure[i + 2]) / 0.001 / bulk);
        Jobs.Below(0.005, Jobs.Difference(shot[Quantity.Div][0][1..^1], rate));
    }

    [Theory]
    [InlineData(0, 90, 0, 5, 1)]    // left-lateral on a north-south fault: xy
    [InlineData(0, 45, 90, 2, 1)]   // a thrust lengthens the vertical ...
    [InlineData(0, 45, 90, 1, -1)]  // ... and shortens east-west
    [InlineData(0, 90, 90, 3, -1)]
    public void Fault_angles_follow_Aki_and_Richards(double strike, double dip, double rake, int entry, double value) =>
        Assert.Equal(value, Mechanism.DoubleCouple(strike, dip, rake).Tensor![entry], 1e-15);

    // The integral of a Ricker wavelet, whose velocities are the Ricker's displacements.
    private static Wavelet Integrated(double frequency) =>
        Wavelet.Sampled(Spans.Tabulate(201, i => (0.001 * i - 0.1) * Math.Exp(-Math.Pow(Math.PI * frequency * (0.001 * i - 0.1), 2))), 0.001);

    private static Simulation TwoLayers()
    {
        Simulation simulation = Solid(2).To(Position.Line(new(600, 111), new(301, 560), 5)).Recording(Quantity.Vx, Quantity.Vz) with { Duration = 0.6 };
        return simulation with
        {
            Model = simulation.Model with { Size = [650, 600], Layers = [new(303.3) { Vp = Lower.X, Vs = Lower.Y, Rho = Lower.Z }] },
            Source = simulation.Source! with { Mechanism = Mechanism.Force(0, 1) },
        };
    }

    private void Check(double limit, Simulation simulation, Shot truth) => Jobs.Below(limit, Report(Misfit.Of(simulation, simulation.Shoot(), truth)));

    private double Report(double misfit)
    {
        output.WriteLine($"misfit {misfit:G3}");
        return misfit;
    }
}
