using System.CommandLine;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        string endings = Names.Either([.. OutputFormat.All.Select(format => format.Extensions[0]), ".f32"]);
        var command = new Command("convert", "Writes a model or gathers in another format.");
        var arguments = new FileArguments(command, "IN");
        var output = new Argument<string>("OUT") { Description = $"The new file, whose name ends in {endings}." };
        command.Add(output);
        command.SetAction(parsed =>
        {
            string path = terminal.Resolve(parsed.GetRequiredValue(output));
            OutputFormat format = OutputFormat.Of(path) ?? throw new RefusalException($"{path}: The ending names the format to write. Use {endings}.");
            using OpenFile input = arguments.Open(parsed, terminal);
            Convert(input, path, format, terminal);
            terminal.Error.WriteLine($"Wrote {path}: {input.File.TraceCount} traces of {input.File.SampleCount} samples");
        });
        return command;
    }

    private static void Convert(OpenFile input, string path, OutputFormat format, Terminal terminal)
    {
        SampleFile file = input.File;
        var contents = new Contents(input.Axes, file.Type.NeedsDouble) { Notes = [$"CONVERTED BY TEMBLOR FROM {Path.GetFileName(file.Path)}"], IsInFeet = file is SegyFile { Layout.IsInFeet: true } };
        if (SegyWriter.Objection(format, contents) is { } objection)
            throw new RefusalException($"{path}: {objection} Write .npy or .rsf.");
        if (format.IsByTrace && (input.Axes[^1].Step is null || (format.Name == "segy" && SegyWriter.IntervalOf(input.Axes[^1]) == 0)))
            terminal.Warn($"{path}: The headers do not get the step between samples, which is unknown or does not fit them. Give --sample-interval for gathers, or --spacing for a model.");
        if (format.IsByTrace && file.Type is { NeedsDouble: true } && file.Format != "text")
            terminal.Warn($"{path}: The {file.Type.Name} samples are rounded to 32-bit floats. A .npy or .rsf file would keep 64 bits.");
        if (format.Name == "su" && contents.IsInFeet)
            terminal.Warn($"{path}: The coordinates are in feet, and SU has no field to say so.");
        Paths.CheckRoom(path, contents.Traces * (contents.Samples * (format.IsByTrace ? 4.0 : contents.Floats.Bytes) + (format.IsByTrace ? TraceHeader.Length : 0)), "Write it to another disk.");
        Paths.WriteWhole(path, input.Paths, partial =>
        {
            using TraceWriter writer = format.Create(partial, contents);
            Conversion.Copy(file, writer, file.HasHeaders ? file.Header : Conversion.Headers(input.Axes), input.Scale, terminal.Interrupt);
        });
    }
}
