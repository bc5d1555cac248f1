using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using Temblor.Cli.Commands;

namespace Temblor.Cli;

/// <summary>Parses the command line, and turns every way that a command can end into an exit status.</summary>
internal static class App
{
    public const int Done = 0, Failed = 1, Refused = 2, Interrupted = 130;

    public static string Version => typeof(Simulation).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Every command; or just <c>run</c> if that is named, since making them all takes a noticeable part of a small job's time.</summary>
    public static Command Commands(Terminal terminal, string? only = null)
    {
        Command root = new("temblor", "Seismic wave modelling, to the accuracy that you ask for.") { RunCommand.Create(terminal) };
        Func<Terminal, Command>[] others = only == "run" ? [] :
        [
            PlanCommand.Create, InitCommand.Create, InfoCommand.Create, ConvertCommand.Create, PlotCommand.Create, CompareCommand.Create,
            ImagingCommands.Migrate, ImagingCommands.Gradient, ImagingCommands.Invert, AnalyzeCommand.Create, ReproduceCommand.Create, EditorCommands.Schema, EditorCommands.Completion,
        ];
        foreach (Func<Terminal, Command> create in others)
            root.Add(create(terminal));
        root.Add(new System.CommandLine.Help.HelpOption());
        root.Add(new VersionOption());
        return root;
    }

    public static int Run(string[] arguments, Terminal terminal)
    {
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        ParseResult parsed = Commands(terminal, arguments.FirstOrDefault()).Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        try
        {
            terminal.Together(() =>
            {
                if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
                    throw new RefusalException([.. parsed.Errors.Select(error => $"{error.Message} See 'temblor {Subcommand(parsed.CommandResult)}--help'.")]);
            });
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error)
        {
            terminal.Warn((error as RefusalException)?.Warnings ?? []);
            foreach (string line in Causes(error))
                terminal.Failures.WriteLine(error is OperationCanceledException ? line : $"error: {line}");
            return StatusOf(error);
        }
    }

    public static int StatusOf(Exception error) => error switch
    {
        RefusalException or FileProblemException or InvalidInputException => Refused,
        OperationCanceledException => Interrupted,
        PeerFailedException peer => peer.Status,
        _ => Failed,
    };

    private static IEnumerable<string> Causes(Exception error) => error switch
    {
        RefusalException refusal => refusal.Lines,
        FileProblemException or InvalidInputException => error.Message.Split(Environment.NewLine),
        OperationCanceledException => ["Interrupted."],
        PeerFailedException => [],
        OutOfMemoryException => ["The machine ran out of memory. Close other programs, or use --max-memory."],
        DivergenceException or IOException or UnauthorizedAccessException => [error.Message],
        _ => [$"This is a fault in Temblor; please report it with the job file. {error}"],
    };

    private static string Subcommand(CommandResult result) => result.Parent is null ? "" : $"{result.Command.Name} ";
}
