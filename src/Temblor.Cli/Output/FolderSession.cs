using Temblor.Cli.Jobs;

namespace Temblor.Cli.Output;

/// <summary>A command's hold on its output folder, across ranks: the lead opens it, and all then follow the plan that it belongs to.</summary>
internal sealed class FolderSession : IDisposable
{
    private readonly string _path;
    private readonly Terminal _terminal;
    private ResultFolder? _folder;

    public FolderSession(Job job, string path, Terminal terminal, IEnumerable<string> names, JobIdentity identity, FolderUse use)
    {
        (_path, _terminal) = (path, terminal);
        try
        {
            terminal.OnLead(() =>
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
                _folder = new ResultFolder(path, job.Files.Used, names, identity, use);
            });
            terminal.Together(() =>
            {
                if (!terminal.Ranks.IsLead && !JobIdentity.Follow(job, ResultFolder.JobIn(path)))
                    throw new RefusalException($"{path}: Rank {terminal.Ranks.Rank} cannot see this folder. Put it on a file system that all ranks share.");
            });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Only the lead has it.</summary>
    public ResultFolder Folder => _folder!;

    /// <summary>Does the work, and if that is stopped, says that it can be carried on.</summary>
    public void Keeping(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            if (_folder?.HasWork == true)
                _terminal.Error.WriteLine($"The work so far is kept in {_path}. The same command carries on from it.");
            throw;
        }
    }

    public void Dispose() => _folder?.Dispose();
}
