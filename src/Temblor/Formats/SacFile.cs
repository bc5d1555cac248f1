using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Temblor.Formats;

/// <summary>SAC's binary format, version 6: one evenly sampled trace after a header of 158 words.</summary>
internal static class SacFile
{
    public const int HeaderBytes = 632;
    private const int Delta = 0, Begin = 5, Version = 76, Count = 79, FileType = 85, IsEven = 105, Undefined = -12345;

    public static SampleFile Open(FileStream file, string path)
    {
        bool big = RawFile.Look(file, 4 * Version, new('i', 4, true)) is 6 or 7;
        double Word(int index, char kind) => RawFile.Look(file, 4 * index, new(kind, 4, big));
        if (Word(Version, 'i') != 6 || Word(IsEven, 'i') != 1 || Word(FileType, 'i') != 1 || Word(Count, 'i') < 1 || Word(Delta, 'f') is not (> 1e-12 and < 1e12) || !(Math.Abs(Word(Begin, 'f')) < 1e12))
            throw new FileProblemException(path, "This is not an evenly sampled SAC time series of version 6. Write it as one.");
        return new BinaryFile(file, path, "SAC", HeaderBytes, new('f', 4, big), [FileAxis.Time((long)Word(Count, 'i'), (double)(decimal)(float)Word(Delta, 'f'), Word(Begin, 'f'))]);
    }

    /// <summary>SAC has places in degrees only, so x, y and z in metres go into user0 to user2 for the source and user3 to user5 for the receiver.</summary>
    public static byte[] ToBytes<T>(ReadOnlySpan<T> trace, FileAxis time, TraceHeader header, Quantity? quantity)
        where T : unmanaged, INumber<T>
    {
        var bytes = new byte[HeaderBytes + 4 * trace.Length];
        new NumberType('f', 4, false).Encode(trace, bytes.AsSpan(HeaderBytes));
        for (int word = 0; word < 110; word++)
            Put(word, word < 105 ? Undefined : word is IsEven or 107 ? 1 : 0);
        for (int at = 440; at < HeaderBytes; at += 8)
            Name(at, at == 456 ? "" : $"{Undefined}");
        double low = double.PositiveInfinity, high = double.NegativeInfinity, sum = 0, step = time.Step ?? 1;
        foreach (T sample in trace)
            (low, high, sum) = (Math.Min(low, double.CreateTruncating(sample)), Math.Max(high, double.CreateTruncating(sample)), sum + double.CreateTruncating(sample));
        (Vec3 source, Vec3 receiver) = (header.Source, header.Receiver);

        // Indices are those of the SAC manual's table. Event depth and distance are in km, and time zero is the origin's.
        (int, double)[] words =
        [
            (Delta, step), (1, low), (2, high), (Begin, time.First), (6, time.First + step * (trace.Length - 1)), (7, 0), (34, receiver.Z), (38, source.Z / 1000),
            (40, source.X), (41, source.Y), (42, source.Z), (43, receiver.X), (44, receiver.Y), (45, receiver.Z), (50, ((receiver - source) with { Z = 0 }).Length / 1000),
            (56, sum / trace.Length), (70, 1970), (71, 1), (72, 0), (73, 0), (74, 0), (75, 0), (Version, 6), (Count, trace.Length), (FileType, 1), (86, 5), (87, 11),
        ];
        foreach ((int word, double value) in words)
            Put(word, value);
        Name(440, $"R{header.Get32(TraceHeader.Channel)}");
        Name(448, $"S{header.Get32(TraceHeader.Shot)}");
        if (quantity is not { } known)
            return bytes;
        Name(600, known.Spelling().ToUpperInvariant());
        if (known.IsDisplacement() || known.IsVelocity())
        {
            // With x north and y east; SAC's incidence counts from straight up.
            Put(57, known.Component() == Axis.Y ? 90 : 0);
            Put(58, known.Component() == Axis.Z ? 180 : 90);
        }

        return bytes;

        void Put(int word, double value) => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4 * word), word < 70 ? BitConverter.SingleToInt32Bits((float)value) : (int)value);
        void Name(int at, string text) => Encoding.ASCII.GetBytes(text.PadRight(8).AsSpan(0, 8), bytes.AsSpan(at));
    }
}
