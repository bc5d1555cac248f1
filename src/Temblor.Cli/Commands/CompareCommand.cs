using System.CommandLine;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var first = new Argument<string>("A") { Description = "A run's folder, or a file of traces or of a model." };
        var second = new Argument<string>("B") { Description = "The reference, likewise." };
        var shape = new Option<string>("--shape") { Description = "The shape of raw files, slowest axis first.", HelpName = "N,N" };
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        var command = new Command("compare", "Measures the misfit of A against B.") { first, second, shape, json };
        command.SetAction(parsed =>
        {
            StoredResult a = new(terminal.Resolve(parsed.GetRequiredValue(first))), b = new(terminal.Resolve(parsed.GetRequiredValue(second)));
            List<(string Name, MisfitReport Report)> results = [.. Pairs(a, b).Select(pair => (pair.Name, Compare(pair.A, pair.B, parsed.GetValue(shape) is { } counts ? new(FileArguments.Counts(counts)) : null, b.NearSource ?? a.NearSource)))];
            if (a.SampleInterval is { } mine && b.SampleInterval is { } theirs && mine != theirs)
                throw new RefusalException($"A is sampled every {mine} s and B every {theirs} s. Run both with the same time.sample_interval.");
            if ((b.NearSource ?? a.NearSource) is null)
                terminal.Error.WriteLine("No run.json gives the geometry, so receivers near the source are counted too.");
            terminal.Out.Write(parsed.GetValue(json) ? ToJson(results) : string.Concat(results.Select(Describe)));
        });
        return command;
    }

    // A vector's components are taken together.
    private static IEnumerable<(string Name, string[] A, string[] B)> Pairs(StoredResult a, StoredResult b)
    {
        if (!a.IsFolder && !b.IsFolder)
            return [(Path.GetFileNameWithoutExtension(b.Location), [a.Location], [b.Location])];
        Quantity[] common = [.. a.Quantities.Count == 0 ? b.Quantities.Take(1) : b.Quantities.Count == 0 ? a.Quantities.Take(1) : a.Quantities.Intersect(b.Quantities)];
        return common.Length == 0
            ? throw new RefusalException($"{a.Location} and {b.Location} have no quantity in common as .npy. Record the same ones in both.")
            : Misfit.Vectors(common).Select(parts => (string.Join('+', parts.Select(part => part.Spelling())), parts.Select(a.FileOf).ToArray(), parts.Select(b.FileOf).ToArray()));
    }

    private static MisfitReport Compare(string[] files, string[] references, FileHints? hints, int[][]? nearSource)
    {
        List<GatherFile> all = [];
        try
        {
            all.AddRange(files.Concat(references).Select(path => new GatherFile(path, hints)));
            SampleFile first = all[0].File;
            if (all.Select(each => each.File).FirstOrDefault(file => (file.TraceCount, file.SampleCount) != (first.TraceCount, first.SampleCount) || (file.Axes.Length == first.Axes.Length && file.Shape != first.Shape)) is { } odd)
                throw new RefusalException($"{first.Path} has the shape {first.Shape}, but {odd.Path} has {odd.Shape}. Compare files with the same survey and sampling.");
            if (all.Select(each => each.File.Axes[^1]).Where(axis => axis is { IsTime: true, Step: not null }).Select(axis => (float)(axis.Step!.Value * Units.Seconds(axis.Unit)!.Value)).Distinct().ToArray() is [var mine, var theirs, ..])
                throw new RefusalException($"A is sampled every {mine} s and B every {theirs} s. Compare files with the same sampling.");
            int traces = all.Min(file => file.TracesPerShot);
            all.ForEach(file => file.TracesPerShot = traces);
            return Compare(all, files.Length, nearSource?.Length == all[0].Shots ? nearSource : null);
        }
        finally
        {
            all.ForEach(file => file.Dispose());
        }
    }

    private static MisfitReport Compare(List<GatherFile> all, int components, int[][]? nearSource)
    {
        double sum = 0;
        var total = new MisfitReport(0, 0, 0, 0);
        for (int shot = 0; shot < all[0].Shots; shot++)
        {
            Gather[] gathers = [.. all.Select(file => file.Read(shot))];
            bool[] counted = [.. Enumerable.Range(0, gathers[0].TraceCount).Select(trace => nearSource?[shot].Contains(trace) != true)];
            MisfitReport report = Misfit.Of(gathers[..components], gathers[components..], counted);
            sum += double.IsFinite(report.Rms) ? report.Rms * report.Rms * report.Traces : throw new RefusalException($"{all[^1].File.Path}: Shot {shot + 1} is all zeros, so it cannot be a reference.");
            total = (report.Worst > total.Worst ? report with { WorstTrace = shot * all[0].TracesPerShot + report.WorstTrace } : total) with { Traces = total.Traces + report.Traces };
        }

        return total with { Rms = Math.Sqrt(sum / Math.Max(1, total.Traces)) };
    }

    private static string Describe((string Name, MisfitReport Report) result) =>
        $"{result.Name}: misfit {result.Report.Rms:G3} ({100 * result.Report.Rms:0.###}%) over {result.Report.Traces} traces; the worst is trace {result.Report.WorstTrace + 1}, with {result.Report.Worst:G3}\n";

    private static string ToJson(List<(string Name, MisfitReport Report)> results) => Json.Object(json =>
    {
        json.WriteNumber("misfit", results.Max(result => result.Report.Rms));
        json.WriteObjects("quantities", results, result =>
        {
            json.WriteString("name", result.Name);
            json.WriteNumber("misfit", result.Report.Rms);
            json.WriteNumber("traces", result.Report.Traces);
            json.WriteNumber("worst_misfit", result.Report.Worst);
            json.WriteNumber("worst_trace", result.Report.WorstTrace + 1);
        });
    });
}
