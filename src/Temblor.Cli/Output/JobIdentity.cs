using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using Temblor.Cli.Jobs;
using Temblor.Storage;

namespace Temblor.Cli.Output;

/// <summary>What an unfinished folder belongs to: every setting that affects the samples, and the plan that was chosen.</summary>
internal sealed class JobIdentity(Job job, string command, params IReadOnlyList<(string Key, string Digest)> data)
{
    public void Save(string path) => SealedFile.Write(path, writer => writer.WriteText(Json.Object(json =>
    {
        json.WriteObject("settings", () =>
        {
            foreach ((string key, string value, _) in Settings())
                json.WriteString(key, value);
        });
        json.WriteString("scheme", job.Plan.Scheme);
        json.WriteNumber("order", job.Plan.Order);
        json.WriteArray("spacing", job.Plan.Spacing, json.WriteNumberValue);
        json.WriteNumber("time_step", job.Plan.TimeStep);
        json.WriteBoolean("fitted", job.Plan.Numerics.Weights == StencilWeights.Fitted);
        json.WriteBoolean("time_correction", job.Plan.Numerics.TimeCorrection);
    })));

    /// <summary>How this differs from the stored job; null if it is the same. It then takes that job's plan, should its own differ.</summary>
    public string? Rejoin(string path)
    {
        using BinaryReader? reader = SealedFile.Open(path);
        if (reader is null)
            return "its description is damaged";
        JsonElement stored = JsonElement.Parse(reader.ReadText());
        Dictionary<string, string> before = stored.GetProperty("settings").EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.GetString()!);
        foreach ((string key, string value, bool isDefault) in Settings())
        {
            // A default that the stored job lacks belongs to a key that came with a later release.
            if (before.Remove(key, out string? old) ? old != value : !isDefault)
                return old is null ? $"it had no {key}" : old[0] == '#' ? $"its {key} had other contents" : $"its {key} was {old}";
        }

        if (before.Count > 0)
            return $"it had {before.Keys.First()}";
        Follow(job, stored);
        return null;
    }

    /// <summary>Gives a job the plan that is stored. False if there is none.</summary>
    public static bool Follow(Job job, string path)
    {
        using BinaryReader? reader = SealedFile.Open(path);
        if (reader is not null)
            Follow(job, JsonElement.Parse(reader.ReadText()));
        return reader is not null;
    }

    private static void Follow(Job job, JsonElement stored)
    {
        Solver held = job.Plan.Simulation.Solver with
        {
            Scheme = stored.GetProperty("scheme").GetString()!,
            Order = stored.GetProperty("order").GetInt32(),
            Spacing = [.. stored.GetProperty("spacing").EnumerateArray().Select(step => step.GetDouble())],
            TimeStep = stored.GetProperty("time_step").GetDouble(),
            Weights = stored.GetProperty("fitted").GetBoolean() ? StencilWeights.Fitted : StencilWeights.Taylor,
            TimeCorrection = stored.GetProperty("time_correction").GetBoolean(),
        };
        if ((held.Scheme, held.Order, held.TimeStep) != (job.Plan.Scheme, job.Plan.Order, job.Plan.TimeStep) || !held.Spacing.SequenceEqual(job.Plan.Spacing))
            job.Hold(held);
    }

    private static string Text(JobValue value) => value.Items is { } items ? $"[{string.Join(", ", items.Select(Text))}]" : $"{value.Content}".ToLowerInvariant();

    // The formats are chosen when the shots are put together, so they may change until then.
    private IEnumerable<(string Key, string Value, bool IsDefault)> Settings() =>
        [("command", command, false), .. data.Select(entry => (entry.Key, $"#{entry.Digest}", false)), .. Flatten("", job.Document).Where(entry => entry.Key != "output.formats")];

    private IEnumerable<(string Key, string Value, bool IsDefault)> Flatten(string key, JobValue value) =>
        value.Table is { } table ? table.SelectMany(entry => Flatten(key.Length == 0 ? entry.Key : $"{key}.{entry.Key}", entry.Value))
        : value.Items is [{ Table: not null }, ..] items ? items.SelectMany((item, i) => Flatten($"{key}[{i}]", item))
        : job.Files.DigestOf(key) is { } digest ? [(key, $"#{digest}", false)]
        : [(key, Text(value) is { Length: <= 80 } text ? text : $"#{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Text(value))):X}", value.IsDefault)];
}
