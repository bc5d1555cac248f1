using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Temblor.Formats;

/// <summary>
/// Madagascar's RSF and SEPlib's format: a history of <c>key=value</c> in which the last value counts, and samples in
/// the file that it names or after it.
/// </summary>
internal static partial class RsfFile
{
    public static ReadOnlySpan<byte> EndOfHeader => [0x0C, 0x0C, 0x04];

    public static SampleFile Open(FileStream file, string path)
    {
        var bytes = new byte[Math.Min(file.Length, Limits.HeaderBytes)];
        file.ReadExactly(bytes);
        int end = bytes.AsSpan().IndexOf(EndOfHeader);
        if (end < 0 && file.Length > bytes.Length)
            throw new FileProblemException(path, $"The header does not end within {Limits.HeaderBytes >> 20} MB. Name the header, not the file of samples.");
        Dictionary<string, string> keys = [];
        foreach (Match match in Pair().Matches(TextFile.Decode(bytes.AsSpan(0, end < 0 ? bytes.Length : end))))
            keys[match.Groups[1].Value.ToLowerInvariant()] = match.Groups[2].Value.Trim();
        bool isSep = path.EndsWith(".h", StringComparison.OrdinalIgnoreCase);
        FileAxis[] axes = Axes(keys, path);
        string format = keys.GetValueOrDefault("data_format", isSep ? "xdr_float" : "native_float").ToLowerInvariant(), name = keys.GetValueOrDefault("in", "stdin");
        bool attached = name == "stdin";
        if (attached && end < 0)
            throw new FileProblemException(path, "The header names no file of samples, and none follow it. Add in=\"FILE\".");
        string data = attached ? path : Locate(name, path);
        long start = attached ? end + EndOfHeader.Length : 0;
        NumberType? type = format.StartsWith("ascii_", StringComparison.Ordinal) ? null : TypeOf(format, keys, path);
        if (!attached || type is null)
            file.Dispose();
        FileStream? samples = type is null ? null : attached ? file : FileProblemException.OpenRead(data);
        try
        {
            SampleFile opened = samples is null ? new TextGrid(data, axes, start) : new BinaryFile(samples, data, isSep ? "SEP" : "RSF", start, type!.Value, axes);
            opened.Paths.Add(path);
            return opened;
        }
        catch
        {
            samples?.Dispose();
            throw;
        }
    }

    /// <summary>The header that goes before samples in the same file.</summary>
    public static byte[] Header(FileAxis[] axes, NumberType type)
    {
        StringBuilder text = new("Written by Temblor\n");
        foreach ((int i, FileAxis axis) in axes.Reverse().Index())
        {
            text.Append(CultureInfo.InvariantCulture, $"\tn{i + 1}={axis.Count}");
            if (axis.Step is { } step)
                text.Append(CultureInfo.InvariantCulture, $" d{i + 1}={step} o{i + 1}={axis.First}");
            text.Append(Word($"label{i + 1}", axis.Label)).Append(Word($"unit{i + 1}", axis.Unit)).Append('\n');
        }

        text.Append(CultureInfo.InvariantCulture, $"\tesize={type.Bytes} data_format=\"native_{(type.Bytes == 8 ? "double" : "float")}\"\n\tin=\"stdin\"\n\n");
        return [.. Encoding.UTF8.GetBytes(text.ToString()), .. EndOfHeader];

        // A label from another file must not be able to end its quotes, start a key, or reach a shell.
        static string Word(string key, string value) =>
            value.Length == 0 ? "" : $" {key}=\"{string.Concat(value.Take(80).Select(letter => char.IsLetterOrDigit(letter) || " ./^()-".Contains(letter, StringComparison.Ordinal) ? letter : '_'))}\"";
    }

    private static FileAxis[] Axes(Dictionary<string, string> keys, string path)
    {
        if (!keys.ContainsKey("n1"))
            throw new FileProblemException(path, "The header has no n1, so this is not RSF or SEP. Name the header, not the file of samples.");
        FileAxis[] all = [.. Enumerable.Range(1, 9).Select(i => new FileAxis(
            Number($"n{i}") is { } count ? (double.IsInteger(count) && count is >= 1 and < 1e15 ? (long)count : throw Wrong($"n{i}", "a positive whole number")) : 1,
            Number($"d{i}") is { } step and not 0 ? step : null,
            Number($"o{i}") ?? 0,
            keys.GetValueOrDefault($"label{i}", ""),
            keys.GetValueOrDefault($"unit{i}", "")))];
        return [.. all.Where(axis => axis.Count > 1).DefaultIfEmpty(all[0]).Reverse()];

        double? Number(string key) => !keys.TryGetValue(key, out string? text) ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : throw Wrong(key, "a number with a decimal point");
        FileProblemException Wrong(string key, string expected) => new(path, $"{key} is {FileProblemException.Quote(keys[key])}, and must be {expected}. Correct it.");
    }

    private static NumberType TypeOf(string format, Dictionary<string, string> keys, string path)
    {
        NumberType? type = format.Split('_') is ["native" or "xdr", var kind] ? kind switch
        {
            "float" => new('f', 4, false),
            "double" => new('f', 8, false),
            "int" => new('i', 4, false),
            "long" => new('i', 8, false),
            "short" => new('i', 2, false),
            "char" => new('i', 1, false),
            "uchar" or "byte" => new('u', 1, false),
            _ => null,
        } : null;
        return type is { } known && keys.GetValueOrDefault("esize", $"{known.Bytes}") == $"{known.Bytes}"
            ? known with { BigEndian = format[0] == 'x' }
            : throw new FileProblemException(path, $"data_format={FileProblemException.Quote(format)} with this esize is not a kind of real number. Convert the file to native_float.");
    }

    // Headers are often copied with their samples, while the path in them stays that of the machine that wrote them.
    private static string Locate(string name, string path)
    {
        if (name.IndexOfAny(['|', '`']) >= 0 || name.StartsWith('<') || name.Contains("$(", StringComparison.Ordinal))
            throw new FileProblemException(path, $"in={FileProblemException.Quote(name)} names a command, which is never run. Run it yourself, and name the file that it writes.");
        string folder = Path.GetDirectoryName(path) ?? "";
        return Array.Find([Path.Combine(folder, name), Path.Combine(folder, name.Split('/', '\\')[^1])], File.Exists)
            ?? throw new FileProblemException(path, $"The samples are in {FileProblemException.Quote(name)}, which is neither there nor beside the header. Copy that file too.");
    }

    [GeneratedRegex("""(?<![^\s,;])([A-Za-z_0-9]{1,32})=(?:"(?<2>[^"\n]{0,4096})"|'(?<2>[^'\n]{0,4096})'|(?<2>\S*))""")]
    private static partial Regex Pair();
}
