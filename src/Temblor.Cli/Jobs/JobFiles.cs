namespace Temblor.Cli.Jobs;

/// <summary>Finds the files that a job names, and remembers them so that no output replaces one.</summary>
internal sealed class JobFiles(string jobPath)
{
    public List<string> Used { get; } = [jobPath];

    public string Resolve(string name)
    {
        Used.Add(Path.Combine(Path.GetDirectoryName(jobPath) ?? "", name));
        return Used[^1];
    }
}
