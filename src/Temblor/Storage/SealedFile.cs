using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Temblor.Storage;

/// <summary>
/// What a run keeps between processes: "TEMBLOR", a format number, the contents, and their XXH3 checksum. Numbers are
/// little-endian. A file gets its name only once it is whole.
/// </summary>
internal static class SealedFile
{
    public const byte Format = 1;

    private static ReadOnlySpan<byte> Magic => "TEMBLOR"u8;

    public static void Write(string path, Action<Writer> contents)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 14))
            {
                var writer = new Writer(file);
                writer.Write<byte>([.. Magic, Format]);
                contents(writer);
                writer.Seal();
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>A reader at the start of the contents; null if the file is missing or damaged.</summary>
    /// <exception cref="Formats.FileProblemException">A later release wrote it.</exception>
    public static BinaryReader? Open(string path)
    {
        if (!File.Exists(path))
            return null;
        var reader = new BinaryReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 14));
        byte[] start = IsWhole(reader) ? reader.ReadBytes(Magic.Length + 1) : [];
        if (start.AsSpan().StartsWith(Magic) && start[^1] == Format)
            return reader;
        reader.Dispose();
        return start.Length > 0 && start[^1] > Format
            ? throw new Formats.FileProblemException(path, $"This has format {start[^1]}, from a later Temblor. Update Temblor to carry on, or start again with --fresh.")
            : null;
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        foreach (Range part in Parts(values.Length))
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(part)));
        return values;
    }

    public static string ReadText(this BinaryReader reader) => Encoding.UTF8.GetString(reader.ReadArray<byte>());

    // A span of bytes ends at 2 GB.
    private static IEnumerable<Range> Parts(int length) => Enumerable.Range(0, (length >> 20) + 1).Select(i => (i << 20)..(int)Math.Min(length, (i + 1L) << 20));

    private static bool IsWhole(BinaryReader reader)
    {
        (Stream stream, XxHash3 hash, byte[] buffer) = (reader.BaseStream, new(), ArrayPool<byte>.Shared.Rent(1 << 17));
        for (long left = stream.Length - 8; left > 0; left -= buffer.Length)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(part);
            hash.Append(part);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        bool whole = stream.Length >= 16 && reader.ReadUInt64() == hash.GetCurrentHashAsUInt64();
        stream.Position = 0;
        return whole;
    }

    internal sealed class Writer(Stream stream)
    {
        private readonly XxHash3 _hash = new();

        public void Write<T>(params ReadOnlySpan<T> values)
            where T : unmanaged
        {
            foreach (Range part in Parts(values.Length))
            {
                _hash.Append(MemoryMarshal.AsBytes(values[part]));
                stream.Write(MemoryMarshal.AsBytes(values[part]));
            }
        }

        /// <summary>Values after their count.</summary>
        public void WriteArray<T>(ReadOnlySpan<T> values)
            where T : unmanaged
        {
            Write(values.Length);
            Write(values);
        }

        public void WriteText(string text) => WriteArray<byte>(Encoding.UTF8.GetBytes(text));

        public void Seal() => stream.Write(BitConverter.GetBytes(_hash.GetCurrentHashAsUInt64()));
    }
}
