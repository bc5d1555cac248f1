namespace Temblor.Formats;

/// <summary>Rows of numbers from CSV or plain text, under an optional header and title. Only the numbers are kept.</summary>
internal sealed class NumberTable
{
    // A spreadsheet writes these in place of a number. They are not comments.
    private static readonly string[] SheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

    private readonly string _path;
    private readonly List<double> _values = [];
    private readonly List<int> _starts = [0], _lines = [];
    private readonly HashSet<int> _numeric = [];
    private readonly Dictionary<int, string> _faults = [];
    private readonly Dictionary<char, (string Cell, int Line, bool IsDoubtful)> _marks = [];
    private readonly (string Name, string Unit)[] _header = [];

    public NumberTable(string path, long start = 0)
    {
        _path = path;
        IEnumerable<(int Number, string Text)> lines = TextFile.Lines(path, start).Select((text, i) => (i + 1, text)).Where(line => line.text.Any(char.IsLetterOrDigit));

        // The end of the file is data for certain, so it decides what separates the cells and what a row looks like.
        string[] last = [.. lines.Select(line => line.Text).Where(text => !IsComment(text) && text.Any(char.IsAsciiDigit)).TakeLast(5)];
        var syntax = new CellSyntax(last);
        string pattern = last.Length > 0 ? Pattern(syntax.Split(last[^1])) : "";
        string? above = null;
        foreach ((int number, string text) in lines)
        {
            string[] cells = syntax.Split(text);
            if (RowCount == 0 && (IsComment(text) || !StartsData(cells, number)))
                above = IsComment(text) && above is not null && !IsComment(above) ? above : text;
            else if (!IsComment(text))
                AddRow(cells, number);
        }

        if (RowCount == 0)
            throw new FileProblemException(path, "There are no rows of numbers in this file.");
        if (above is not null)
            _header = Headings(syntax.Separator == ' ' ? syntax.Split(above.TrimStart('#', '%', ' ').Replace(" (", "(", StringComparison.Ordinal).Replace(" [", "[", StringComparison.Ordinal)) : syntax.Split(above.TrimStart('#', '%')));
        HasHeadings = above is not null && !IsComment(above) && syntax.Separator != ' ' && Width > 1 && _header.Count(heading => heading.Name.Length > 0) == Width;
        CheckMarks(syntax.Separator);

        bool StartsData(string[] cells, int number)
        {
            string[] numeric = [.. pattern.Index().Where(entry => entry.Item == 'n').Select(entry => cells.ElementAtOrDefault(entry.Index) ?? "")];
            if (Pattern(cells) is var own && own.Contains('n', StringComparison.Ordinal) && (!own.Contains('t', StringComparison.Ordinal) || numeric.All(cell => CellSyntax.Parse(cell) is not null)))
                return true;

            // A row of data with a slip in it must not pass for a title.
            bool nearly = numeric.All(cell => IsMissing(cell) || StartsAsNumber(cell));
            bool partly = numeric.Any(cell => CellSyntax.Parse(cell) is not null), aligned = own.Length == pattern.Length && (syntax.Separator != ' ' || above is not null);
            if ((partly ? nearly || aligned : nearly && !numeric.Contains("")) && numeric.FirstOrDefault(cell => CellSyntax.Parse(cell) is null) is { } slip)
                throw new FileProblemException(path, $"Line {number}: {FileProblemException.Quote(slip)} is not a number. Correct it.");
            return false;
        }
    }

    public int RowCount => _lines.Count;

    /// <summary>The number of cells in the first row.</summary>
    public int Width => WidthOf(0);

    /// <summary>Whether the line above the numbers has a word for each column.</summary>
    public bool HasHeadings { get; }

    /// <summary>The columns of numbers, and not of names or remarks. One with slips or gaps counts, so that no other is read in its place.</summary>
    public int[] NumericBeside(params int[] taken) => [.. Enumerable.Range(0, Math.Max(Width, _header.Length)).Where(_numeric.Contains).Except(taken)];

    public int WidthOf(int row) => _starts[row + 1] - _starts[row];

    public int LineOf(int row) => _lines[row];

    /// <summary>The column with one of these names, in any letter case, or -1.</summary>
    public int Find(params string[] names)
    {
        int first = Array.FindIndex(_header, heading => names.Contains(heading.Name));
        return first == Array.FindLastIndex(_header, heading => names.Contains(heading.Name))
            ? first
            : throw new FileProblemException(_path, $"Two columns could be {names[0]}. Rename or remove one.");
    }

