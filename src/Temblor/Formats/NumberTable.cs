using System.Globalization;
using nietras.SeparatedValues;

namespace Temblor.Formats;

/// <summary>Columns of numbers from CSV or plain text, under an optional header and title.</summary>
internal sealed class NumberTable
{
    private readonly string _path;
    private readonly List<(int Line, string[] Cells)> _rows;
    private readonly bool _decimalComma;

    public NumberTable(string path)
    {
        _path = path;
        List<(int Number, string Text)> lines = [.. TextFile.Read(path).Split('\n').Select((text, i) => (i + 1, text))
            .Where(line => !line.text.TrimStart().StartsWith('#') && line.text.Any(char.IsLetterOrDigit))];

        // The last line is data for certain, so it decides what separates the cells.
        string last = lines.Count > 0 ? lines[^1].Text.Trim(' ') : "";
        bool spaced = last.Contains(' ', StringComparison.Ordinal) && last.Split(' ', StringSplitOptions.RemoveEmptyEntries).All(word => char.IsDigit(word[^1]) && word[0] != ',');
        char separator = ";\t|".FirstOrDefault(last.Contains, last.Contains(',', StringComparison.Ordinal) && !spaced ? ',' : ' ');
        _rows = [.. lines.Select(line => (line.Number, Split(line.Text, separator)))];
        _decimalComma = separator != ',';

        int first = _rows.FindIndex(row => row.Cells.Any(cell => Parse(cell) is not null) && (row.Cells.All(cell => cell.Length == 0 || Parse(cell) is not null) || Shape(row) == Shape(_rows[^1])));
        if (first < 0)
            throw new FileProblemException(path, "There are no rows of numbers in this file.");
        Width = Array.FindLastIndex(_rows[first].Cells, cell => cell.Length > 0) + 1;
        Header = first > 0 ? [.. _rows[first - 1].Cells.Select(cell => string.Concat(cell.TakeWhile(letter => letter is not ('(' or '['))).Trim().ToLowerInvariant())] : [];

        // A row of data with a slip in it must not pass for a title.
        foreach ((int line, string[] cells) in _rows.Take(first).Where(row => row.Cells.Length == _rows[first].Cells.Length && row.Cells.All(cell => cell.Length > 0 && char.IsDigit(cell.TrimStart('-', '+', '.').FirstOrDefault()))))
            throw new FileProblemException(path, $"Line {line}: \"{cells.First(cell => Parse(cell) is null)}\" is not a number. Correct it.");
        _rows.RemoveRange(0, first);

        string Shape((int, string[] Cells) row) => string.Concat(row.Cells.Select(cell => Parse(cell) is null ? 't' : 'n'));
    }

    /// <summary>The line above the first numbers, in lower case and without units in brackets.</summary>
    public string[] Header { get; }

    public int Width { get; }

    /// <summary>The column with one of these names, or -1.</summary>
    public int Find(params string[] names) => Array.FindIndex(Header, names.Contains);

    public double[] Column(int index)
    {
        double[] values = [.. _rows.Select(row => index >= row.Cells.Length || row.Cells[index].Length == 0
            ? throw new FileProblemException(_path, $"Line {row.Line}: column {index + 1} is empty. Fill it in, or remove the line.")
            : Parse(row.Cells[index]) ?? throw new FileProblemException(_path, $"Line {row.Line}: \"{row.Cells[index]}\" is not a number. Correct it."))];
        foreach ((int line, _) in _rows.Where(row => row.Cells.Skip(Header.Length > 1 && Find("x", "z", "depth", "t", "time") >= 0 ? Header.Length : Math.Max(Width, Header.Length)).Any(cell => cell.Length > 0)))
            throw new FileProblemException(_path, $"Line {line} has more columns than the first line. With decimal commas, separate the columns by semicolons.");

        // 1,250 is a decimal to some and a thousand to others; other values in the column may settle it.
        string[] marked = [.. _rows.Select(row => row.Cells[index]).Where(cell => cell.Contains(',', StringComparison.Ordinal))];
        if (marked.Length > 0 && marked.All(cell => cell.Split(',') is [{ } whole, { Length: 3 }] && whole.TrimStart('-') is [not '0', ..] and { Length: <= 3 }))
            throw new FileProblemException(_path, $"The comma in \"{marked[0]}\" may mark decimals or thousands. Write the column with a decimal point and no grouping.");
        if (marked.Length > 0 && _rows.Find(row => row.Cells[index].Contains('.', StringComparison.Ordinal)) is { Cells: not null } mixed)
            throw new FileProblemException(_path, $"Line {mixed.Line}: column {index + 1} mixes points and commas. Write it with a decimal point and no grouping.");
        return values;
    }

    private static string[] Split(string line, char separator)
    {
        if (separator == ' ')
            return [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];
        if (!line.Contains('"', StringComparison.Ordinal))
            return line.Split(separator, StringSplitOptions.TrimEntries);
        using SepReader reader = Sep.New(separator).Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All }).FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    private double? Parse(string cell)
    {
        cell = cell.Replace('\u2212', '-').Replace('D', 'e').Replace('d', 'e');
        return double.TryParse(_decimalComma ? cell.Replace(',', '.') : cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }
}
