using System.Globalization;
using nietras.SeparatedValues;

namespace Temblor.Formats;

/// <summary>How one text file separates its cells and writes its numbers.</summary>
internal sealed class CellSyntax
{
    /// <summary>Takes the separator that most of some lines have.</summary>
    public CellSyntax(IEnumerable<string> lines) =>
        Separator = lines.Select(SeparatorOf).CountBy(separator => separator).OrderBy(entry => entry.Value).Select(entry => entry.Key).LastOrDefault(' ');

    /// <summary>A space stands for any run of white space.</summary>
    public char Separator { get; }

    public string[] Split(string line)
    {
        if (Separator == ' ')
            return [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];
        if (!line.Contains('"', StringComparison.Ordinal) || line.Count(letter => letter == '"') % 2 == 1)
            return line.Split(Separator, StringSplitOptions.TrimEntries);
        using SepReader reader = Sep.New(Separator).Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All }).FromText(line);
        return reader.MoveNext() ? [.. reader.Current[..].ToStringsArray().Select(cell => cell.Trim())] : [];
    }

    /// <summary>Fortran's exponents and a typeset minus are understood.</summary>
    public static double? Parse(string cell) =>
        double.TryParse(cell.Replace('\u2212', '-').Replace('D', 'e').Replace('d', 'e').Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value : null;

    /// <summary>Whether a mark in a number, as in 1,250, could be either a decimal or a group of thousands.</summary>
    public static bool MayGroup(string cell, char mark) => cell.TrimStart('-', '+').Split(mark) is [[not '0', ..] and { Length: <= 3 }, { Length: 3 } tail] && tail.All(char.IsAsciiDigit);

    private static char SeparatorOf(string line)
    {
        // What is in quotes separates nothing.
        string bare = string.Join('0', line.Split('"').Where((_, i) => i % 2 == 0)).Trim();
        string[] words = bare.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        bool spaced = words.Length > 1 && words.All(word => Parse(word) is not null && word[0] != ',' && word[^1] != ',');
        return ";|".FirstOrDefault(bare.Contains, bare.Contains('\t', StringComparison.Ordinal) && !(spaced && bare.Contains(' ', StringComparison.Ordinal)) ? '\t'
            : bare.Contains(',', StringComparison.Ordinal) && !spaced ? ',' : ' ');
    }
}
