using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Temblor.Formats;

/// <summary>Writes a <c>.npy</c> array piece by piece, in any order.</summary>
internal sealed class NpyWriter : IDisposable
{
    private readonly FileStream _file;
    private readonly int _start, _valueBytes;

    public NpyWriter(string path, long[] shape, bool isDouble)
    {
        _valueBytes = isDouble ? 8 : 4;
        byte[] header = new NpyHeader(new('f', _valueBytes, !BitConverter.IsLittleEndian), shape).ToBytes();
        (_file, _start) = (new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0), header.Length);
        _file.Write(header);
    }

    /// <summary>Writes values from a flat index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(long index, ReadOnlySpan<double> values)
    {
        const int Chunk = 16384;
        _file.Position = _start + index * _valueBytes;
        Span<float> singles = stackalloc float[Chunk];
        for (int done = 0; done < values.Length; done += Chunk)
        {
            ReadOnlySpan<double> part = values.Slice(done, Math.Min(Chunk, values.Length - done));
            for (int i = 0; i < part.Length; i++)
                singles[i] = (float)part[i];
            _file.Write(_valueBytes == 8 ? MemoryMarshal.AsBytes(part) : MemoryMarshal.AsBytes(singles[..part.Length]));
        }
    }

    public void Dispose() => _file.Dispose();
}
