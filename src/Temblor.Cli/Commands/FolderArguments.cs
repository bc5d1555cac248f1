using System.CommandLine;

namespace Temblor.Cli.Commands;

/// <summary>The arguments of every command that writes a folder of results, and can carry on in it.</summary>
internal sealed class FolderArguments
{
    private readonly Option<string> _out;
    private readonly Option<bool> _fresh = new("--fresh") { Description = "Drops an unfinished run in that folder, and starts again." };
    private readonly Option<double?> _checkpoint = new("--checkpoint") { Description = "How often work under way is saved. Default: about every minute.", HelpName = "SECONDS" };
    private readonly string _ending;

    public FolderArguments(Command command, string ending)
    {
        (_ending, _out) = (ending, new("--out") { Description = $"The folder for the results. Default: the job's name, ending in {ending}.", HelpName = "DIR" });
        command.Add(_out);
        command.Add(_fresh);
        command.Add(_checkpoint);
    }

    public string Path(ParseResult parsed, string job, Terminal terminal) =>
        terminal.Resolve(parsed.GetValue(_out) ?? System.IO.Path.GetFileNameWithoutExtension(job) + _ending);

    public double? CheckpointSeconds(ParseResult parsed, Terminal terminal)
    {
        terminal.Together(() => _ = parsed.GetValue(_checkpoint) is null or >= 0 ? 0 : throw new RefusalException("--checkpoint: Give a number of seconds, such as 600."));
        return parsed.GetValue(_checkpoint);
    }

    public bool Fresh(ParseResult parsed) => parsed.GetValue(_fresh);
}
