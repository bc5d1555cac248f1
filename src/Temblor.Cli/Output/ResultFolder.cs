namespace Temblor.Cli.Output;

/// <summary>
/// The output folder during a run. Files are written aside and moved in only once all are whole, so a failed run
/// leaves the previous result as it was. A lock keeps a second run out.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private readonly string _path, _staging;
    private readonly string[] _previous, _names;
    private readonly bool _created;
    private readonly FileStream _lock;

    /// <param name="path">The folder, which need not exist.</param>
    /// <param name="inputs">The files that the job reads.</param>
    /// <param name="names">The files that the run will write.</param>
    public ResultFolder(string path, IEnumerable<string> inputs, IEnumerable<string> names)
    {
        if (path.Length == 0 || File.Exists(path))
            throw new RefusalException($"--out \"{path}\": This is not a folder. Name one, new or old.");
        (_path, _staging, _names, _created) = (path, Path.Combine(path, ".unfinished"), [.. names], !Directory.Exists(path));

        // A record is only data, so it may not send the clean-up outside the folder.
        string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)) + Path.DirectorySeparatorChar;
        _previous = File.Exists(Final(RunRecord.FileName)) ? [.. new StoredResult(path).Files.Where(name => Final(name).StartsWith(root, StringComparison.Ordinal))] : [];
        HashSet<string> touched = [.. _names.Concat(_previous).Select(Final)];
        foreach (string input in inputs.Where(input => touched.Contains(Path.GetFullPath(input))))
            throw new RefusalException($"{input}: The job reads this file, and the run would replace it. Choose another folder with --out.");

        try
        {
            Directory.CreateDirectory(path);
            _lock = new FileStream(Path.Combine(path, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(File.Exists(Path.Combine(path, ".lock"))
                ? $"{path}: Another run is writing here. Wait for it, or choose another folder with --out."
                : $"{path}: This folder cannot be written ({error.Message}). Choose another with --out.");
        }

        DropStaging();
    }

    /// <summary>Where to write one of the run's files for now.</summary>
    public string Staged(string name)
    {
        string path = Path.Combine(_staging, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>Replaces the previous result. The record goes first and comes back last, so a mix never looks whole.</summary>
    public void Commit(Func<IEnumerable<string>, string> record)
    {
        File.WriteAllText(Staged(RunRecord.FileName), record(_names));
        File.Delete(Final(RunRecord.FileName));
        foreach (string name in _previous.Except(_names).Where(name => File.Exists(Final(name))))
            File.Delete(Final(name));
        foreach (string name in _names.Append(RunRecord.FileName))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Final(name))!);
            File.Move(Staged(name), Final(name), overwrite: true);
        }
    }

    public void Dispose()
    {
        DropStaging();
        _lock.Dispose();
        if (_created && !Directory.EnumerateFileSystemEntries(_path).Any())
            Directory.Delete(_path);
    }

    private string Final(string name) => Path.GetFullPath(Path.Combine(_path, name));

    private void DropStaging()
    {
        if (Directory.Exists(_staging))
            Directory.Delete(_staging, recursive: true);
    }
}
