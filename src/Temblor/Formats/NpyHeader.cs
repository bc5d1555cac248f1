using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Temblor.Formats;

/// <summary>The header of a NumPy <c>.npy</c> file, versions 1 to 3.</summary>
internal sealed partial record NpyHeader(NumberType Type, long[] Shape, bool FortranOrder = false)
{
    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public long Count => Shape.Aggregate(1L, (product, length) => product * length);

    /// <summary>Whether a stream holds such a file. It is left at its start.</summary>
    public static bool Starts(Stream stream)
    {
        Span<byte> start = stackalloc byte[Magic.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start.SequenceEqual(Magic);
    }

    /// <summary>Reads the header, checks it against the file's length, and leaves the stream at the first value.</summary>
    public static NpyHeader Read(Stream stream, string path)
    {
        if (!Starts(stream) || stream.Length < 12)
            throw new FileProblemException(path, "This is not a NumPy .npy file. Write it with numpy.save.");
        Span<byte> lead = stackalloc byte[12];
        stream.ReadExactly(lead);
        (int start, long length) = lead[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(lead[8..])) : (12, BinaryPrimitives.ReadUInt32LittleEndian(lead[8..]));
        var text = new byte[Math.Min(Math.Min(length, 1 << 16), stream.Length - start)];
        stream.Position = start;
        stream.ReadExactly(text);

        string header = Encoding.Latin1.GetString(text);
        Match type = TypePattern().Match(header), shape = ShapePattern().Match(header), order = OrderPattern().Match(header);
        if (text.Length < length || !shape.Success || !order.Success)
            throw new FileProblemException(path, "The .npy header is damaged. Save the array again.");
        NumberType number = type.Success ? new(type.Groups[2].Value[0], type.Groups[3].Value[0] - '0', type.Groups[1].Value == ">") : default;
        if (!number.IsKnown)
            throw new FileProblemException(path, "The array does not hold plain real numbers. Convert it with astype('float32') and save it again.");

        long[] lengths = [.. shape.Groups[1].Captures.Select(capture => long.Parse(capture.Value, CultureInfo.InvariantCulture))];
        double needed = lengths.Aggregate((double)number.Bytes, (product, each) => product * each);
        if (needed != stream.Length - stream.Position)
        {
            throw new FileProblemException(
                path, $"The shape ({string.Join(", ", lengths)}) needs {needed} bytes of values, but {stream.Length - stream.Position} follow the header. Copy or save the file again.");
        }

        return new(number, lengths, order.Groups[1].Value == "True");
    }

    public byte[] ToBytes()
    {
        string text = $"{{'descr': '{(Type.BigEndian ? '>' : '<')}{Type.Kind}{Type.Bytes}', 'fortran_order': {FortranOrder}, "
            + $"'shape': ({string.Join(", ", Shape)}{(Shape.Length == 1 ? "," : "")}), }}";
        text = text.PadRight((text.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=])([a-z])([0-9])['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?:([0-9]{1,15})L?\s*(?:,\s*|(?=\)))){0,32}\)""")]
    private static partial Regex ShapePattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();
}
