using System.Text;
using System.Text.Unicode;

namespace Temblor.Formats;

/// <summary>The one place where users' text is decoded, whichever editor or spreadsheet saved it.</summary>
internal static class TextFile
{
    /// <summary>The whole text, with plain line feeds.</summary>
    public static string Read(string path, long largestBytes = Limits.TextBytes) => string.Join('\n', Lines(path, 0, largestBytes));

    /// <summary>The lines from some byte on, one at a time.</summary>
    public static IEnumerable<string> Lines(string path, long start = 0, long largestBytes = Limits.TextBytes)
    {
        using FileStream file = FileProblemException.OpenRead(path);
        if (file.Length > largestBytes)
            throw new FileProblemException(path, $"A text file of this kind may have at most {largestBytes >> 20} MB. Check the path, or use a binary format.");
        var bytes = new byte[Math.Min(file.Length - start, 1 << 20)];
        file.Position = start;
        file.ReadExactly(bytes);
        file.Position = start;
        using var reader = new StreamReader(file, EncodingOf(bytes), detectEncodingFromByteOrderMarks: true);
        StringBuilder line = new();
        for (int letter, before = 0; (letter = reader.Read()) >= 0; before = letter)
        {
            if (letter == 0 || line.Length > Limits.LineLength)
                throw new FileProblemException(path, $"This is not text in lines of at most {Limits.LineLength >> 20} MB. Check the path.");
            if (letter is not ('\r' or '\n' or '\uFEFF' or '\x1A'))
                line.Append((char)letter);
            if (letter != '\r' && (letter != '\n' || before == '\r'))
                continue;
            yield return line.ToString();
            line.Clear();
        }

        yield return line.ToString();
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes.ToArray()), EncodingOf(bytes), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Whether a file that starts so is text.</summary>
    public static bool Resembles(ReadOnlySpan<byte> start) => Decode(start) is var text
        && text.All(letter => !char.IsControl(letter) || char.IsWhiteSpace(letter) || letter == '\x1A') && text.Count(char.IsAscii) > 0.8 * text.Length && text.Any(char.IsAsciiDigit);

    // Numbers and keys are ASCII, so the commonest legacy code page may stand in for the true one.
    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes.Length < 1 << 20 ? bytes : bytes[..(bytes.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}
