using System.Buffers.Binary;

namespace Temblor.Formats;

/// <summary>How a binary file stores one number.</summary>
/// <param name="Kind">NumPy's letter: <c>f</c> for IEEE floats, <c>i</c> and <c>u</c> for integers.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="BigEndian">Its byte order.</param>
internal readonly record struct NumberType(char Kind, int Bytes, bool BigEndian)
{
    public bool IsKnown => Kind == 'f' ? Bytes is 2 or 4 or 8 : Kind is 'i' or 'u' && Bytes is 1 or 2 or 4 or 8;

    public double Decode(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Bytes switch
        {
            1 => bytes[0],
            2 => BigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BigEndian ? BinaryPrimitives.ReadUInt64BigEndian(bytes) : BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        return (Kind, Bytes) switch
        {
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (long)(bits << (64 - 8 * Bytes)) >> (64 - 8 * Bytes),
            _ => bits,
        };
    }

    /// <summary>Reads numbers from where a stream stands, a few at a time.</summary>
    public void Read(Stream stream, Span<double> values)
    {
        Span<byte> buffer = stackalloc byte[8192];
        for (int done = 0, count; done < values.Length; done += count)
        {
            count = Math.Min(values.Length - done, buffer.Length / Bytes);
            stream.ReadExactly(buffer[..(count * Bytes)]);
            for (int i = 0; i < count; i++)
                values[done + i] = Decode(buffer[(i * Bytes)..]);
        }
    }
}
