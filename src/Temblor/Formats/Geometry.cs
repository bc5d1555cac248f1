using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Temblor.Formats;

/// <summary>One shot of a file: where it was fired, and its receivers with the number of each one's trace.</summary>
internal sealed record RecordedShot(Position Source, List<Position> Receivers, List<long> Traces);

/// <summary>A survey's geometry from SEG-Y or SU trace headers.</summary>
internal static class Geometry
{
    /// <summary>Traces with the same field record and source belong to one shot, wherever they lie in the file.</summary>
    public static List<RecordedShot> Read(SampleFile file, int dimensions)
    {
        if (!file.HasHeaders)
            throw file.Problem($"This is {file.Format}, which has no trace headers to give positions. Use CSV, SEG-Y or SU.");
        if (file.TraceCount > Limits.Positions)
            throw file.Problem($"A survey may have at most {Limits.Positions} traces. Split it.");
        OrderedDictionary<(int, Vec3), RecordedShot> shots = [];
        double? line = null;
        for (long trace = 0; trace < file.TraceCount; trace++)
        {
            TraceHeader header = file.Header(trace);
            (Vec3 source, Vec3 receiver) = (header.Source, header.Receiver);
            if (header.IsAuxiliary || (header.IsDead && receiver == default))
                continue;
            if (header.Get16(TraceHeader.CoordinateUnits) is >= 2 and <= 4)
                throw file.Problem($"Trace {trace + 1} has its coordinates as angles (byte 89). Project them to metres.");
            if (dimensions < 3 && Math.Max(Math.Abs(source.Y - (line ??= source.Y)), Math.Abs(receiver.Y - line.Value)) > 0.01)
                throw file.Problem($"The model is {dimensions}D, but y changes at trace {trace + 1} (bytes 77 and 85). Put the distance along the line in x, or use a 3D model.");
            (int, Vec3) key = (header.Get32(TraceHeader.Shot), source);
            if (!shots.TryGetValue(key, out RecordedShot? shot))
                shots[key] = shot = new(Place(source), [], []);
            shot.Receivers.Add(Place(receiver));
            shot.Traces.Add(trace);
        }

        return shots.Count > 0 ? [.. shots.Values] : throw file.Problem("Every trace is marked dead or auxiliary (byte 29). Check the file.");

        Position Place(Vec3 place) => new(Vec3.Of(place.ToArray(dimensions)), dimensions);
    }

    /// <summary>A checksum of the places alone, since the traces may be far too many to read.</summary>
    public static string Digest(List<RecordedShot> shots)
    {
        XxHash3 hash = new();
        foreach (RecordedShot shot in shots)
            hash.Append(MemoryMarshal.AsBytes<Vec3>([Vec3.All(shot.Receivers.Count), shot.Source.Place, .. shot.Receivers.Select(receiver => receiver.Place)]));
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    /// <summary>Whether the headers hold any place at all.</summary>
    public static bool HasPlaces(List<RecordedShot> shots) => shots.Exists(shot => shot.Source.Place != default || shot.Receivers.Exists(receiver => receiver.Place != default));
}
