namespace Temblor.Cli;

/// <summary>All that a command has of the outside, so that tests can run it in their own process.</summary>
/// <param name="Out">For results that a script may read.</param>
/// <param name="Error">For messages and progress.</param>
/// <param name="IsInteractive">Whether a person is watching <paramref name="Error"/>.</param>
/// <param name="Folder">Where relative paths start.</param>
/// <param name="Interrupt">Set by Ctrl-C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, string Folder, CancellationToken Interrupt)
{
    /// <summary>The processes that run this command together.</summary>
    public Ranks Ranks { get; init; } = Ranks.Alone;

    /// <summary>What this process may use of its machine, unless the user says otherwise.</summary>
    public RunOptions Share { get; init; } = new();

    /// <summary>For the cause of a failure, which every rank may give even though only the lead gives other messages.</summary>
    public TextWriter Failures { get; init; } = Error;

    /// <summary>Does something that needs no other rank, and ends on all of them if it fails on any.</summary>
    public void Together(Action work) => Ranks.Together(work, error => App.StatusOf(error));

    /// <summary>Has the lead do something while the other ranks wait.</summary>
    public void OnLead(Action work) => Together(Ranks.IsLead ? work : () => { });

    /// <summary>A path as the user would want to see it, which also opens from this process.</summary>
    public string Resolve(string path) => Folder == Environment.CurrentDirectory ? path : Path.Combine(Folder, path);

    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Error.WriteLine($"warning: {warning}");
    }
}
