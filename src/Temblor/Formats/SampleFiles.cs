using System.Text;

namespace Temblor.Formats;

/// <summary>Finds a file's format, from its name where that is telling and otherwise from its contents.</summary>
internal static class SampleFiles
{
    public static SampleFile Open(string path, FileHints? hints = null)
    {
        hints ??= new();
        FileStream file = FileProblemException.OpenRead(path);
        try
        {
            SampleFile opened = Open(file, path, hints);
            if (opened.Format == RawFile.Name || (hints.BigEndian is null && hints.Type is null))
                return opened;
            opened.Dispose();
            throw new FileProblemException(path, $"This is {opened.Format}, which states its own kind of number and byte order. Remove endian and type.");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file holds text, such as columns of numbers.</summary>
    public static bool IsText(string path)
    {
        using FileStream file = FileProblemException.OpenRead(path);
        byte[] start = Start(file);
        return TextFile.Resembles(start) && SegyFile.Sniff(file, path) is null;
    }

    private static SampleFile Open(FileStream file, string path, FileHints hints)
    {
        byte[] start = Start(file);
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (NpyHeader.Starts(start) || extension == ".npy")
            return NpyFile.Open(file, path);
        if (start is [0x1F, 0x8B, 8, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
            throw new FileProblemException(path, "This is a compressed file, an archive or a workbook. Unpack it, or save the sheet as CSV.");
        switch (extension)
        {
            case ".sgy" or ".segy":
                return SegyFile.Open(file, path);
            case ".su":
                return SegyFile.OpenSu(file, path);
            case ".sac":
                return SacFile.Open(file, path);
            case ".rsf" or ".h":
                return RsfFile.Open(file, path);
            case ".csv" or ".tsv" or ".txt":
                file.Dispose();
                return new TextGrid(path, hints.FileShape(path));
        }

        bool isText = TextFile.Resembles(start);
        if (!isText && (RawFile.Fits(file.Length, hints) || extension is ".f32" or ".f64" or ".raw"))
            return RawFile.Open(file, path, hints);
        if (SegyFile.Sniff(file, path) is { } traces)
            return traces;
        if (Encoding.Latin1.GetString(start).Contains("n1=", StringComparison.Ordinal))
            return RsfFile.Open(file, path);
        if (!isText)
            return RawFile.Open(file, path, hints);
        file.Dispose();
        return new TextGrid(path, hints.FileShape(path));
    }

    private static byte[] Start(FileStream file)
    {
        var start = new byte[Math.Min(file.Length, 4096)];
        file.ReadExactly(start);
        file.Position = 0;
        return start;
    }
}
