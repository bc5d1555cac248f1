using System.IO.Hashing;

namespace Temblor.Cli.Jobs;

/// <summary>The files that a job names. They are remembered so that no output replaces one, and so that a change in one is noticed.</summary>
internal sealed class JobFiles(string jobPath)
{
    private readonly Dictionary<string, IReadOnlyList<string>> _paths = [];
    private readonly Dictionary<string, string> _digests = [];

    public IEnumerable<string> Used => _paths.Values.SelectMany(paths => paths).Prepend(jobPath);

    /// <summary>What was odd about them, by the key that names each.</summary>
    public List<Problem> Warnings { get; } = [];

    public static string Digest(IEnumerable<string> paths)
    {
        XxHash3 hash = new();
        foreach (string path in paths)
        {
            using FileStream file = FileProblemException.OpenRead(path);
            hash.Append(file);
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }

    /// <summary>A job that was typed on Windows finds its files elsewhere too.</summary>
    public string Resolve(string key, string name)
    {
        string path = Path.Combine(Path.GetDirectoryName(jobPath) ?? "", name), slashed = Path.Combine(Path.GetDirectoryName(jobPath) ?? "", name.Replace('\\', '/'));
        return (_paths[key] = [File.Exists(path) || !File.Exists(slashed) ? path : slashed])[0];
    }

    /// <summary>Notes what reading a key's file found. A digest stands in for contents of which only a little is used.</summary>
    public void Note(string key, IReadOnlyList<string> paths, IEnumerable<string> warnings, string? digest = null)
    {
        _paths[key] = paths;
        Warnings.AddRange(warnings.Select(warning => new Problem(key, warning)));
        if (digest is not null)
            _digests[key] = digest;
    }

    /// <summary>Stands for the contents of a key's files, wherever they lie. Null if the key names none.</summary>
    public string? DigestOf(string key) => _digests.GetValueOrDefault(key) ?? (_paths.TryGetValue(key, out IReadOnlyList<string>? paths) ? _digests[key] = Digest(paths) : null);
}
