using System.Text;
using System.Text.Json;
using Temblor.Cli.Jobs;

namespace Temblor.Cli.Output;

/// <summary>A plan in words and as JSON.</summary>
internal static class PlanReport
{
    public static string Headline(Plan plan) =>
        $"{Count(plan.Simulation.ShotCount, "shot")} by {plan.Scheme}, order {plan.Order}: {string.Join(" x ", plan.Shape)} nodes {Spacing(plan.Grid)} apart, "
        + $"{plan.Steps} steps of {1000 * plan.TimeStep:G4} ms, predicted misfit {Advice.Percent(plan.PredictedMisfit)}";

    public static string Ranks(Plan plan)
    {
        (int ranks, Division division) = (plan.Options.Ranks, plan.Resources.Division);
        int idle = ranks - division.Groups * division.Parts;
        return $"{ranks} ranks " + (division.Cut is { } cut
                ? $"split {Count(division.Groups, "shot")} at a time into {cut.Parts} slabs along x, each with {cut.Ghost} ghost planes and sending {Names.Bytes(cut.BytesPerStep)} a step"
                : "take whole shots as they come free")
            + (idle > 0 ? $"; {idle} stay idle, as more slabs would not fit the grid or would only wait for the network" : "") + $"; the expected efficiency is {100 * division.Efficiency:0}%";
    }

    public static string Time(double seconds) =>
        seconds < 10 ? $"{seconds:0.00} s" : seconds < 120 ? $"{seconds:0} s" : seconds < 7200 ? $"{seconds / 60:0} min" : $"{seconds / 3600:0.#} h";

    public static string ToText(Plan plan)
    {
        (Discretisation numerics, Demand demand, Resources resources) = (plan.Numerics, plan.Demand, plan.Resources);
        double wavelength = demand.Summary.SlowestSpeed / demand.PeakFrequency;
        StringBuilder text = new();
        Line("Scheme", Describe(numerics));
        Line("Grid", $"{string.Join(" x ", plan.Shape)} nodes, {Spacing(plan.Grid)} apart: {wavelength / plan.Spacing.Max():0.0} to the shortest wavelength at the peak frequency");
        Line("Time", $"{plan.Steps} steps of {1000 * plan.TimeStep:G4} ms, from {plan.Timeline.Start + 0:G4} s");
        Line("Sides", string.Join(", ", Side.Of(plan.Grid.Dimensions).Select(side =>
            $"{side.Name} {plan.Simulation.Boundary[side].Spelling()}{(numerics.Layers.FirstOrDefault(layer => layer.Side == side) is { } layer ? $" ({layer.Cells})" : "")}")));
        Line("Why", $"the band peaks at {demand.PeakFrequency:G3} Hz and matters up to {demand.TopFrequency:G3} Hz; speeds run from {demand.Summary.SlowestSpeed:0} to "
            + $"{demand.Summary.FastestSpeed:0} m/s; errors build up over {demand.TravelTime:G3} s");
        Line("Misfit", $"{Advice.Percent(plan.PredictedMisfit)} predicted, {Advice.Percent(demand.Accuracy)} allowed. As a root sum of squares:");
        foreach ((string name, double part) in Parts(plan.Chosen.Errors))
            Line("", $"{100 * part,8:0.000}%  {name}");
        if (plan.Options.Ranks > 1)
            Line("Ranks", Ranks(plan));
        Line("Memory", Names.Bytes(plan.MemoryBytes) + (plan.Options.Ranks > 1 ? " for each rank" : ""));
        Line("Run time", $"about {Time(plan.PredictedSeconds)} for {Count(plan.Simulation.ShotCount, "shot")} on {Count(resources.Threads, "thread")}{(plan.Options.Ranks > 1 ? " a rank" : "")}{(resources.ShotsAtOnce > 1 ? ", a shot to each" : "")}");
        foreach ((int i, Candidate other) in plan.RunnersUp.Take(4).Index())
        {
            Line(i == 0 ? "Runners-up" : "", $"{other.Numerics.Family.Name}, order {other.Numerics.Scheme.Order}, at {Spacing(other.Numerics.Grid)}: "
                + $"{RelativeCost(plan, other):0.00} times the cost, misfit {Advice.Percent(other.Errors.Total)}");
        }

        return text.ToString();

        void Line(string label, string value) => text.Append(label.PadRight(12)).Append(value).Append('\n');
    }

