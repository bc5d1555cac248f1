namespace Temblor.Tests.Boundaries;

/// <summary>Set <c>TEMBLOR_LONG=1</c> for 100,000 steps in place of 5,000.</summary>
public class LongRunTests
{
    private static readonly int Steps = Jobs.IsLong ? 100_000 : 5_000;

    public static TheoryData<string, BoundaryType, bool> Pairs
    {
        get
        {
            TheoryData<string, BoundaryType, bool> pairs = [];
            foreach (SchemeFamily family in SchemeFamily.All)
            {
                foreach (BoundaryType type in family.Absorbers)
                    pairs.Add(family.Name, type, false);
            }

            pairs.Add("fd", BoundaryType.MatchedPml, true);
            pairs.Add("lwc", BoundaryType.MatchedPml, true);
            pairs.Add("auto", BoundaryType.Cpml, false);
            pairs.Add("auto", BoundaryType.MatchedPml, false);
            return pairs;
        }
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Nothing_grows_or_drifts(string scheme, BoundaryType type, bool taper)
    {
        foreach (BoundaryType top in (BoundaryType[])[type, BoundaryType.Free])
        {
            var simulation = new Simulation
            {
                Model = new()
                {
                    Size = [300, 260],
                    Vp = Distribution.Gradient(1800, 2),
                    Layers = [new([new(0, 100), new(300, 170)]) { Vp = 3200, Rho = SchemeFamily.Find(scheme)?.HandlesDensity == true ? 2100 : 1000 }],
                    Bodies = [new(new(200, 70), [50, 30]) { Vp = 1500 }],
                },
                Source = new() { Wavelet = Wavelet.Ricker(20), Positions = [new(101, 57)] },
                Receivers = new() { Positions = [new(222, 201), new(20, 30), new(290, 60)] },
                Duration = 0.3,
                SampleInterval = 0.004,
                Solver = new() { Scheme = scheme, Order = scheme == "auto" ? 12 : SchemeFamily.Find(scheme)!.UsualOrder, Spacing = [10], Accuracy = 0.5 },
                Boundary = new() { Type = type, Top = top, Taper = taper, Cells = type == BoundaryType.OneWay ? null : type == BoundaryType.Sponge ? 20 : 10 },
            };

            // At least half the stable step, so that even the damped schemes cover a long time.
            Plan plan = simulation.Plan();
            double step = Math.Max(plan.TimeStep, 0.5 * StepLimit.Of(plan.Numerics, 3200));
            Gather gather = (simulation with { Duration = Steps * step, Solver = simulation.Solver with { TimeStep = step } }).Shoot()[Quantity.P];
            double Peak(int tenth) => Enumerable.Range(0, 3).Max(i => Spans.Peak(gather[i].Slice(gather.SampleCount / 10 * tenth, gather.SampleCount / 10)));

            // Rounding leaves a floor of noise, which may wander but must stay far down.
            Jobs.Below(1e-3, Peak(9) / Peak(0));
            Jobs.Below(Math.Max(Peak(3), 1e-5 * Peak(0)), Peak(9));
        }
    }
}