    /// <summary>A column, in SI units if its heading gives one of those that <paramref name="units"/> knows.</summary>
    public double[] Column(int index, Func<string, double?>? units = null)
    {
        string unit = units is null || index >= _header.Length ? "" : _header[index].Unit;
        double scale = unit.Length == 0 ? 1 : units!(unit) ?? throw new FileProblemException(_path, $"The unit {FileProblemException.Quote(unit)} of column {index + 1} is not known. Use SI units.");
        int widest = Find("x") >= 0 || Find("z") >= 0 || Find("depth") >= 0 || Find("time") >= 0 || Find("t") >= 0 ? _header.Length : Math.Max(Width, _header.Length);
        for (int row = 0; row < RowCount; row++)
        {
            if (WidthOf(row) > widest)
                throw new FileProblemException(_path, $"Line {_lines[row]} has more columns than the first line. With decimal commas, separate the columns by semicolons.");
            if (WidthOf(row) <= index)
                throw new FileProblemException(_path, _faults.GetValueOrDefault(index) ?? $"Line {_lines[row]}: column {index + 1} is empty. Fill it in, or remove the line.");
        }

        return _faults.TryGetValue(index, out string? fault) ? throw new FileProblemException(_path, fault) : Spans.Tabulate(RowCount, row => scale * _values[_starts[row] + index]);
    }

    /// <summary>Every cell, row after row.</summary>
    public List<double> All() => _faults.Count > 0 ? throw new FileProblemException(_path, _faults.First().Value) : _values;

    private static bool IsComment(string line) => line.TrimStart() is ['#' or '%', ..] text
        && !SheetErrors.Any(error => text.StartsWith(error, StringComparison.Ordinal));

    private static bool IsMissing(string cell) => cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "NULL" or "INF" or "-" || SheetErrors.Contains(cell);

    private static bool StartsAsNumber(string cell) => char.IsDigit(cell.TrimStart('-', '+', '.', '\'', '(').FirstOrDefault());

    private static string Pattern(string[] cells) => string.Concat(cells.Select(cell => cell.Length == 0 ? ' ' : CellSyntax.Parse(cell) is null ? 't' : 'n')).TrimEnd();

    // "Depth (km)", "depth [km]", "depth_km" and "depth/km" all give a name and a unit.
    private static (string, string)[] Headings(string[] cells) => [.. cells.Select(cell => cell.Trim().ToLowerInvariant()).Select(cell =>
        cell.IndexOfAny(['(', '[']) is > 0 and var open ? (cell[..open].Trim(), cell[(open + 1)..].Trim(')', ']', ' '))
        : cell.LastIndexOfAny(['_', ' ', '/']) is > 0 and var cut && (Units.Metres(cell[(cut + 1)..]) ?? Units.Seconds(cell[(cut + 1)..])) is not null ? (cell[..cut].Trim(), cell[(cut + 1)..])
        : (cell, ""))];

    private void AddRow(string[] cells, int line)
    {
        for (int i = 0, width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1; i < width; i++)
        {
            double? value = CellSyntax.Parse(cells[i]);
            if (value is null && cells[i].ToUpperInvariant().TrimEnd(':') is "TOTAL" or "SUM" or "MEAN" or "AVERAGE")
                throw new FileProblemException(_path, $"Line {line} is a summary of the others. Remove it.");
            _values.Add(value ?? double.NaN);
            if (value is not null || StartsAsNumber(cells[i]))
                _numeric.Add(i);
            if (value is null && !_faults.ContainsKey(i))
            {
                _faults[i] = cells[i].Length == 0 ? $"Line {line}: column {i + 1} is empty. Fill it in, or remove the line."
                    : $"Line {line}: {FileProblemException.Quote(cells[i])} in column {i + 1} is not a number. Write it with no unit and no grouping of thousands.";
            }

            if (value is not null && cells[i].IndexOfAny([',', '.']) is >= 0 and var at && cells[i][at] is var mark && (!_marks.TryGetValue(mark, out var known) || known.IsDoubtful))
                _marks[mark] = (cells[i], line, CellSyntax.MayGroup(cells[i], mark));
        }

        _starts.Add(_values.Count);
        _lines.Add(line);
    }

    // 1,250 is a decimal to some and a thousand to others; other values in the file may settle it.
    private void CheckMarks(char separator)
    {
        if (_marks.Count == 2)
            throw new FileProblemException(_path, $"Line {_marks[','].Line} has \"{_marks[','].Cell}\" and line {_marks['.'].Line} has \"{_marks['.'].Cell}\". Write every number with a decimal point and no grouping.");
        foreach ((char mark, (string cell, int line, _)) in _marks.Where(entry => entry.Value.IsDoubtful && (entry.Key == ',' || separator == ';')))
            throw new FileProblemException(_path, $"Line {line}: the '{mark}' in \"{cell}\" may mark decimals or thousands. Separate the columns by commas, and write numbers with a decimal point and no grouping.");
    }
}
