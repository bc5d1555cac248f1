using System.CommandLine;

namespace Temblor.Cli.Commands;

/// <summary>The arguments of every command that writes a folder of results, and can carry on in it.</summary>
internal sealed class FolderArguments
{
    private readonly Option<string> _out;
    private readonly Option<bool> _fresh = new("--fresh") { Description = "Drops an unfinished run in that folder, and starts again." };
    private readonly string _ending;

    public FolderArguments(Command command, string ending)
    {
        (_ending, _out) = (ending, new("--out") { Description = $"The folder for the results. Default: the job's name, ending in {ending}.", HelpName = "DIR" });
        command.Add(_out);
        command.Add(_fresh);
    }

    public string Path(ParseResult parsed, string job, Terminal terminal) =>
        terminal.Resolve(parsed.GetValue(_out) ?? System.IO.Path.GetFileNameWithoutExtension(job) + _ending);

    public bool Fresh(ParseResult parsed) => parsed.GetValue(_fresh);
}
