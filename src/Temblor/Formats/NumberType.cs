using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Temblor.Formats;

/// <summary>How a binary file stores one number.</summary>
/// <param name="Kind">NumPy's letter: <c>f</c> for IEEE floats, <c>i</c> and <c>u</c> for integers. <see cref="Ibm"/> is IBM's float.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="BigEndian">Its byte order.</param>
internal readonly record struct NumberType(char Kind, int Bytes, bool BigEndian)
{
    public const char Ibm = 'x';

    /// <summary>The types that a raw file may be declared to hold.</summary>
    public static IEnumerable<NumberType> Plain =>
        from kind in "fiu" from bytes in (int[])[4, 8, 2, 1] where kind != 'f' || bytes > 1 select new NumberType(kind, bytes, false);

    public string Name => Kind switch { 'f' => "float", 'i' => "int", 'u' => "uint", _ => "ibm" } + 8 * Bytes;

    /// <summary>Whether a 32-bit float would lose some of its digits.</summary>
    public bool NeedsDouble => Bytes > (Kind is 'i' or 'u' ? 3 : 4);

    public double Decode(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < Bytes; i++)
            bits = bits << 8 | bytes[BigEndian ? i : Bytes - 1 - i];
        return (Kind, Bytes) switch
        {
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (long)(bits << (64 - 8 * Bytes)) >> (64 - 8 * Bytes),
            (Ibm, _) => (bits >> 31 == 0 ? 1.0 : -1.0) * Math.ScaleB(bits & 0xFFFFFF, 4 * (int)(bits >> 24 & 0x7F) - 280),
            _ => bits,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode<T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where T : unmanaged, INumber<T>
    {
        bytes = bytes[..(values.Length * Bytes)];
        if (Bytes == Unsafe.SizeOf<T>() && Kind is 'f' or Ibm)
        {
            Reorder(bytes, MemoryMarshal.AsBytes(values));
            if (Kind == Ibm)
                FromIbm(MemoryMarshal.Cast<T, float>(values));
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (Kind, Bytes, BigEndian) switch
            {
                ('i', 2, true) => T.CreateTruncating(BinaryPrimitives.ReadInt16BigEndian(bytes[(2 * i)..])),
                ('i', 4, true) => T.CreateTruncating(BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * i)..])),
                ('f', 4, false) => T.CreateTruncating(BinaryPrimitives.ReadSingleLittleEndian(bytes[(4 * i)..])),
                _ => T.CreateTruncating(Decode(bytes[(i * Bytes)..])),
            };
        }
    }

    /// <summary>Stores values as IEEE floats of 4 or 8 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode<T>(ReadOnlySpan<T> values, Span<byte> bytes)
        where T : unmanaged, INumber<T>
    {
        bytes = bytes[..(values.Length * Bytes)];
        if (Bytes == Unsafe.SizeOf<T>())
        {
            Reorder(MemoryMarshal.AsBytes(values), bytes);
            return;
        }

        Span<float> singles = MemoryMarshal.Cast<byte, float>(bytes);
        for (int i = 0; Bytes == 4 && i < values.Length; i++)
            singles[i] = float.CreateTruncating(values[i]);
        for (int i = 0; Bytes == 8 && i < values.Length; i++)
            MemoryMarshal.Write(bytes[(8 * i)..], double.CreateTruncating(values[i]));
        Reorder(bytes, bytes);
    }

    private void Reorder(ReadOnlySpan<byte> from, Span<byte> to)
    {
        if (BigEndian != BitConverter.IsLittleEndian)
            from.CopyTo(to);
        else if (Bytes == 4)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, uint>(from), MemoryMarshal.Cast<byte, uint>(to));
        else
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ulong>(from), MemoryMarshal.Cast<byte, ulong>(to));
    }

    // The fraction need not be normalised. Its power of 16 is applied in two halves, each of which a float can hold.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromIbm(Span<float> values)
    {
        Span<Vector<int>> vectors = MemoryMarshal.Cast<float, Vector<int>>(values);
        foreach (ref Vector<int> bits in vectors)
        {
            Vector<float> half = Vector.AsVectorSingle(Vector.Max((bits >>> 23 & new Vector<int>(0xFE)) - new Vector<int>(13), Vector<int>.One) << 23);
            bits = Vector.AsVectorInt32(Vector.ConvertToSingle(bits & new Vector<int>(0xFFFFFF)) * half * half) | (bits & new Vector<int>(int.MinValue));
        }

        for (int i = vectors.Length * Vector<int>.Count; i < values.Length; i++)
            values[i] = (float)new NumberType(Ibm, 4, !BitConverter.IsLittleEndian).Decode(MemoryMarshal.AsBytes(values[i..]));
    }
}
