using System.Text;

namespace Temblor.Cli.Experiments;

/// <summary>The <c>[solver]</c> of an experiment. What is left out is the planner's to choose.</summary>
internal sealed record Method(string Scheme, int? Order = null, double? Spacing = null, double? Step = null)
{
    public double? Eta { get; init; }

    public string? Form { get; init; }

    public double? Accuracy { get; init; }

    public string Name => string.Join('-', ((object?[])[Scheme, Order, Eta is null ? null : $"eta{Eta}", Form, Spacing is null ? null : $"{Spacing}m"]).OfType<object>());
}

/// <summary>A wavelet as a job file writes it, and the time by which most of it has been fired.</summary>
internal sealed record Pulse(string Keys, double Lead)
{
    /// <summary>Equation 5.2 of Yang and others (2012). It is a Ricker wavelet whose spectrum peaks at 0.54 of the stated frequency.</summary>
    public static Pulse Printed(double stated) => Ricker(Math.Round(0.6 * Math.Sqrt(8) / Math.PI * stated, 4), Math.Round(1 / (0.6 * stated), 6));

    /// <summary>Equation 22 of Wang and others (2014), with time zero at its centre.</summary>
    public static Pulse Burst(double frequency) => new($"type = \"gabor\", frequency = {frequency}, phase = -90, delay = 0", 0);

    public static Pulse Ricker(double frequency, double delay) => new($"type = \"ricker\", frequency = {frequency}, delay = {delay}", delay);
}

/// <summary>One run of an experiment, which becomes an ordinary job file.</summary>
/// <param name="Size">The model's extent.</param>
/// <param name="Medium">Its properties, as keys separated by semicolons.</param>
/// <param name="Wavelet">The source's time function.</param>
/// <param name="Source">Its position.</param>
/// <param name="Duration">The record's length.</param>
internal sealed record Setup(double[] Size, string Medium, Pulse Wavelet, double[] Source, double Duration)
{
    public (double Top, string Medium)[] Layers { get; init; } = [];

    /// <summary>A file's keys and shape, to stretch over the model as its <c>vp</c>.</summary>
    public (string Keys, int[] Shape)? Gridded { get; init; }

    /// <summary>The direction of a force, which makes the job elastic.</summary>
    public double[]? Force { get; init; }

    public double[][] Receivers { get; init; } = [];

    /// <summary>Above zero, the two receivers are the ends of a line of so many.</summary>
    public int Line { get; init; }

    public string Record { get; init; } = "p";

    public double Interval { get; init; } = 0.002;

    public double[] Snapshots { get; init; } = [];

    /// <summary>The keys of <c>[boundary]</c>. Most experiments end before a wave meets a side, and then walls cost least.</summary>
    public string Sides { get; init; } = "type = \"rigid\"";

    public Method Method { get; init; } = new("auto");

    public Setup By(Method method) => this with { Method = method };

    /// <summary>The same experiment in a smaller world, on the same spacing and with the same wavelet.</summary>
    public Setup Shrunk(double factor)
    {
        double[] Scaled(double[] place) => [.. place.Select(value => Math.Round(factor * value, 6))];
        double Sooner(double time) => Math.Round(factor * time + (1 - factor) * Math.Min(time, 1.5 * Wavelet.Lead), 3);
        return this with
        {
            Size = Scaled(Size),
            Source = Scaled(Source),
            Receivers = [.. Receivers.Select(Scaled)],
            Layers = [.. Layers.Select(layer => (Math.Round(factor * layer.Top, 6), layer.Medium))],
            Duration = Sooner(Duration),
            Snapshots = [.. Snapshots.Select(Sooner)],
        };
    }

    public string ToToml(string title)
    {
        StringBuilder text = new($"# {title}\n{(Force is null ? "" : "\nphysics = \"elastic\"\n")}");
        Table("[model]", [$"size = {List(Size)}", .. Keys(Medium), Gridded is var (keys, shape) ? $"vp = {{ {keys}, shape = [{string.Join(", ", shape)}], spacing = {List(Size.Zip(shape, (size, count) => size / (count - 1)))} }}" : null]);
        foreach ((double top, string medium) in Layers)
            Table("[[model.layers]]", [$"top = {top}", .. Keys(medium)]);
        Table("[source]", Force is null ? null : $"type = \"force\"\ndirection = {List(Force)}", $"wavelet = {{ {Wavelet.Keys} }}", $"positions = [{List(Source)}]");
        Table(
            "[receivers]",
            Line > 0 ? $"line = {{ from = {List(Receivers[0])}, to = {List(Receivers[1])}, count = {Line} }}" : $"positions = [{string.Join(", ", Receivers.Select(List))}]",
            $"record = [{string.Join(", ", Record.Split(' ').Select(name => $"\"{name}\""))}]");
        Table("[time]", $"duration = {Duration}", $"sample_interval = {Interval}");
        Table(
            "[solver]",
            $"scheme = \"{Method.Scheme}\"",
            Key("order", Method.Order),
            Key("eta", Method.Eta),
            Method.Form is null ? null : $"form = \"{Method.Form}\"",
            Key("spacing", Method.Spacing),
            Key("time_step", Method.Step),
            Key("accuracy", Method.Accuracy));
        Table("[boundary]", Keys(Sides));
        Table("[output]", Snapshots.Length == 0 ? null : $"snapshots = {List(Snapshots)}");
        return text.ToString();

        static string List(IEnumerable<double> values) => $"[{string.Join(", ", values)}]";
        static string[] Keys(string keys) => keys.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        static string? Key(string name, double? value) => value is null ? null : $"{name} = {value}";
        void Table(string heading, params string?[] lines) => text.Append(lines.Any(line => line is not null) ? $"\n{heading}\n{string.Join('\n', lines.OfType<string>())}\n" : "");
    }
}
