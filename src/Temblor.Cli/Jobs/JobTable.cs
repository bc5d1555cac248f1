namespace Temblor.Cli.Jobs;

/// <summary>
/// Typed access to one table of a job. A wrong value is noted and read as absent, so that reading goes on and all
/// mistakes are reported together. Keys that nobody asked for are mistakes too.
/// </summary>
internal sealed class JobTable(JobValue source, string path, List<Problem> problems)
{
    private readonly HashSet<string> _asked = [];
    private readonly List<JobTable> _children = [];

    private JobValue? Root { get; init; }

    private OrderedDictionary<string, JobValue> Values => source.Table!;

    /// <summary>Every key that was looked for, here and in the tables below.</summary>
    public IEnumerable<string> Asked => _asked.Select(KeyOf).Concat(_children.SelectMany(child => child.Asked));

    public string KeyOf(string key) => path.Length == 0 ? key : key.Length == 0 ? path : $"{path}.{key}";

    public bool Has(string key) => Raw(key) is not null;

    /// <summary>Whether the job has a key of one of its top tables, such as <c>model.origin</c>.</summary>
    public bool JobHas(string key) => (Root ?? source).Nearest(key.Split('.')[0]).Table?.ContainsKey(key.Split('.')[1]) == true;

    public JobValue? Raw(string key)
    {
        _asked.Add(key);
        return Values.GetValueOrDefault(key);
    }

    public void Complain(string key, string message) => problems.Add(new(KeyOf(key), message));

    /// <summary>Notes a missing key. Returns this table, to read the key from.</summary>
    public JobTable Need(string key, string example)
    {
        if (!Has(key))
            Complain(key, $"This key is missing. Add it, as in {key} = {example}.");
        return this;
    }

    /// <summary>Writes a default into the job, so that the stored job says all that was used. Returns this table.</summary>
    public JobTable Default(string key, object value)
    {
        Values.TryAdd(key, new(value is string[] words ? words.Select(word => new JobValue(word, source.Place)).ToList() : value, source.Place) { IsDefault = true });
        return this;
    }

    public double? Number(string key) => Read<double?>(key, "a number, without quotes or a unit", value => AsNumber(value));

    public int? Integer(string key) => Read<int?>(key, "a whole number", value => AsInteger(value));

    public bool? Flag(string key) => Read(key, "true or false", value => value.Content as bool?);

    public string? Text(string key) => Read(key, "text in double quotes", value => value.Content as string);

    /// <summary>A list of numbers; one alone may be given without brackets.</summary>
    public double[]? Numbers(string key, bool infinite = false) => Read(key, "a list of numbers, such as [100, 20]", value => AsNumbers(value, infinite));

    public int[]? Counts(string key) => Read(key, "a list of one to three positive whole numbers", value =>
        (value.Items ?? [value]) is { Count: >= 1 and <= 3 } items && items.All(item => AsInteger(item) > 0) ? items.Select(item => AsInteger(item)!.Value).ToArray() : null);

    public Position? Position(string key) => Read(key, "a position: [z], [x, z] or [x, y, z]", AsPosition);

    public Position[]? Positions(string key) => Read(key, "a list of positions, each in brackets of its own, such as [[100, 20], [200, 20]]", value =>
        value.Items is { } items && items.All(item => item.Items is not null && AsPosition(item) is not null) ? items.Select(item => AsPosition(item)!.Value).ToArray() : null);

    /// <summary>One of some words, in any letter case.</summary>
    public string? Word(string key, IReadOnlyList<string> choices) => Text(key) is { } text ? Match(key, text, choices) : null;

    public string[]? Words(string key, IReadOnlyList<string> choices)
    {
        string[]? given = Read(key, $"a list of words, such as [\"{choices[0]}\"]", value =>
            (value.Items ?? [value]) is var items && items.All(item => item.Content is string) ? items.Select(item => (string)item.Content!).ToArray() : null);
        return given?.Select(text => Match(key, text, choices)).OfType<string>().ToArray();
    }

    public T? Choice<T>(string key)
        where T : struct, Enum => Has(key) && Word(key, Spellings<T>()) is { } word ? Member<T>(word) : null;

    public T[]? Choices<T>(string key)
        where T : struct, Enum => Has(key) ? Words(key, Spellings<T>())?.Select(Member<T>).ToArray() : null;

