using System.Buffers.Binary;

namespace Temblor.Formats;

/// <summary>The 240 bytes before a SEG-Y or SU trace, held big-endian. Positions count from 1, as the standard's tables do.</summary>
internal sealed class TraceHeader
{
    public const int Length = 240;
    public const int Shot = 9, Channel = 13, Kind = 29, Offset = 37, Delay = 109, Samples = 115, Interval = 117, Midpoint = 181, Inline = 189, Crossline = 193;
    public const int SourceX = 73, ReceiverX = 81, CoordinateUnits = 89, ValueUnit = 203;
    private const int ReceiverElevation = 41, SourceElevation = 45, SourceDepth = 49, VerticalScalar = 69, HorizontalScalar = 71;

    // Runs of fields: where each run ends, and its fields' size.
    private static readonly (int End, int Size)[] Fields = [(28, 4), (36, 2), (68, 4), (72, 2), (88, 4), (180, 2), (200, 4), (204, 2), (208, 4), (218, 2), (222, 4), (224, 2), (228, 4), (232, 2)];

    public byte[] Bytes { get; } = new byte[Length];

    /// <summary>Metres in the file's unit of length.</summary>
    public double Unit { get; init; } = 1;

    public bool IsDead => Get16(Kind) is 2 or 3;

    /// <summary>Whether it is no seismogram at all, but a time break, a sweep or the like.</summary>
    public bool IsAuxiliary => Get16(Kind) is >= 4 and <= 10;

    public Vec3 Source => Place(SourceX) with { Z = Scaled((double)Get32(SourceDepth) - Get32(SourceElevation), VerticalScalar) };

    public Vec3 Receiver => Place(ReceiverX) with { Z = Scaled(-(double)Get32(ReceiverElevation), VerticalScalar) };

    /// <summary>The finest divisors, up to tenths of millimetres in a laboratory's model, with which places fit. Zero if not even metres do.</summary>
    public static (int Horizontal, int Vertical) Divisors(Vec3 low, Vec3 high)
    {
        double Farthest(int axis) => Math.Max(Math.Abs(low[axis]), Math.Abs(high[axis]));
        int Finest(double farthest) => Array.Find([(high - low).Length < 100 ? 10000 : 1000, 100, 10, 1], divisor => farthest * divisor < int.MaxValue);
        return (Finest(Math.Max(Farthest(Axis.X), Farthest(Axis.Y))), Finest(Farthest(Axis.Z)));
    }

    /// <summary>The header of a seismic trace with these numbers, counted from 0.</summary>
    public static TraceHeader Numbered(long trace, long shot, long channel)
    {
        TraceHeader header = new();
        foreach ((int position, long value) in (ReadOnlySpan<(int, long)>)[(1, trace), (5, trace), (Shot, shot), (Channel, channel), (17, shot)])
            header.Put32(position, value + 1);
        header.Put16(Kind, 1);
        return header;
    }

    /// <summary>Turns a header from one byte order to the other.</summary>
    public static void Swap(Span<byte> header)
    {
        int at = 0;
        foreach ((int end, int size) in Fields)
        {
            for (; at < end; at += size)
                header.Slice(at, size).Reverse();
        }
    }

    /// <summary>A pair of coordinates in metres.</summary>
    public Vec3 Place(int position) => new(Scaled(Get32(position), HorizontalScalar), Scaled(Get32(position + 4), HorizontalScalar), 0);

    public TraceHeader At(Vec3 source, Vec3 receiver, (int Horizontal, int Vertical) divisors)
    {
        Vec3 apart = (receiver - source) with { Z = 0 };
        Put32(Offset, source.Y == 0 && receiver.Y == 0 ? apart.X : apart.Length);
        Put32(ReceiverElevation, -receiver.Z * divisors.Vertical);
        Put32(SourceDepth, source.Z * divisors.Vertical);
        Put16(VerticalScalar, divisors.Vertical == 1 ? 1 : -divisors.Vertical);
        Put16(HorizontalScalar, divisors.Horizontal == 1 ? 1 : -divisors.Horizontal);
        Put16(CoordinateUnits, 1);
        foreach ((int position, Vec3 place) in (ReadOnlySpan<(int, Vec3)>)[(SourceX, source), (ReceiverX, receiver), (Midpoint, source + 0.5 * apart)])
        {
            Put32(position, place.X * divisors.Horizontal);
            Put32(position + 4, place.Y * divisors.Horizontal);
        }

        return this;
    }

    public int Get16(int position) => BinaryPrimitives.ReadInt16BigEndian(Bytes.AsSpan(position - 1));

    public int Get32(int position) => BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(position - 1));

    public float GetFloat(int position) => BitConverter.Int32BitsToSingle(Get32(position));

    public void Put16(int position, int value) => BinaryPrimitives.WriteUInt16BigEndian(Bytes.AsSpan(position - 1), (ushort)value);

    public void Put32(int position, double value) => BinaryPrimitives.WriteInt32BigEndian(Bytes.AsSpan(position - 1), (int)Math.Round(value));

    public void PutFloat(int position, double value) => Put32(position, BitConverter.SingleToInt32Bits((float)value));

    private double Scaled(double value, int scalar) => Unit * (Get16(scalar) is var factor && factor < 0 ? value / -factor : value * Math.Max(1, factor)) + 0;
}
