using System.Text;
using System.Text.Unicode;

namespace Temblor.Formats;

/// <summary>The one place where users' text is decoded.</summary>
internal static class TextFile
{
    public const long LargestBytes = 256 << 20;

    /// <summary>The text with plain line feeds, whichever editor or spreadsheet saved it.</summary>
    public static string Read(string path, long largestBytes = LargestBytes)
    {
        using FileStream file = FileProblemException.OpenRead(path);
        if (!file.CanSeek || file.Length > largestBytes)
            throw new FileProblemException(path, $"This should be a text file of at most {largestBytes >> 20} MB. Check the path.");
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);

        // What matters in these files is ASCII, so any legacy code page may stand in for the true one.
        Encoding encoding = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\x1A').ReplaceLineEndings("\n");
        return text.Contains('\0', StringComparison.Ordinal) ? throw new FileProblemException(path, "This is a binary file, where text was expected. Check the path.") : text;
    }
}
