namespace Temblor.Cli;

/// <summary>The user's input is refused. Each line is ready to print, with its file, place and remedy.</summary>
internal sealed class RefusalException(params IReadOnlyList<string> lines) : Exception(string.Join('\n', lines))
{
    public IReadOnlyList<string> Lines => lines;

    /// <summary>Oddities that may explain them.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