    public static string ToJson(Job job) => Json.Object(json =>
    {
        Plan plan = job.Plan;
        WriteChoices(json, job);
        json.WriteNumber("memory_bytes", plan.MemoryBytes);
        json.WriteNumber("halo_bytes_per_step", Math.Round(plan.Resources.Division.Cut?.BytesPerStep ?? 0));
        json.WriteNumber("efficiency", plan.Resources.Division.Efficiency);
        json.WriteNumber("predicted_seconds", plan.PredictedSeconds);
        json.WriteObjects("runners_up", plan.RunnersUp.Take(4), other =>
        {
            json.WriteString("scheme", other.Numerics.Family.Name);
            json.WriteNumber("order", other.Numerics.Scheme.Order);
            WriteSpacing(json, other.Numerics.Grid);
            json.WriteNumber("predicted_misfit", other.Errors.Total);
            json.WriteNumber("relative_cost", RelativeCost(plan, other));
        });
    });

    /// <summary>The members that a plan and the record of its run share.</summary>
    public static void WriteChoices(Utf8JsonWriter json, Job job)
    {
        Plan plan = job.Plan;
        json.WriteString("scheme", plan.Scheme);
        json.WriteNumber("order", plan.Order);
        if (plan.Numerics.Family.HasForms)
            json.WriteString("form", plan.Numerics.Form.Spelling());
        json.WriteString("weights", plan.Numerics.Weights.Spelling());
        json.WriteBoolean("time_correction", plan.Numerics.TimeCorrection);
        WriteSpacing(json, plan.Grid);
        json.WriteNumber("time_step", plan.TimeStep);
        json.WriteNumber("steps", plan.Steps);
        json.WriteArray("shape", plan.Shape, json.WriteNumberValue);
        json.WriteArray("origin", plan.Origin, json.WriteNumberValue);
        json.WriteObject("sides", () =>
        {
            foreach (Side side in Side.Of(plan.Grid.Dimensions))
                json.WriteString(side.Name, plan.Simulation.Boundary[side].Spelling());
        });
        json.WriteObject("absorbing_cells", () =>
        {
            foreach (LayerSpec layer in plan.Numerics.Layers)
                json.WriteNumber(layer.Side.Name, layer.Cells);
        });
        json.WriteNumber("shots", plan.Simulation.ShotCount);
        json.WriteNumber("threads", plan.Resources.Threads);
        json.WriteNumber("ranks", plan.Options.Ranks);
        json.WriteNumber("subdomains", plan.Resources.Division.Parts);
        json.WriteNumber("vector_bits", plan.Options.VectorBits);
        json.WriteNumber("predicted_misfit", plan.PredictedMisfit);
        json.WriteObject("error_budget", () =>
        {
            foreach ((string name, double part) in Parts(plan.Chosen.Errors))
                json.WriteNumber(name.Split(':')[0], part);
        });
        json.WriteArray("warnings", job.Warnings, json.WriteStringValue);
    }

    // As in a job: one number, unless the axes differ.
    private static void WriteSpacing(Utf8JsonWriter json, Grid grid)
    {
        double[] spacing = grid.Spacing.ToArray(grid.Dimensions);
        if (spacing.All(step => step == spacing[0]))
            json.WriteNumber("spacing", spacing[0]);
        else
            json.WriteArray("spacing", spacing, json.WriteNumberValue);
    }

    private static double RelativeCost(Plan plan, Candidate other) => other.CoreSeconds / plan.RankedCoreSeconds;

    private static (string, double)[] Parts(ErrorBudget errors) =>
    [
        ("propagation: dispersion and damping", errors.Propagation),
        ("model: interfaces and roughness", errors.Model),
        ("points: spreading sources and receivers", errors.Points),
        ("echoes: from absorbing sides", errors.Echoes),
        ("rounding", errors.Rounding),
    ];

    private static string Describe(Discretisation numerics) =>
        $"{numerics.Family.Name}, order {numerics.Scheme.Order}{(numerics.Weights == StencilWeights.Fitted ? ", weights fitted to the band" : "")}"
        + (numerics.TimeCorrection ? ", time dispersion removed" : "") + (numerics.Family.HasForms ? $", {numerics.Form.Spelling()} form" : "");

    private static string Spacing(Grid grid) => $"{string.Join(" x ", grid.Spacing.ToArray(grid.Dimensions).Select(step => $"{step:G4}").Distinct())} m";

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
