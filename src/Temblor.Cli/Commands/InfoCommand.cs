using System.CommandLine;
using System.Text;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("info", "Says what a file holds: its format, shape, sampling, values and geometry.");
        var arguments = new FileArguments(command, "FILE");
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        command.Add(json);
        command.SetAction(parsed =>
        {
            using OpenFile open = arguments.Open(parsed, terminal);
            var values = new Statistics(open.File, open.Scale, terminal.Interrupt);
            Survey? survey = open.File.HasHeaders ? new(open.File) : null;
            terminal.Out.Write(parsed.GetValue(json) ? ToJson(open, values, survey) : ToText(open, values, survey));
        });
        return command;
    }

    private static string ToText(OpenFile open, Statistics values, Survey? survey)
    {
        SampleFile file = open.File;
        StringBuilder text = new();
        Line("Format", file.Format == "text" ? "text" : $"{file.Format}, {file.Type.Name}, {(file.Type.BigEndian ? "big" : "little")}-endian");
        Line("Shape", $"[{string.Join(", ", open.Axes.Select(axis => axis.Count))}], slowest axis first");
        foreach ((int i, FileAxis axis) in open.Axes.Index().Where(entry => entry.Item.Step is not null))
            Line($"Axis {i + 1}", $"{(axis.Label.Length > 0 ? $"{Plain(axis.Label)}, " : "")}from {axis.First:G8} in steps of {axis.Step:G8} {Plain(axis.Unit)}".TrimEnd());
        if (values.Finite > 0)
            Line("Values", $"{values.Least:G7} to {values.Greatest:G7}; mean {values.Mean:G6}, root mean square {values.Rms:G6}");
        if (values.FirstOther is var (trace, sample))
            Line("Not finite", $"{values.Others}, the first at sample {sample + 1} of trace {trace + 1}");
        if (survey is not null)
        {
            Line("Records", $"{survey.Records}, with {survey.Dead} dead traces");
            foreach ((string name, (Vec3 low, Vec3 high)) in survey.Ranges)
                Line(char.ToUpperInvariant(name[0]) + name[1..], $"{new Position(low, 3)} to {new Position(high, 3)}{(name == "lines" ? " (inline, crossline)" : " m")}".Replace(name == "lines" ? ", 0]" : "]", "]", StringComparison.Ordinal));
        }

        return text.ToString();

        void Line(string label, string value) => text.Append(label.PadRight(12)).Append(value).Append('\n');
        static string Plain(string label) => FileProblemException.Quote(label)[1..^1];
    }

    private static string ToJson(OpenFile open, Statistics values, Survey? survey) => Json.Object(json =>
    {
        (SampleFile file, FileAxis last) = (open.File, open.Axes[^1]);
        json.WriteString("format", file.Format);
        json.WriteString("type", file.Type.Name);
        json.WriteString("endian", file.Type.BigEndian ? "big" : "little");
        json.WriteArray("shape", open.Axes.Select(axis => axis.Count), json.WriteNumberValue);
        json.WriteNumber("traces", file.TraceCount);
        json.WriteNumber("samples", file.SampleCount);
        if (last is { IsTime: true, Step: { } step })
            json.WriteNumber("sample_interval", step * Units.Seconds(last.Unit)!.Value);
        json.WriteObjects("axes", open.Axes, axis =>
        {
            json.WriteNumber("count", axis.Count);
            json.WriteFinite("step", axis.Step ?? double.NaN);
            json.WriteFinite("first", axis.First);
            json.WriteString("label", axis.Label);
            json.WriteString("unit", axis.Unit);
        });
        foreach ((string name, double value) in (ReadOnlySpan<(string, double)>)[("min", values.Least), ("max", values.Greatest), ("sum", values.Sum), ("mean", values.Mean), ("rms", values.Rms)])
            json.WriteFinite(name, value);
        json.WriteNumber("not_finite", values.Others);
        if (survey is not null)
        {
            json.WriteNumber("records", survey.Records);
            json.WriteNumber("dead_traces", survey.Dead);
            foreach ((string name, (Vec3 low, Vec3 high)) in survey.Ranges)
            {
                json.WriteArray($"{name}_min", low.ToArray(3).Take(name == "lines" ? 2 : 3), json.WriteNumberValue);
                json.WriteArray($"{name}_max", high.ToArray(3).Take(name == "lines" ? 2 : 3), json.WriteNumberValue);
            }
        }

        json.WriteArray("warnings", file.Warnings, json.WriteStringValue);
    });

    /// <summary>What the trace headers say, in constant memory.</summary>
    private sealed class Survey
    {
        public Survey(SampleFile file)
        {
            string[] names = ["sources", "receivers", "lines"];
            var ranges = new (Vec3 Low, Vec3 High)[3];
            for (long trace = 0, record = long.MinValue; trace < file.TraceCount; trace++)
            {
                TraceHeader header = file.Header(trace);
                (Records, record, Dead) = (Records + (header.Get32(TraceHeader.Shot) == record ? 0 : 1), header.Get32(TraceHeader.Shot), Dead + (header.IsDead ? 1 : 0));
                Vec3[] places = [header.Source, header.Receiver, file.Format == "SU" ? default : new(header.Get32(TraceHeader.Inline), header.Get32(TraceHeader.Crossline), 0)];
                for (int i = 0; i < places.Length; i++)
                    ranges[i] = trace == 0 ? (places[i], places[i]) : (Vec3.Min(ranges[i].Low, places[i]), Vec3.Max(ranges[i].High, places[i]));
            }

            Ranges = [.. names.Zip(ranges).Where(entry => entry.Second != default)];
        }

        public long Records { get; }

        public long Dead { get; }

        public (string Name, (Vec3 Low, Vec3 High) Range)[] Ranges { get; }
    }
}
