using System.Diagnostics;
using Temblor.Cli.Jobs;

namespace Temblor.Cli.Output;

/// <summary>What a run has taken so far: its clock, its seconds of propagation, and the memory of its largest process.</summary>
internal sealed record RunCost(Stopwatch Clock, double Stepping, long PeakBytes)
{
    public static long OwnPeakBytes
    {
        get
        {
            // Asking Process costs a small job a twentieth of its time.
            if (OperatingSystem.IsLinux() && File.ReadAllText("/proc/self/status").Split("VmHWM:") is [_, var rest])
                return 1024 * long.Parse(rest.AsSpan(0, rest.IndexOf('k', StringComparison.Ordinal)), provider: null);
            using var process = Process.GetCurrentProcess();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
    }

    /// <summary>The greatest over all ranks, each of which must ask.</summary>
    public static RunCost Of(Ranks ranks, Stopwatch clock, double stepping) =>
        new(clock, ranks.Combine(stepping, Math.Max), ranks.Count == 1 ? 0 : (long)ranks.Combine(OwnPeakBytes, Math.Max));
}

/// <summary>Writes <c>run.json</c>, whose presence says that a folder's results are whole.</summary>
internal static class RunRecord
{
    public const string FileName = "run.json";
    public const int Format = 1;

    public static string ToJson(Job job, IEnumerable<string> files, RunCost cost, Action<System.Text.Json.Utf8JsonWriter> more) => Json.Object(json =>
    {
        Simulation simulation = job.Plan.Simulation;
        json.WriteNumber("format", Format);
        json.WriteString("version", App.Version);
        PlanReport.WriteChoices(json, job);
        more(json);
        json.WriteNumber("peak_memory_bytes", Math.Max(cost.PeakBytes, RunCost.OwnPeakBytes));
        json.WriteObject("seconds", () =>
        {
            json.WriteNumber("total", cost.Clock.Elapsed.TotalSeconds);
            json.WriteNumber("stepping", cost.Stepping);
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
