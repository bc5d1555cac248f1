using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Temblor.Formats;

/// <summary>The header of a NumPy <c>.npy</c> file, versions 1 to 3.</summary>
internal sealed partial record NpyHeader(NumberType Type, long[] Shape, bool FortranOrder = false)
{
    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Starts(ReadOnlySpan<byte> start) => start.StartsWith(Magic);

    /// <summary>Reads the header, and leaves the stream at the first value.</summary>
    public static NpyHeader Read(Stream stream, string path)
    {
        Span<byte> lead = stackalloc byte[12];
        if (stream.ReadAtLeast(lead, lead.Length, throwOnEndOfStream: false) < lead.Length || !Starts(lead))
            throw new FileProblemException(path, "This is not a NumPy .npy file. Write it with numpy.save.");
        (int start, long length) = lead[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(lead[8..])) : (12, BinaryPrimitives.ReadUInt32LittleEndian(lead[8..]));
        var text = new byte[Math.Min(Math.Min(length, 1 << 16), stream.Length - start)];
        stream.Position = start;
        stream.ReadExactly(text);

        string header = Encoding.Latin1.GetString(text);
        Match type = TypePattern().Match(header), shape = ShapePattern().Match(header), order = OrderPattern().Match(header);
        if (text.Length < length || !shape.Success || !order.Success)
            throw new FileProblemException(path, "The .npy header is damaged. Save the array again.");
        NumberType number = type.Success ? new(type.Groups[2].Value[0], type.Groups[3].Value[0] - '0', type.Groups[1].Value == ">") : default;
        number = number is { Kind: 'b', Bytes: 1 } ? number with { Kind = 'u' } : number;
        if (!NumberType.Plain.Contains(number with { BigEndian = false }))
            throw new FileProblemException(path, "The array does not hold plain real numbers. Convert it with astype('float32') and save it again.");

        long[] lengths = [.. shape.Groups[1].Captures.Select(capture => long.Parse(capture.Value, CultureInfo.InvariantCulture))];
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