    public JobTable? Table(string key) => Read(key, $"a table, such as {key} = {{ ... }} or [{KeyOf(key)}]", value => value.Table is null ? null : Child(value, KeyOf(key)));

    /// <summary>A table that is made, empty, if it is absent.</summary>
    public JobTable Section(string key)
    {
        Values.TryAdd(key, JobValue.NewTable(source.Place));
        return Table(key) ?? new JobTable(JobValue.NewTable(source.Place), KeyOf(key), []);
    }

    public JobTable[] Tables(string key) => Read(key, $"a list of tables, each headed [[{KeyOf(key)}]]", value =>
        value.Items is { } items && items.All(item => item.Table is not null) ? items.Select((item, i) => Child(item, $"{KeyOf(key)}[{i}]")).ToArray() : null) ?? [];

    /// <summary>Reads a file that a key names, and turns a fault in it into a mistake at that key.</summary>
    public T? FromFile<T>(string key, JobFiles files, Func<string, T> read)
        where T : class
    {
        try
        {
            return Text(key) is { } name ? read(files.Resolve(KeyOf(key), name)) : null;
        }
        catch (FileProblemException problem)
        {
            Complain(key, problem.Message);
            return null;
        }
    }

    /// <summary>Stops this table's remaining keys from being reported, when an earlier mistake leaves their meaning open.</summary>
    public void Abandon() => _asked.UnionWith(Values.Keys);

    public void ComplainOfUnknownKeys()
    {
        foreach (string key in Values.Keys.Where(key => !_asked.Contains(key)))
        {
            Complain(key, Closest(key, _asked) is { } near
                ? $"There is no such key. Did you mean {near}?"
                : $"There is no such key, or it has no effect in this job. Remove it; here you can use {Names.Either(_asked)}.");
        }

        _children.ForEach(child => child.ComplainOfUnknownKeys());
    }

    private static string[] Spellings<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => value.Spelling())];

    private static T Member<T>(string word)
        where T : struct, Enum => Enum.Parse<T>(word.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    private static double? AsNumber(JobValue value) => value.Content is double number && double.IsFinite(number) ? number : null;

    private static int? AsInteger(JobValue value) => AsNumber(value) is { } number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (int)number : null;

    private static double[]? AsNumbers(JobValue value, bool infinite = false) =>
        (value.Items ?? [value]) is var items && items.All(item => AsNumber(item) is not null || (infinite && item.Content is double.PositiveInfinity)) ? [.. items.Select(item => (double)item.Content!)] : null;

    private static Position? AsPosition(JobValue value) => AsNumbers(value) is { Length: >= 1 and <= 3 } numbers ? new Position(Vec3.Of(numbers), numbers.Length) : null;

    // By edit distance, and only if it is near enough to be a slip.
    private static string? Closest(string word, IEnumerable<string> choices)
    {
        word = word.ToLowerInvariant();
        return choices.Select(choice => (choice, distance: Distance(choice)))
            .Where(entry => entry.distance <= Math.Max(1, (entry.choice.Length + 2) / 3)).OrderBy(entry => entry.distance).Select(entry => entry.choice).FirstOrDefault();

        int Distance(string choice)
        {
            int[] row = [.. Enumerable.Range(0, choice.Length + 1)];
            foreach (char letter in word)
            {
                for (int j = 1, diagonal = row[0]++; j < row.Length; j++)
                    (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == choice[j - 1] ? 0 : 1)));
            }

            return row[^1];
        }
    }

    private string? Match(string key, string text, IReadOnlyList<string> choices)
    {
        string? match = choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        if (match is null)
            Complain(key, $"\"{text}\" is not known.{(Closest(text, choices) is { } near ? $" Did you mean \"{near}\"?" : "")} Use {Names.Either(choices)}.");
        return match;
    }

    private T? Read<T>(string key, string expected, Func<JobValue, T?> convert)
    {
        if (Raw(key) is not { } value)
            return default;
        T? result = convert(value);
        if (result is null)
            Complain(key, $"This must be {expected}.");
        return result;
    }

    private JobTable Child(JobValue value, string childPath)
    {
        _children.Add(new JobTable(value, childPath, problems) { Root = Root ?? source });
        return _children[^1];
    }
}
