using ScottPlot;
using Temblor.Cli.Plots;
using Temblor.Running;

namespace Temblor.Benchmarks;

/// <summary>Time against measured misfit for every scheme, on one Marmousi shot.</summary>
internal static class Frontier
{
    private const double MostSeconds = 45;

    public static void Run()
    {
        if (Models.Marmousi() is not { } model)
            return;
        var job = new Simulation
        {
            Model = model,
            Source = new() { Wavelet = Wavelet.Ricker(10), Positions = [new(4596, 24)] },
            Receivers = new() { Positions = Position.Line(new(0, 24), new(9192, 24), 384) },
            Duration = 3,
            SampleInterval = 0.004,
        };
        Shot truth = SurveyRunner.Collect(Verification.Finer(job.Plan(), 3)).Shots[0];
        Plot plot = Figure.New("One Marmousi shot, on two threads", "Measured misfit (%)", "Stepping time (s)");
        Measure.Header("Scheme", "Seconds at 1% misfit", "Over `auto`");
        double fastest = 0;
        foreach (string scheme in SchemeFamily.All.Select(family => family.Name).Prepend("auto"))
        {
            List<Coordinates> points = [];
            foreach (double accuracy in (double[])[0.5, 0.3, 0.1, 0.03, 0.01, 0.003])
            {
                Plan plan = (job with { Solver = new() { Scheme = scheme, Accuracy = accuracy } }).Plan(new() { Threads = Measure.Threads });
                if (plan.PredictedSeconds > MostSeconds)
                    break;
                double misfit = 0;
                double seconds = Measure.Interleaved(plan.PredictedSeconds < 2 ? 3 : 1, () => SurveyRunner.Run(plan, [0], shot => misfit = Misfit.Of(job, shot, truth), null, default))[0];
                points.Add(new(Math.Log10(100 * misfit), Math.Log10(seconds)));
            }

            ScottPlot.Plottables.Scatter curve = plot.Add.Scatter(points);
            (curve.LegendText, curve.LineWidth, curve.MarkerSize) = (scheme, 2, 8);
            double atOne = points.Zip(points.Skip(1)).Where(pair => pair.First.X > 0 && pair.Second.X <= 0)
                .Select(pair => Math.Pow(10, double.Lerp(pair.First.Y, pair.Second.Y, pair.First.X / (pair.First.X - pair.Second.X)))).FirstOrDefault(double.NaN);
            fastest = fastest == 0 ? atOne : fastest;
            Measure.Row($"`{scheme}`", double.IsNaN(atOne) ? $"over {MostSeconds}" : $"{atOne:G2}", double.IsNaN(atOne) ? "" : $"{atOne / fastest:0.0}");
        }

        plot.Axes.Bottom.CountInDecades();
        plot.Axes.Left.CountInDecades();
        plot.ShowLegend(Edge.Right);
        plot.Write(Path.Combine(Tool.Folder, "frontier.png"), 860, 520);
        Console.WriteLine("\nThe plot is artifacts/benchmarks/frontier.png.");
    }
}
