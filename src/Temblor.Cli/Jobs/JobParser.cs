using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Temblor.Cli.Jobs;

/// <summary>Turns TOML text, and <c>--set</c> overrides, into values that remember their lines.</summary>
internal static class JobParser
{
    public static JobValue Parse(string text, string path)
    {
        DocumentSyntax document = Syntax(text, path);
        if (document.HasErrors)
        {
            // Later errors mostly follow from the first.
            DiagnosticMessage error = document.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error);
            throw new RefusalException($"{path}:{error.Span.Start.Line + 1}: This is not valid TOML at column {error.Span.Start.Column + 1}: {error.Message.TrimEnd('.')}. "
                + "Text needs straight double quotes, numbers take no units, and each key appears once.");
        }

        string Place(SyntaxNode node) => $"{path}:{node.Span.Start.Line + 1}";
        var root = JobValue.NewTable(path);
        Fill(root, document.KeyValues, Place);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] names = Names(table.Name!);
            string place = Place(table.Name!);
            if (table is TableArraySyntax)
            {
                OrderedDictionary<string, JobValue> parent = Descend(root, names[..^1], place).Table!;
                parent.TryAdd(names[^1], new(new List<JobValue>(), place));
                parent[names[^1]].Items?.Add(JobValue.NewTable(place));
            }

            Fill(Descend(root, names, place), table.Items, Place);
        }

        return root;
    }

    /// <summary>Applies <c>table.key=VALUE</c>. A value that is not TOML is taken as text, since shells eat quotes.</summary>
    public static void Override(JobValue root, string setting)
    {
        string place = $"--set {setting}";
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } text] || key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries) is not [_, ..] names)
            throw new RefusalException($"{place}: Write it as table.key=VALUE, such as solver.accuracy=0.005.");
        Descend(root, names[..^1], place).Table![names[^1]] = Loosely(text);

        JobValue Loosely(string value) => Syntax($"value = {value}", place) is { HasErrors: false } document
            ? Convert(document.KeyValues.First().Value!, _ => place)
            : new(value is ['[', .. var inner, ']'] ? inner.Split(',', StringSplitOptions.TrimEntries).Select(item => new JobValue(item, place)).ToList() : value, place);
    }

    private static DocumentSyntax Syntax(string text, string place)
    {
        try
        {
            return SyntaxParser.Parse(text, place, validate: true);
        }
        catch (TomlException error)
        {
            throw new RefusalException($"{place}: This is not valid TOML: {error.Message.Split(" Change ")[0]} Check that each bracket is closed.");
        }
    }

    private static void Fill(JobValue table, IEnumerable<KeyValueSyntax> pairs, Func<SyntaxNode, string> place)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] names = Names(pair.Key!);
            if (!Descend(table, names[..^1], place(pair.Key!)).Table!.TryAdd(names[^1], Convert(pair.Value!, place) with { Place = place(pair.Key!) }))
                throw new RefusalException($"{place(pair.Key!)}: {string.Join('.', names)}: This key is given twice. Remove one.");
        }
    }

    private static JobValue Convert(ValueSyntax value, Func<SyntaxNode, string> place)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = JobValue.NewTable(place(value));
            Fill(table, inline.Items.Select(item => item.KeyValue!), place);
            return table;
        }

        return new(
            value switch
            {
                IntegerValueSyntax integer => (double)integer.Value,
                FloatValueSyntax real => real.Value,
                BooleanValueSyntax flag => flag.Value,
                StringValueSyntax text => text.Value,
                ArraySyntax array => array.Items.Select(item => Convert(item.Value!, place)).ToList(),
                _ => null,
            },
            place(value));
    }

    // Through tables, which are made as needed. A list of tables stands for its last one, unless a number follows.
    private static JobValue Descend(JobValue table, string[] names, string place)
    {
        if (names.Length > Limits.Nesting)
            throw new RefusalException($"{place}: A key may have at most {Limits.Nesting} parts. No key of a job has more than four.");
        for (int i = 0; i < names.Length; i++)
        {
            table.Table!.TryAdd(names[i], JobValue.NewTable(place));
            table = table.Table[names[i]];
            if (table.Items is [_, ..] items && i + 1 < names.Length && int.TryParse(names[i + 1], out int index))
                (table, i) = (items.ElementAtOrDefault(index) ?? throw new RefusalException($"{place}: {names[i]} has {items.Count} entries, counted from 0."), i + 1);
            else if (table.Items is [.., var last])
                table = last;
            if (table.Table is null)
                throw new RefusalException($"{place}: {string.Join('.', names[..(i + 1)])}: This already has a plain value, so it cannot have keys. Replace it whole.");
        }

        return table;
    }

    private static string[] Names(KeySyntax key) => [Name(key.Key!), .. key.DotKeys.Select(part => Name(part.Key!))];

    private static string Name(BareKeyOrStringValueSyntax key) => key is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)key).Value!;
}
