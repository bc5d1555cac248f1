using ScottPlot;
using Temblor.Cli.Plots;
using Temblor.Running;

namespace Temblor.Benchmarks;

/// <summary>Time against measured misfit for every scheme on one Marmousi shot, each planned for a range of accuracies.</summary>
internal static class Frontier
{
    public static void Run()
    {
        if (Models.Marmousi() is not { } model)
            return;
        var job = new Simulation
        {
            Model = model,
            Source = new() { Wavelet = Wavelet.Ricker(10), Positions = [new(4596, 24)] },
            Receivers = new() { Positions = Position.Line(new(0, 24), new(9120, 24), 96) },
            Duration = 3,
            SampleInterval = 0.004,
        };
        Shot truth = (job with { Solver = new() { Spacing = [10], Accuracy = 0.001 } }).Run().Shots[0];
        Plot plot = Figure.New("One Marmousi shot on two threads", "Measured misfit (%)", "Time (s)");
        Measure.Header("Scheme", "Seconds (and misfit) as the accuracy tightens");
        foreach (string scheme in SchemeFamily.All.Select(family => family.Name).Prepend("auto"))
        {
            // The damped schemes are of first order in time, so each halving of the misfit costs them more than twice.
            List<(double Misfit, double Seconds)> points = [];
            foreach (double accuracy in (double[])[0.5, 0.2, 0.06, 0.02, 0.006])
            {
                Plan plan = (job with { Solver = new() { Scheme = scheme, Accuracy = accuracy } }).Plan(new() { Threads = Measure.Threads });
                if (plan.PredictedSeconds > 12 && points.Count > 0)
                    break;
                double misfit = 0, seconds = Measure.Interleaved(plan.PredictedSeconds < 0.5 ? 3 : 1, () => SurveyRunner.Run(plan, [0], shot => misfit = Misfit.Of(job, shot, truth), null, default))[0];
                points.Add((misfit, seconds));
            }

            Measure.Row($"`{scheme}`", string.Join(", ", points.Select(point => $"{point.Seconds:G2} ({100 * point.Misfit:G2}%)")));
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points.Select(point => Math.Log10(100 * point.Misfit)).ToArray(), points.Select(point => Math.Log10(point.Seconds)).ToArray());
            (line.LegendText, line.LineWidth, line.MarkerSize) = (scheme, scheme == "auto" ? 4 : 2, 8);
        }

        foreach (IAxis axis in (IAxis[])[plot.Axes.Bottom, plot.Axes.Left])
        {
            double[] values = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. values.Select(Math.Log10)], [.. values.Select(value => $"{value}")]);
        }

        plot.ShowLegend(Edge.Right);
        plot.Write(Path.Combine(Tool.Folder, "frontier.png"), 860, 520);
    }
}
