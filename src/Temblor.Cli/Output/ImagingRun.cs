using System.Diagnostics;
using System.Text.Json;
using Temblor.Cli.Jobs;
using Temblor.Cli.Plots;
using Temblor.Imaging;

namespace Temblor.Cli.Output;

/// <summary>An imaging command, the name of the array that it writes, and whether it needs the exact adjoint.</summary>
internal sealed record ImagingKind(string Command, string Result, bool Differentiates)
{
    public bool Inverts => Command == "invert";
}

/// <summary>What the imaging commands share: checking the data, the folder, and writing an array on the model's grid.</summary>
internal sealed class ImagingRun(ImagingKind kind, Job job, ObservedData data, Terminal terminal, Stopwatch clock)
{
    /// <summary>Gives the array, and what to add to the record.</summary>
    public delegate (ModelArray Result, Action<Utf8JsonWriter> Record) Work(ImagingRun run, Workplace place);

    public Job Job => job;

    public Imager Imager => new(job.Plan, data.Read);

    private IEnumerable<OutputFormat> Formats => OutputFormat.All.Where(format => job.Formats.Contains(format.Name) && format.Name != "sac");

    /// <summary>Where the lead writes one of the results for now.</summary>
    public Func<string, string> Staged { get; private set; } = name => name;

    /// <summary>Does one pass over the survey, with its progress shown.</summary>
    public T Showing<T>(Workplace place, Func<Workplace, T> pass)
    {
        T? result = default;
        ProgressDisplay.While(terminal, progress => result = pass(place with { Progress = progress }));
        return result!;
    }

    public void Run(string path, bool fresh, double? checkpointSeconds, Work work)
    {
        terminal.Together(() => Check(path));
        string[] names = [.. Formats.Select(format => kind.Result + format.Extensions[0]), .. job.Formats.Contains("png") ? [$"{kind.Result}.png"] : (string[])[], .. kind.Inverts ? InversionReport.FileNames(job) : []];
        using FolderSession session = new(job, path, terminal, names, new(job, kind.Command, ("--data", terminal.Ranks.IsLead ? job.Files.DigestOf("--data")! : "")), new(fresh));
        Staged = name => session.Folder.Staged(name);
        var memory = new ImagingMemory(job.Plan);
        terminal.Error.WriteLine(PlanReport.Headline(job.Plan));
        terminal.Error.WriteLine($"A frame is kept every {memory.Frames.Every} steps, in {Names.Bytes(memory.Bytes)} of memory{(memory.Schedule.Sweeps > 1 ? $"; to fit, the forward run is stepped {memory.Schedule.Sweeps:0.00} times" : "")}.");
        terminal.Warn(job.Warnings);
        session.Keeping(() =>
        {
            var stepping = Stopwatch.StartNew();
            (ModelArray result, Action<Utf8JsonWriter> record) = work(this, new(terminal.Ranks, null, terminal.Interrupt) { Journal = new(ResultFolder.WorkIn(path), terminal.Ranks, checkpointSeconds) });
            RunCost cost = RunCost.Of(terminal.Ranks, clock, stepping.Elapsed.TotalSeconds);
            terminal.OnLead(() =>
            {
                Write(result);
                session.Folder.Commit(files => RunRecord.ToJson(job, files, cost, json => Describe(json, result, memory, record)), isCostly: cost.Stepping > 30);
            });
        });
        terminal.Error.WriteLine($"Done in {PlanReport.Time(clock.Elapsed.TotalSeconds)}. The results are in {path}");
    }

    private static FileAxis[] AxesOf(ModelMap map) => [.. Axis.Of(map.Dimensions).Select(axis => FileAxis.Metres(map.Shape[axis], map.Spacing[axis], map.Origin[axis], axis))];

    private void Check(string path)
    {
        job.Refuse(kind.Inverts ? job.Inversion.Objections(job.Plan) : []);
        job.Refuse(Formats.Any() || job.Formats.Contains("png") ? [] : [new("output.formats", "SAC holds no image. List npy, segy, su, rsf or png.")]);
        job.Files.Note("--data", data.Paths, data.Match(job.Plan.Simulation));
        _ = new ImagingMemory(job.Plan);
        Index3 shape = (job.Plan.Simulation.Model.Vp as SampleGrid)?.Shape ?? job.Plan.Grid.Interior.Size;
        job.Refuse(Formats.Select(format => SegyWriter.Objection(format, new([new(shape.X * shape.Y), new(shape.Z)], false))).OfType<string>().Select(objection => new Problem("output.formats", $"{objection} Leave it out.")));
        Paths.CheckRoom(path, 8.0 * shape.Product * (5 + (kind.Inverts ? job.Inversion.Gradients + 10 : 0)) + 32.0 * job.Plan.Grid.Nodes.Count, "Choose another disk with --out.");
    }

    private void Write(ModelArray result)
    {
        FileAxis[] axes = AxesOf(result.Map);
        foreach (OutputFormat format in Formats)
        {
            using TraceWriter writer = format.Create(Staged(kind.Result + format.Extensions[0]), new(axes, job.Plan.Program.IsDouble) { Notes = [$"{kind.Result} FROM TEMBLOR {kind.Command}".ToUpperInvariant()] });
            writer.Write(0, result.Values, Conversion.Headers(axes));
        }

        if (!job.Formats.Contains("png"))
            return;
        using var values = new SampleArray("", axes, [.. result.Data.Select(value => (float)value)]);
        new ArrayPicture(values, 1, 0, axes) { Label = kind.Inverts ? "vp (m/s)" : kind.Result, IsGrey = !kind.Differentiates }
            .Draw(Staged($"{kind.Result}.png"), kind.Inverts ? "Inverted model" : kind.Differentiates ? "Gradient" : "Reverse-time migration");
    }

    private static void Describe(Utf8JsonWriter json, ModelArray result, ImagingMemory memory, Action<Utf8JsonWriter> record)
    {
        record(json);
        json.WriteNumber("forward_sweeps", memory.Schedule.Sweeps);
        json.WriteObject("model_grid", () =>
        {
            json.WriteArray("shape", result.Shape, json.WriteNumberValue);
            json.WriteArray("spacing", result.Spacing, json.WriteNumberValue);
            json.WriteArray("origin", result.Origin, json.WriteNumberValue);
        });
    }
}
