using System.Text;
using Temblor.Cli.Output;

namespace Temblor.Cli.Experiments;

/// <summary>What an experiment found, beside what its paper printed.</summary>
internal sealed class Report(Experiment experiment, bool isQuick)
{
    private readonly List<(string What, string Printed, string Measured, double? Value)> _rows = [];
    private readonly List<string> _choices = [], _notes = [];

    public List<string> Figures { get; } = [];

    public static string Percent(double fraction) => Math.Abs(fraction) >= 1 ? $"{100 * fraction:0}%" : $"{100 * fraction:G3}%";

    public void Add(string what, string printed, double value, string? measured = null) => _rows.Add((what, printed, measured ?? $"{value:G4}", value));

    public void AddPercent(string what, string printed, double fraction) => Add(what, printed, fraction, Percent(fraction));

    public void AddSeconds(string what, string printed, double seconds) => Add(what, printed, seconds, seconds < 100 ? $"{seconds:G3} s" : $"{seconds:0} s");

    public void AddText(string what, string printed, string measured) => _rows.Add((what, printed, measured, null));

    /// <summary>Notes a value that the paper leaves out, or that had to be changed.</summary>
    public void Chose(string text) => _choices.Add(text);

    /// <summary>Notes why a figure differs from the printed one.</summary>
    public void Explain(string text) => _notes.Add(text);

    public string ToMarkdown(double seconds)
    {
        StringBuilder text = new($"# {experiment.Name}\n\n{experiment.Paper}: {experiment.Subject}.\n\n");
        text.Append(isQuick ? "**This is the quick size, for tests. Its figures cannot be held against the paper's.**\n\n" : "").Append("| | Printed | Measured |\n|---|---|---|\n");
        _rows.ForEach(row => text.Append(null, $"| {row.What} | {row.Printed} | {row.Measured} |\n"));
        foreach ((string heading, List<string> lines) in ((string, List<string>)[])[("Chosen here", _choices), ("Causes", _notes)])
            text.Append(lines.Count == 0 ? "" : $"\n## {heading}\n\n{string.Concat(lines.Select(line => $"- {line}\n"))}");
        return text.Append(null, $"\nThis took {PlanReport.Time(seconds)}, with Temblor {App.Version}. Times in the table are for stepping.\n").ToString();
    }

    public string ToJson(double seconds) => Json.Object(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteString("name", experiment.Name);
        json.WriteBoolean("quick", isQuick);
        json.WriteNumber("seconds", seconds);
        json.WriteObjects("rows", _rows, row =>
        {
            json.WriteString("what", row.What);
            json.WriteString("printed", row.Printed);
            json.WriteString("measured", row.Measured);
            if (row.Value is { } value && double.IsFinite(value))
                json.WriteNumber("value", value);
        });
        json.WriteArray("chosen", _choices, json.WriteStringValue);
        json.WriteArray("causes", _notes, json.WriteStringValue);
        json.WriteArray("figures", Figures, json.WriteStringValue);
    });
}
