namespace Temblor.Cli.Output;

internal static class Paths
{
    /// <summary>Whether writing a path would replace a file, or the folder that it is in, through whatever links.</summary>
    public static bool Replaces(string written, string file)
    {
        string target = Real(written), real = Real(file);
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return real.Equals(target, comparison) || real.StartsWith(target + Path.DirectorySeparatorChar, comparison);
    }

    /// <summary>Writes a file, or a folder of them, under another name and then moves it in, so that only a whole one has the name.</summary>
    public static void WriteWhole(string path, IEnumerable<string> inputs, Action<string> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "", partial = Path.Combine(folder, $".{Path.GetRandomFileName()}.partial");
        foreach (string input in inputs.Where(input => Replaces(path, input)))
            throw new RefusalException($"{path}: Writing this would replace the input {input}. Choose another name.");
        if (!Directory.Exists(folder) || (Directory.Exists(path) && !path.EndsWith(".sac", StringComparison.OrdinalIgnoreCase)))
            throw new RefusalException($"{path}: {(Directory.Exists(folder) ? "This is a folder" : "Its folder does not exist")}. Name a file in a folder that exists.");
        try
        {
            write(partial);
            Move(partial, path);
        }
        finally
        {
            Remove(partial);
        }
    }

    public static void Move(string from, string to)
    {
        if (Directory.Exists(from) || Directory.Exists(to))
            Remove(to);
        if (Directory.Exists(from))
            Directory.Move(from, to);
        else
            File.Move(from, to, overwrite: true);
    }

    /// <summary>Removes a file, or a folder of SAC files. Anything else in such a folder is not ours, and stops this.</summary>
    public static void Remove(string path)
    {
        if (!Directory.Exists(path))
        {
            if (File.Exists(path))
                File.Delete(path);
            return;
        }

        Array.ForEach(Directory.GetFiles(path, "??????*.sac"), File.Delete);
        Directory.Delete(path);
    }

    /// <summary>Refuses to start what the disk cannot hold.</summary>
    public static void CheckRoom(string path, double bytes, string remedy)
    {
        string folder = Path.GetFullPath(path);
        while (!Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder)!;

        // Asking costs a small job more than writing does, and network shares on Windows cannot be asked.
        if (bytes > 1e6 && !folder.StartsWith(@"\\", StringComparison.Ordinal) && new DriveInfo(folder) is { IsReady: true, TotalSize: > 0, AvailableFreeSpace: var free } && bytes > free)
            throw new RefusalException($"{path}: This needs {Names.Bytes(bytes)} of disk, and {Names.Bytes(free)} is free. {remedy}");
    }

    private static string Real(string path, int links = 0)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent || links > 40)
            return path;
        string folder = Real(parent, links), here = Path.Combine(folder, Path.GetFileName(path));
        return Path.Exists(here) && new FileInfo(here).LinkTarget is { } target ? Real(Path.Combine(folder, target), links + 1) : here;
    }
}
