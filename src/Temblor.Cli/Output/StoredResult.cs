using System.Text.Json;

namespace Temblor.Cli.Output;

/// <summary>A run's folder or one file of traces, with what the <c>run.json</c> beside it says.</summary>
internal sealed class StoredResult
{
    public StoredResult(string location)
    {
        (Location, IsFolder) = (location, Directory.Exists(location));
        string record = Path.Combine(IsFolder ? location : Path.GetDirectoryName(location) ?? "", RunRecord.FileName);
        if (IsFolder && !File.Exists(record))
            throw new RefusalException($"{location}: There is no {RunRecord.FileName} here, so this is not a finished run. Name a run's folder, or a file of traces.");
        if (File.Exists(record))
            Read(record);
        Quantities = [.. Enum.GetValues<Quantity>().Where(quantity => IsFolder ? Files.Contains($"{quantity.Spelling()}.npy") : Path.GetFileNameWithoutExtension(location) == quantity.Spelling())];
    }

    public string Location { get; }

    public bool IsFolder { get; }

    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>What the run wrote, relative to its folder.</summary>
    public string[] Files { get; private set; } = [];

    public double? SampleInterval { get; private set; }

    /// <summary>For each shot, the receivers that the misfit leaves out.</summary>
    public int[][]? NearSource { get; private set; }

    /// <summary>The sample interval of traces that a run wrote, or null for any other file.</summary>
    public static double? IntervalOf(string path)
    {
        try
        {
            return new StoredResult(path) is { Quantities.Count: > 0 } result ? result.SampleInterval : null;
        }
        catch (Exception error) when (error is RefusalException or FileProblemException)
        {
            // Another program's run.json is no reason to refuse the file beside it.
            return null;
        }
    }

    public string FileOf(Quantity quantity) => IsFolder ? Path.Combine(Location, $"{quantity.Spelling()}.npy") : Location;

    private void Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path));
            JsonElement root = document.RootElement;
            if (root.GetProperty("format").GetInt32() is > RunRecord.Format and var format)
                throw new RefusalException($"{path}: This has format {format}, from a later Temblor. Update Temblor to use it.");
            Files = [.. root.GetProperty("files").EnumerateArray().Select(file => file.GetString() ?? "")];
            if (!IsFolder && !Files.Contains(Path.GetFileName(Location)))
                return;
            if (!root.TryGetProperty("near_source", out _))
                return;
            SampleInterval = root.GetProperty("job").GetProperty("time").GetProperty("sample_interval").GetDouble();
            NearSource = [.. root.GetProperty("near_source").EnumerateArray().Select(shot => shot.EnumerateArray().Select(receiver => receiver.GetInt32()).ToArray())];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new RefusalException($"{path}: This is damaged, or not Temblor's. Move it away, or use another folder.");
        }
    }
}
