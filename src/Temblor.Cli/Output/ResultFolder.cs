namespace Temblor.Cli.Output;

/// <summary>How a command uses its folder.</summary>
/// <param name="Fresh">Whether to drop an unfinished run that is there.</param>
/// <param name="IsShared">Whether other processes may work on the same job there.</param>
internal sealed record FolderUse(bool Fresh, bool IsShared = false);

/// <summary>
/// The output folder during a run. Work is kept in <c>.unfinished</c>, with the job that it belongs to. Results are moved
/// in only once all are whole, so a run that fails leaves the previous result as it was. Locks keep other runs out.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string JobFile = "job";

    private readonly string _path;
    private readonly string[] _names;
    private readonly bool _created, _isShared;
    private readonly FileStream _lock;

    /// <param name="path">The folder, which need not exist.</param>
    /// <param name="inputs">The files that the job reads.</param>
    /// <param name="names">The files that the run will write.</param>
    /// <param name="identity">The job.</param>
    /// <param name="use">What to do about others' work.</param>
    public ResultFolder(string path, IEnumerable<string> inputs, IEnumerable<string> names, JobIdentity identity, FolderUse use)
    {
        if (path.Length == 0 || File.Exists(path))
            throw new RefusalException($"--out \"{path}\": This is not a folder. Name one, new or old.");
        (_path, _names, _created, _isShared) = (path, [.. names], !Directory.Exists(path), use.IsShared);
        foreach (string input in inputs.Where(input => !_created && _names.Concat(Previous()).Append(RunRecord.FileName).Select(Final).Append(Work).Any(written => Paths.Replaces(written, input))))
            throw new RefusalException($"{input}: The job reads this file, and the run would replace it. Choose another folder with --out.");
        try
        {
            Directory.CreateDirectory(path);

            // Opening a file only to read takes a shared lock.
            _lock = use.IsShared
                ? new FileStream(Final(".lock"), FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read | FileShare.Delete)
                : new FileStream(Final(".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(File.Exists(Final(".lock"))
                ? $"{path}: Another run is writing here. Wait for it, or choose another folder with --out."
                : $"{path}: This folder cannot be written ({error.Message}). Choose another with --out.");
        }

        try
        {
            InTurn(() => Join(identity, use));
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>Where finished shots and saved states are kept.</summary>
    public string Work => WorkIn(_path);

    /// <summary>Whether there is anything to carry on from.</summary>
    public bool HasWork => Directory.Exists(Work) && Directory.EnumerateFiles(Work).Any(file => Path.GetFileName(file) != JobFile && !file.EndsWith(".partial", StringComparison.Ordinal));

    /// <summary>False once this or another process has finished the run.</summary>
    public bool IsUnfinished => File.Exists(JobIn(_path));

    private string Staging => Path.Combine(Work, "result");

    public static string WorkIn(string folder) => Path.Combine(folder, ".unfinished");

    public static string JobIn(string folder) => Path.Combine(WorkIn(folder), JobFile);

    /// <summary>Does something that processes which share the folder must do one at a time.</summary>
    public void InTurn(Action act)
    {
        FileStream? turn = null;
        while (_isShared && turn is null)
        {
            try
            {
                turn = new FileStream(Final(".turn"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException error) when (error.HResult is 11 or 35 or unchecked((int)0x80070020))
            {
                // Those are the codes for a lock that is held, on Linux, macOS and Windows.
                Thread.Sleep(50);
            }
        }

        using (turn)
            act();
    }

    /// <summary>Where to write one of the run's files for now.</summary>
    public string Staged(string name)
    {
        string path = Path.Combine(Staging, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>Replaces the previous result. The record goes first and comes back last, so a mix never looks whole.</summary>
    /// <param name="record">Gives the text of the record, from the files' names.</param>
    /// <param name="isCostly">Whether the run took so long that its files should be on the disk itself before its shots are dropped.</param>
    public void Commit(Func<IEnumerable<string>, string> record, bool isCostly)
    {
        File.WriteAllText(Staged(RunRecord.FileName), record(_names));
        foreach (string staged in isCostly ? Directory.GetFiles(Staging, "*", SearchOption.AllDirectories) : [])
        {
            using Microsoft.Win32.SafeHandles.SafeFileHandle file = File.OpenHandle(staged, FileMode.Open, FileAccess.Write);
            RandomAccess.FlushToDisk(file);
        }

        foreach (string name in Previous().Except(_names).Prepend(RunRecord.FileName))
            Paths.Remove(Final(name));
        foreach (string name in _names.Append(RunRecord.FileName))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Final(name))!);
            Paths.Move(Staged(name), Final(name));
        }

        DropWork();
        if (_isShared)
            File.Delete(Final(".lock"));
    }

    public void Dispose()
    {
        if (!_isShared && !HasWork)
            DropWork();
        else if (!_isShared && Directory.Exists(Staging))
            Directory.Delete(Staging, recursive: true);
        _lock.Dispose();
        if (_created && !Directory.EnumerateFileSystemEntries(_path).Any())
            Directory.Delete(_path);
    }

    private void Join(JobIdentity identity, FolderUse use)
    {
        if (use.Fresh || !IsUnfinished)
        {
            DropWork();
            Directory.CreateDirectory(Work);
            identity.Save(JobIn(_path));
        }
        else if (identity.Rejoin(JobIn(_path)) is { } difference)
        {
            throw new RefusalException($"{_path}: This holds an unfinished run of a different job: {difference}. Finish that one, choose another folder with --out, or drop it with --fresh.");
        }

        // A process that was killed may have left half of a file.
        if (Directory.Exists(Staging))
            Directory.Delete(Staging, recursive: true);
        if (!use.IsShared)
            Array.ForEach(Directory.GetFiles(Work, "*.partial"), File.Delete);
    }

    // A record is only data, so it may not send the clean-up outside the folder.
    private string[] Previous() => File.Exists(Final(RunRecord.FileName))
        ? [.. new StoredResult(_path).Files.Where(name => Paths.Replaces(_path, Path.GetDirectoryName(Final(name))!) && Path.HasExtension(name) && !name.StartsWith('.'))]
        : [];

    private string Final(string name) => Path.GetFullPath(Path.Combine(_path, name));

    // The job goes first: without it, whatever a kill leaves here is never trusted.
    private void DropWork()
    {
        if (!Directory.Exists(Work))
            return;
        File.Delete(JobIn(_path));
        Directory.Delete(Work, recursive: true);
    }
}
