using System.CommandLine;
using System.Globalization;
using Temblor.Cli.Jobs;

namespace Temblor.Cli.Commands;

/// <summary>The arguments of every command that takes a job.</summary>
internal sealed class JobArguments
{
    private readonly Argument<string> _job = new("JOB") { Description = "The job file." };
    private readonly Option<int?> _threads = new("--threads") { Description = "The most threads to use. Default: one for each processor.", HelpName = "N" };
    private readonly Option<string[]> _set = new("--set") { Description = "Overrides a key of the job. May be repeated.", HelpName = "table.key=VALUE" };
    private readonly Option<string> _memory = new("--max-memory") { Description = "The most memory for a process to use, such as 8GB.", HelpName = "SIZE" };

    public JobArguments(Command command)
    {
        command.Add(_job);
        command.Add(_threads);
        command.Add(_set);
        command.Add(_memory);
    }

    public string JobPath(ParseResult parsed) => parsed.GetRequiredValue(_job);

    /// <summary>Every rank reads and plans the job for itself, and comes to the same plan.</summary>
    public Job Load(ParseResult parsed, Terminal terminal, JobPurpose? purpose = null)
    {
        Job? job = null;
        terminal.Together(() => job = Job.Load(terminal.Resolve(JobPath(parsed)), parsed.GetValue(_set) ?? [], Options(parsed, terminal), purpose));
        return job!;
    }

    private RunOptions Options(ParseResult parsed, Terminal terminal)
    {
        int threads = parsed.GetValue(_threads) ?? terminal.Share.Threads;
        if (threads is < 1 or > 4096)
            throw new RefusalException($"--threads {threads}: Give a number from 1 to 4096.");
        return terminal.Share with { Threads = threads, MaxMemoryBytes = parsed.GetValue(_memory) is { } size ? Bytes(size) : null };
    }

    private static long Bytes(string size)
    {
        string text = size.Trim().ToUpperInvariant().TrimEnd('B'), digits = text.TrimEnd('I').TrimEnd('K', 'M', 'G', 'T');
        int power = text.Length > digits.Length ? "KMGT".IndexOf(text[digits.Length], StringComparison.Ordinal) + 1 : 0;
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double count) && count > 0
            ? (long)Math.Min(1e18, count * Math.Pow(text.EndsWith('I') ? 1024 : 1000, power))
            : throw new RefusalException($"--max-memory {size}: Give a size such as 500MB or 8GB.");
    }
}
