namespace Temblor.Tests.Boundaries;

/// <summary>Set <c>TEMBLOR_LONG=1</c> for 100,000 steps in place of 6,000.</summary>
public class ElasticLongRunTests
{
    private static readonly int Steps = Jobs.IsLong ? 100_000 : 6_000;

    private static readonly Dictionary<string, (EarthModel Model, double Frequency)> Media = new()
    {
        ["vp/vs of 6"] = (new() { Vp = 3000, Vs = 500, Rho = 2000 }, 8),
        ["water over rock"] = (new() { Vp = 1500, Vs = 0, Rho = 1000, Layers = [new([new(0, 103), new(300, 133)]) { Vp = 3400, Vs = 1900, Rho = 2500 }] }, 20),
        ["soil over rock"] = (new() { Vp = 1800, Vs = 700, Rho = 1800, Layers = [new(63) { Vp = 4000, Vs = 2300, Rho = 2500 }] }, 10),
        ["rock"] = (new() { Vp = 3000, Vs = 1700, Rho = 2200, Layers = [new(123) { Vp = 3600, Vs = 2000 }] }, 20),
        ["tilted zinc"] = (new()
        {
            Rho = 7100,
            Tilt = 30,
            Stiffness = new Dictionary<string, Distribution> { ["c11"] = 165e9, ["c13"] = 50e9, ["c33"] = 62e9, ["c44"] = 39.6e9, ["c66"] = 67e9 },
        }, 25),
    };

    [Theory]
    [InlineData("vp/vs of 6", "auto", BoundaryType.Cpml, true)]
    [InlineData("water over rock", "auto", BoundaryType.Cpml, true)]
    [InlineData("soil over rock", "staggered", BoundaryType.Cpml, true)]
    [InlineData("soil over rock", "staggered", BoundaryType.SplitPml, true)]
    [InlineData("soil over rock", "staggered", BoundaryType.Sponge, true)]
    [InlineData("tilted zinc", "auto", BoundaryType.Cpml, false)]
    [InlineData("tilted zinc", "auto", BoundaryType.Cpml, true)]
    [InlineData("vp/vs of 6", "nad-rk4", BoundaryType.Sponge, true)]
    [InlineData("rock", "nad-rk4", BoundaryType.OneWay, true)]
    [InlineData("rock", "irk-dsm", BoundaryType.OneWay, false)]
    [InlineData("soil over rock", "lwc", BoundaryType.Sponge, false)]
    public void Nothing_grows(string medium, string scheme, BoundaryType type, bool freeTop)
    {
        var simulation = new Simulation
        {
            Physics = Physics.Elastic,
            Model = Media[medium].Model with { Size = [300, 260] },
            Source = new() { Wavelet = Wavelet.Ricker(Media[medium].Frequency), Positions = [new(101, 27)], Mechanism = Mechanism.Force(0.5, 1) },
            Receivers = new() { Positions = [new(222, 151)] },
            Duration = 0.5,
            SampleInterval = 0.004,
            Solver = new() { Scheme = scheme, Order = scheme is "auto" or "staggered" ? 8 : 4, Spacing = [10], Accuracy = 0.5 },
            Boundary = new() { Type = type, Top = freeTop ? BoundaryType.Free : type, Cells = type == BoundaryType.OneWay ? null : 16 },
        };
        double step = simulation.Plan().TimeStep;
        double[] trace = (simulation with { Duration = Steps * step, Solver = simulation.Solver with { TimeStep = step } }).Shoot()[Quantity.Vz].Values;
        double Peak(int tenth) => Spans.Peak(trace.AsSpan(trace.Length / 10 * tenth, trace.Length / 10));
        Jobs.Below(Math.Max(Peak(3), 1e-5 * Peak(0)), Peak(9));
        Jobs.Below(0.05, Peak(9) / Peak(0));
    }
}
