using System.Diagnostics;
using Temblor.Cli.Jobs;

namespace Temblor.Cli.Output;

/// <summary>Writes <c>run.json</c>, whose presence says that a folder's results are whole.</summary>
internal static class RunRecord
{
    public const string FileName = "run.json";
    public const int Format = 1;

    public static string ToJson(Job job, IEnumerable<string> files, double seconds, double steppingSeconds, double? measuredMisfit) => Json.Object(json =>
    {
        Simulation simulation = job.Plan.Simulation;
        json.WriteNumber("format", Format);
        json.WriteString("version", App.Version);
        PlanReport.WriteChoices(json, job);
        if (measuredMisfit is { } misfit && double.IsFinite(misfit))
            json.WriteNumber("measured_misfit", misfit);
        using (var process = Process.GetCurrentProcess())
            json.WriteNumber("peak_memory_bytes", Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
        json.WriteObject("seconds", () =>
        {
            json.WriteNumber("total", seconds);
            json.WriteNumber("stepping", steppingSeconds);
        });
        json.WriteArray("files", files, json.WriteStringValue);
        json.WritePropertyName("job");
        job.Document.WriteTo(json);

        // The misfit leaves these receivers out, and `compare` has no model to work them out from.
        json.WriteArray("near_source", Enumerable.Range(0, simulation.ShotCount), shot =>
        {
            IReadOnlyList<Position> sources = simulation.SourcesOf(shot);
            bool[] counted = Misfit.Counted(sources, simulation.ReceiversOf(shot), Misfit.PeakWavelengths(simulation, job.Plan.Demand.Geology, sources));
            json.WriteRawValue($"[{string.Join(',', Enumerable.Range(0, counted.Length).Where(receiver => !counted[receiver]))}]", skipInputValidation: true);
        });
    });
}
