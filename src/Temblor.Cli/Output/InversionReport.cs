using System.Diagnostics;
using System.Text.Json;
using ScottPlot;
using Temblor.Cli.Jobs;
using Temblor.Cli.Plots;
using Temblor.Imaging;

namespace Temblor.Cli.Output;

/// <summary>Tells of an inversion as it goes, and writes its history and its wavelet.</summary>
internal sealed class InversionReport(Job job, Terminal terminal) : IProgress<InversionStep>
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private InversionStep? _bandStart;

    public static IEnumerable<string> FileNames(Job job) =>
        ["objective.csv", .. job.Formats.Contains("png") ? ["objective.png"] : (string[])[], .. job.Inversion.EstimateWavelet ? ["wavelet.csv"] : (string[])[]];

    public static void WriteTo(Utf8JsonWriter json, InversionResult result)
    {
        json.WriteNumber("initial_objective", result.InitialObjective);
        json.WriteNumber("objective", result.Objective);
        json.WriteNumber("gradients", result.History.Count);
    }

    public void Report(InversionStep value)
    {
        _bandStart = _bandStart?.Band == value.Band ? _bandStart : value;
        terminal.Error.WriteLine(
            $"Gradient {value.Gradients} of {job.Inversion.Gradients}, {Name(value.Band)}: objective {value.Objective:G4}, {value.Objective / _bandStart.Objective:0.000} of the band's first ({PlanReport.Time(_clock.Elapsed.TotalSeconds)})");
    }

    public void Write(InversionResult result, Func<string, string> pathOf)
    {
        terminal.Error.WriteLine($"Over the whole band the objective went from {result.InitialObjective:G4} to {result.Objective:G4}.");
        if (!(result.Objective < result.InitialObjective))
            terminal.Warn(job.Warn(new("inversion", "The objective did not fall, so the model cannot be trusted. Start from lower bands or a closer model, or set estimate_wavelet = true.")));
        File.WriteAllLines(pathOf("objective.csv"), result.History.Select(step => $"{step.Gradients},{(double.IsFinite(step.Band) ? step.Band : "inf")},{step.Objective}").Prepend("gradients,band,objective"));
        if (job.Inversion.EstimateWavelet)
        {
            (Wavelet wavelet, double interval) = (result.Wavelet, job.Plan.Simulation.SampleInterval);
            IEnumerable<double> times = Enumerable.Range((int)Math.Floor(wavelet.Start / interval), (int)((wavelet.End - wavelet.Start) / interval) + 2).Select(k => k * interval);
            File.WriteAllLines(pathOf("wavelet.csv"), times.Select(time => $"{time:G10},{wavelet.At(time):G9}").Prepend("time,amplitude"));
        }

        if (!job.Formats.Contains("png"))
            return;
        Plot plot = Figure.New("The objective in each band", "Gradients", "Objective over the band's first");
        foreach (InversionStep[] band in result.History.GroupBy(step => step.Band).Select(steps => steps.ToArray()))
            plot.Add.Scatter(band.Select(step => (double)step.Gradients).ToArray(), [.. band.Select(step => band[0].Objective > 0 ? step.Objective / band[0].Objective : 0)]).LegendText = Name(band[0].Band);
        plot.Axes.SetLimitsY(0, 1.05);
        plot.ShowLegend(Edge.Right);
        plot.Write(pathOf("objective.png"), 1000, 500);
    }

    private static string Name(double band) => double.IsFinite(band) ? $"up to {band} Hz" : "whole band";
}
