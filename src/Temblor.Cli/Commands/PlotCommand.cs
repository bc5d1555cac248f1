using System.CommandLine;
using Temblor.Cli.Output;
using Temblor.Cli.Plots;

namespace Temblor.Cli.Commands;

internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("plot", "Draws a model or a gather. A 3D model is drawn as three slices.");
        var arguments = new FileArguments(command, "FILE");
        var output = new Option<string>("--out") { Description = "The picture. Default: the file's name with .png added, in the current folder.", HelpName = "PNG" };
        var style = new Option<string>("--style") { Description = "Default: wiggle for a few traces, and otherwise image." };
        var shot = new Option<long>("--shot") { Description = "Which shot or field record, from 1.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var snapshot = new Option<long>("--snapshot") { Description = "Which of a run's snapshots, from 1.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var slice = new Option<string>("--slice") { Description = "The sample at which a cube's slices cross, from 1. Default: its middle.", HelpName = "I,J,K" };
        style.AcceptOnlyFromAmong("image", "wiggle");
        foreach (Option option in (Option[])[output, style, shot, snapshot, slice])
            command.Add(option);
        command.SetAction(parsed =>
        {
            using OpenFile open = arguments.Open(parsed, terminal);
            string name = Path.GetFileName(open.Paths[^1]), path = terminal.Resolve(parsed.GetValue(output) ?? $"{name}.png");
            if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
                throw new RefusalException($"--out {path}: Pictures are PNG, so end the name in .png.");
            (long first, FileAxis[] axes, string part) = Choose(open, parsed.GetValue(shot), parsed.GetValue(snapshot), parsed.GetValue(slice) is not null);
            long[] crossing = parsed.GetValue(slice) is { } at ? [.. FileArguments.Counts(at).Select(index => index - 1L)] : [.. axes.Select(axis => axis.Count / 2)];
            if (crossing.Length != axes.Length || crossing.Zip(axes).Any(pair => pair.First >= pair.Second.Count))
                throw new RefusalException($"--slice: Give one sample's number for each axis, up to {string.Join(',', axes.Select(axis => axis.Count))}.");
            Paths.WriteWhole(path, open.Paths, partial => new ArrayPicture(open.File, open.Scale, first, axes).Draw(partial, name + part, crossing, parsed.GetValue(style)));
            terminal.Error.WriteLine($"Wrote {path}");
        });
        return command;
    }

    // The part to draw: its first trace, its axes, and its name.
    private static (long, FileAxis[], string) Choose(OpenFile open, long shot, long snapshot, bool slices)
    {
        (SampleFile file, FileAxis[] axes) = (open.File, open.Axes);
        if (file.HasHeaders && Records(file) is { Count: > 2 } starts && starts.Count - 1 < file.TraceCount)
        {
            Check("--shot", shot, starts.Count - 1);
            return (starts[(int)shot - 1], [axes[0] with { Count = starts[(int)shot] - starts[(int)shot - 1] }, axes[1]], $", record {shot} of {starts.Count - 1}");
        }

        // A run's snapshots have a shot and a time before the grid's axes.
        bool snapshots = axes.Length > 3 || (axes.Length == 3 && Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file.Path))) == "snapshots");
        int lead = snapshots ? 2 : axes.Length == 3 && !slices && (axes[^1].IsTime || axes[0].Count == 1) ? 1 : 0;
        if (axes.Length - lead > 3)
            throw file.Problem($"An array of the shape {file.Shape} has too many axes to draw.");
        Check("--shot", shot, lead > 0 ? axes[0].Count : 1);
        Check("--snapshot", snapshot, lead > 1 ? axes[1].Count : 1);
        long traces = axes[lead..^1].Aggregate(1L, (product, axis) => product * axis.Count);
        return (((shot - 1) * (lead > 1 ? axes[1].Count : 1) + snapshot - 1) * traces, axes[lead..], (lead > 0 ? $", shot {shot}" : "") + (lead > 1 ? $", snapshot {snapshot}" : ""));

        void Check(string flag, long number, long count)
        {
            if (number < 1 || number > count)
                throw new RefusalException($"{flag} {number}: {file.Path} has {count}. Count from 1.");
        }
    }

    private static List<long> Records(SampleFile file)
    {
        List<long> starts = [];
        for (long trace = 0, record = long.MinValue; trace < file.TraceCount; trace++)
        {
            if (record != (record = file.Header(trace).Get32(TraceHeader.Shot)))
                starts.Add(trace);
        }

        return [.. starts, file.TraceCount];
    }
}
