using System.CommandLine;

namespace Temblor.Cli.Commands;

/// <summary>What editors and shells need to complete job files and commands.</summary>
internal static class EditorCommands
{
    // Each script hands the line so far back to the command, and falls back on file names.
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _temblor() { mapfile -t COMPREPLY < <(temblor completion bash --line "${COMP_LINE:0:COMP_POINT}"); }
            complete -o default -F _temblor temblor
            """,
        ["zsh"] = """
            _temblor() { local found=(${(f)"$(temblor completion zsh --line "$LBUFFER")"}); (( $#found )) && compadd -a found || _files; }
            compdef _temblor temblor
            """,
        ["fish"] = """
            complete -c temblor -a '(temblor completion fish --line (commandline -cp))'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName temblor -ScriptBlock {
                param($word, $line, $at)
                temblor completion powershell --line "$line".PadRight($at).Substring(0, $at)
            }
            """,
    };

    public static Command Schema(Terminal terminal)
    {
        var command = new Command("schema", "Prints the JSON Schema of job files, for an editor.");
        command.SetAction(_ =>
        {
            using var text = new StreamReader(typeof(EditorCommands).Assembly.GetManifestResourceStream("job.schema.json")!);
            terminal.Out.Write(text.ReadToEnd());
        });
        return command;
    }

    public static Command Completion(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL") { Description = $"One of {Names.Either(Scripts.Keys)}.", HelpName = "SHELL" };
        var line = new Option<string>("--line") { Hidden = true };
        shell.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new Command("completion", "Prints a script that makes a shell complete commands and flags.") { shell, line };
        command.SetAction(parsed =>
        {
            foreach (string text in parsed.GetValue(line) is { } typed ? Words(terminal, typed) : [Scripts[parsed.GetRequiredValue(shell)]])
                terminal.Out.WriteLine(text);
        });
        return command;
    }

    // Flags are offered only once a dash is typed, which leaves room for file names.
    private static IEnumerable<string> Words(Terminal terminal, string line)
    {
        string typed = line.Split(' ', 2).ElementAtOrDefault(1) ?? "", word = typed.Split(' ')[^1];
        return App.Commands(terminal).Parse(typed, new() { ResponseFileTokenReplacer = null }).GetCompletions(typed.Length).Select(item => item.Label)
            .Where(label => label.StartsWith(word, StringComparison.Ordinal) && (word.Length > 0 || char.IsLetter(label[0])));
    }
}
