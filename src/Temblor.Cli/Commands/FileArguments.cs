using System.CommandLine;
using System.Globalization;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;

namespace Temblor.Cli.Commands;

/// <summary>A file that has been opened as a command's arguments describe it.</summary>
/// <param name="File">Its samples, without the scale.</param>
/// <param name="Axes">With whatever the arguments, or a run's record beside it, add.</param>
/// <param name="Scale">Turns its values into SI.</param>
/// <param name="Source">What the samples come from, which keeps them open.</param>
internal sealed record OpenFile(SampleFile File, FileAxis[] Axes, double Scale, IDisposable Source) : IDisposable
{
    public IReadOnlyList<string> Paths { get; init; } = File.Paths;

    public void Dispose() => Source.Dispose();
}

/// <summary>The arguments of every command that reads a model or a gather: what a file may not say of itself.</summary>
internal sealed class FileArguments
{
    private readonly Argument<string> _file;
    private readonly Option<bool> _model = new("--model") { Description = "Takes the file as a depth model, with the axes x, (y,) z. Implied by --spacing and --axes." };
    private readonly Option<string> _shape = new("--shape") { Description = "Samples along x, (y,) z, for raw and text files.", HelpName = "NX,NZ" };
    private readonly Option<string> _spacing = new("--spacing") { Description = "Metres between a model's samples: one value, or one for each axis.", HelpName = "M" };
    private readonly Option<string> _axes = new("--axes") { Description = "A model's axes in the file, from slowest to fastest, such as zx.", HelpName = "AXES" };
    private readonly Option<string> _unit = new("--unit") { Description = "The values' unit, such as km/s, to turn into SI.", HelpName = "UNIT" };
    private readonly Option<string> _endian = new("--endian") { Description = "A raw file's byte order." };
    private readonly Option<string> _type = new("--type") { Description = "A raw file's kind of number, such as int16 or float64. Default: float32.", HelpName = "TYPE" };
    private readonly Option<double?> _interval = new("--sample-interval") { Description = "Seconds between a gather's samples.", HelpName = "S" };

    public FileArguments(Command command, string name)
    {
        command.Add(_file = new(name) { Description = "A model or gathers: SEG-Y, SU, RSF, SEP, SAC, .npy, raw binary or text." });
        _endian.AcceptOnlyFromAmong("little", "big");
        _type.AcceptOnlyFromAmong([.. NumberType.Plain.Select(type => type.Name)]);
        foreach (Option option in (Option[])[_model, _shape, _spacing, _axes, _unit, _endian, _type, _interval])
            command.Add(option);
    }

    public static int[] Counts(string text) => Numbers(text, "--shape") is { Length: <= 3 } counts && counts.All(count => double.IsInteger(count) && count <= int.MaxValue)
        ? [.. counts.Select(count => (int)count)]
        : throw new RefusalException($"--shape {text}: Give one to three whole numbers, as in 384,122.");

    public OpenFile Open(ParseResult parsed, Terminal terminal)
    {
        string path = terminal.Resolve(parsed.GetRequiredValue(_file));
        double scale = parsed.GetValue(_unit) is not { } unit ? 1 : ModelReader.AllUnits.FirstOrDefault(entry => entry.Key.Equals(unit, StringComparison.OrdinalIgnoreCase)).Value;
        double? interval = parsed.GetValue(_interval);
        if (scale == 0)
            throw new RefusalException($"--unit {parsed.GetValue(_unit)}: Use {Names.Either(ModelReader.AllUnits.Select(entry => entry.Key))}.");
        var hints = new FileHints(parsed.GetValue(_shape) is { } shape ? Counts(shape) : null, parsed.GetValue(_axes), parsed.GetValue(_endian) is { } endian ? endian == "big" : null)
        {
            Spacing = parsed.GetValue(_spacing) is { } spacing ? Numbers(spacing, "--spacing") : null,
            Type = parsed.GetValue(_type) is { } name ? NumberType.Plain.First(type => type.Name == name) : null,
        };
        bool isModel = parsed.GetValue(_model) || hints.Spacing is not null || hints.Axes is not null;
        if (interval is not null && (isModel || interval is not (> 0 and < 1e9)))
            throw new RefusalException("--sample-interval: Give a positive number of seconds, and only for gathers.");
        if (isModel)
            return OpenModel(new GridFile(path, hints), hints, scale, terminal);

        SampleFile file = SampleFiles.Open(path, hints);
        terminal.Warn(file.Warnings.Select(warning => $"{path}: {warning}"));
        if (hints.Shape is not null && !hints.Shape.Select(count => (long)count).SequenceEqual(file.Axes.Select(axis => axis.Count)))
        {
            file.Dispose();
            throw file.Problem($"The file's own shape is {file.Shape}. Leave out --shape.");
        }

        interval ??= file.Axes[^1].Step is null ? StoredResult.IntervalOf(path) : null;
        return new(file, interval is null ? file.Axes : [.. file.Axes[..^1], FileAxis.Time(file.SampleCount, interval)], scale, file);
    }

    private static OpenFile OpenModel(GridFile grid, FileHints hints, double scale, Terminal terminal)
    {
        try
        {
            double[]? spacing = hints.Spacing is not null || grid.Axes.All(axis => axis is { Step: > 0, Unit.Length: > 0, IsTime: false }) ? grid.Spacing() : null;
            FileAxis[] axes = [.. grid.Axes.Select((axis, i) => FileAxis.Metres(axis.Count, spacing?[i], grid.Origin[i], Axis.Of(grid.Shape.Length)[i]))];
            var open = new OpenFile(grid.InOrder(), axes, scale, grid) { Paths = grid.Paths };
            terminal.Warn(grid.Warnings.Select(warning => $"{grid.Paths[^1]}: {warning}"));
            return open;
        }
        catch
        {
            grid.Dispose();
            throw;
        }
    }

    private static double[] Numbers(string text, string flag)
    {
        double[] numbers = [.. text.Trim('[', ']').Split([',', 'x', ' '], StringSplitOptions.RemoveEmptyEntries).Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : 0)];
        return numbers.Length > 0 && numbers.All(Validation.IsPositive) ? numbers : throw new RefusalException($"{flag} {text}: Give positive numbers, separated by commas.");
    }
}
