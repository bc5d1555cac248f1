namespace Temblor.Formats;

/// <summary>A user's file cannot be used. The message names the file, the place and the remedy.</summary>
internal sealed class FileProblemException(string path, string message) : Exception($"{path}: {message}")
{
    public static FileStream OpenRead(string path)
    {
        try
        {
            // Pipes and devices have no length either, and opening one might never return.
            return (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Length: 0 }
                ? throw new FileProblemException(path, "This file is empty, or is not a plain file. Check the path.")
                : File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FileProblemException(
                path,
                Directory.Exists(path) ? "This is a folder. Name a file."
                : error is FileNotFoundException or DirectoryNotFoundException ? "There is no such file. Check the path."
                : $"The file cannot be read: {error.Message}");
        }
    }

    /// <summary>Some of a file's text, made short and harmless enough to show in a message.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter))}{(text.Length > 60 ? "..." : "")}\"";
}
