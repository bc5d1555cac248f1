using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Temblor.Cli;
using Temblor.Cli.Experiments;
using Temblor.Cli.Jobs;

namespace Temblor.Tests.Docs;

/// <summary>Holds the manual against the product: its samples run, and its references list what is really there.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly Workspace _folder = new();

    public static TheoryData<string> Pages => [.. Directory.GetFiles(Path.Combine(Benchmarks.Checkout.Root, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"), "README.md"];

    public void Dispose() => _folder.Dispose();

    /// <summary>In order: a TOML block that starts with its name is saved, Python and C# are run, and so is each line of temblor.</summary>
    [SkippableTheory]
    [MemberData(nameof(Pages))]
    public void A_page_s_samples_run_and_its_links_lead_somewhere(string page)
    {
        string text = Page(page);
        foreach (string[] link in Regex.Matches(text, @"\]\((?!https:)([^)]+)\)").Select(match => match.Groups[1].Value.Split('#')))
        {
            string target = link[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link[0]);
            Assert.True(Path.Exists(Path.Combine(Benchmarks.Checkout.Root, target)), target);
            if (link.Length > 1)
                Assert.Contains(link[1], Regex.Matches(Page(target), "^#+ (.*)", RegexOptions.Multiline).Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), "[^a-z0-9 -]", "").Replace(' ', '-')));
        }

        foreach ((string language, string body) in Regex.Matches(text, "```(\\w+)\n(.*?)```", RegexOptions.Singleline).Select(match => (match.Groups[1].Value, match.Groups[2].Value)))
        {
            if (language == "toml")
                Assert.NotEmpty(JobParser.Parse(File.ReadAllText(_folder.Write(body.StartsWith("# ", StringComparison.Ordinal) ? body[2..body.IndexOf('\n', StringComparison.Ordinal)] : "part.toml", body)), page).Table!);
            if (language == "python")
                _folder.Python(body);
            if (language == "csharp" && body.StartsWith("using ", StringComparison.Ordinal))
                RunProgram(body);
            foreach (string line in body.Split('\n').Where(line => language == "sh" && line.StartsWith("temblor ", StringComparison.Ordinal)))
            {
                Outcome outcome = _folder.Temblor([.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line.Split(" #")[0].Replace('\'', '"')).Skip(1)]);
                Assert.True(outcome.Status == 0 && !outcome.Error.Contains("warning", StringComparison.Ordinal), $"{line}\n{outcome.Error}");
            }
        }
    }

    [Fact]
    public void The_command_reference_has_every_command_and_flag_and_no_other()
    {
        string text = Page("docs/commands.md");
        IList<Command> commands = App.Commands(new(TextWriter.Null, TextWriter.Null, false, "", default)).Subcommands;
        Assert.Equal(commands.Select(command => command.Name).Order(), Words(text, @"^\| `temblor (\w+)"));
        Assert.Equal(commands.SelectMany(command => command.Options).Where(option => !option.Hidden).Select(option => option.Name).Distinct().Order(), Words(text, "(--[a-z][a-z-]+)"));
        Assert.Equal(Experiment.All.Select(experiment => experiment.Name).Order(), Words(Page("docs/papers.md"), @"^\| `([a-z0-9-]+)`"));
    }

    // A list of choices in the first column would push every description off the screen.
    [Fact]
    public void Help_keeps_its_first_column_narrow()
    {
        IList<Command> commands = App.Commands(new(TextWriter.Null, TextWriter.Null, false, "", default)).Subcommands;
        foreach (string[] words in commands.Select(command => (string[])[command.Name]).Prepend([]))
        {
            MatchCollection columns = Regex.Matches(_folder.Temblor([.. words, "--help"]).Out, @"^  \S.*?  +(?=\S)", RegexOptions.Multiline);
            Assert.InRange(columns.Max(column => column.Length), 1, 40);
        }
    }

    [Fact]
    public void The_schema_and_the_job_reference_have_every_key_that_is_read_and_the_schema_no_other()
    {
        string[] probes =
        [
            "[model]\nvp = { top = 1, gradient = 1 }\nvs = { file = 'none' }\nlayers = [{}]\nbodies = [{}]\n[source]\ntype = 'force'\nwavelet = { type = 'gabor' }\nline = {}\n[receivers]\ngrid = {}",
            "[source]\ntype = 'moment'\nmoment = {}\nwavelet = { type = 'ormsby' }",
            "[source]\nwavelet = { file = 'none' }",
        ];
        string[] read = [.. probes.SelectMany(probe =>
        {
            var root = new JobTable(JobParser.Parse(probe, "probe"), "", []);
            SimulationReader.Read(root, new("probe"), out _);
            SimulationReader.ReadInversion(root.Section("inversion"));
            return root.Asked;
        }).Select(key => key.Replace("[0]", "")).Distinct()];
        JsonElement schema = JsonElement.Parse(_folder.Temblor("schema").Out);
        string[] described = [.. Keys(schema, "")];
        Assert.Empty(read.Except(described));
        Assert.Empty(described.Select(Last).Except(read.Select(Last)));
        string reference = Page("docs/jobs.md");
        Assert.All(read.Select(Last).Distinct().Where(key => !Regex.IsMatch(key, "^c[1-6][1-6]$")), key => Assert.Matches($"`[^`\n]*\\b{key}\\b[^`\n]*`", reference));
        Assert.Equal(SchemeFamily.All.Select(family => family.Name).Prepend("auto"), Choices(schema.GetProperty("properties").GetProperty("solver").GetProperty("properties").GetProperty("scheme")));
        Assert.Equal(Enum.GetValues<BoundaryType>().Select(type => type.Spelling()), Choices(schema.GetProperty("$defs").GetProperty("side")));

        static string Last(string key) => key.Split('.')[^1];
        static IEnumerable<string> Choices(JsonElement node) => node.GetProperty("enum").EnumerateArray().Select(choice => choice.GetString()!);
        IEnumerable<string> Keys(JsonElement node, string prefix) =>
            node.TryGetProperty("$ref", out JsonElement name) ? Keys(schema.GetProperty("$defs").GetProperty(name.GetString()!.Split('/')[^1]), prefix)
            : node.TryGetProperty("properties", out JsonElement members) ? members.EnumerateObject().SelectMany(member => Keys(member.Value, $"{prefix}{member.Name}.").Prepend(prefix + member.Name))
            : node.TryGetProperty("items", out JsonElement item) ? Keys(item, prefix) : [];
    }

    [Theory]
    [InlineData("temblor re", "reproduce")]
    [InlineData("temblor run job.toml --ver", "--verify")]
    [InlineData("temblor init sa", "salt-dome")]
    [InlineData("temblor plot a.npy --style w", "wiggle")]
    [InlineData("temblor run ", "")]
    public void A_shell_is_told_what_can_follow(string line, string expected) => Assert.Equal(expected, _folder.Temblor("completion", "bash", "--line", line).Out.Trim());

    private static string Page(string name) => File.ReadAllText(Path.Combine(Benchmarks.Checkout.Root, name));

    private static IEnumerable<string> Words(string text, string pattern) => Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value).Distinct().Order();

    // Under a name of its own, a sample sees only what is public.
    private static void RunProgram(string source)
    {
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Sample",
            [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText("global using System; global using System.Linq;")],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Where(path => Path.GetFileName(path) is "Temblor.dll" or ['S', 'y', 's', ..]).Select(path => MetadataReference.CreateFromFile(path)));
        using MemoryStream image = new();
        Assert.DoesNotContain(compilation.Emit(image).Diagnostics, diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
    }
}
