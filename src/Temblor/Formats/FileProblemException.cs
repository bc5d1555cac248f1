namespace Temblor.Formats;

/// <summary>A user's file cannot be used. The message names the file, the place and the remedy.</summary>
internal sealed class FileProblemException(string path, string message) : Exception($"{path}: {message}")
{
    public static FileStream OpenRead(string path)
    {
        try
        {
            return File.OpenRead(path);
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
}
