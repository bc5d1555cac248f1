using System.Buffers;
using Temblor.Formats;

namespace Temblor.Storage;

/// <summary>
/// Finished shots, a file each, in the run's precision. Whole files are safe on any shared file system, so processes on
/// many machines can add to one folder.
/// </summary>
internal sealed class ShotFiles(string folder, Simulation simulation)
{
    private const int Chunk = 1 << 14;

    private NumberType Type => new('f', simulation.Solver.Precision == Precision.Double ? 8 : 4, false);

    public bool Exists(int shot) => File.Exists(PathOf(shot));

    /// <summary>Those of some shots that are not there and whole. A damaged one is removed, to be run again.</summary>
    public int[] Missing(int first, int count)
    {
        // One listing, since asking a shared file system after each of a million names takes minutes.
        HashSet<int> listed = [];
        foreach (string path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.shot") : [])
            listed.Add(int.TryParse(Path.GetFileNameWithoutExtension(path), out int shot) ? shot : -1);
        return [.. Enumerable.Range(first, count).Where(shot => !listed.Contains(shot) || !Check(shot))];
    }

    public void Write(Shot shot) => SealedFile.Write(PathOf(shot.Index), writer =>
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(8 * Chunk);
        foreach (Quantity quantity in simulation.Quantities)
        {
            Put(shot[quantity].Values);
            for (int i = 0; i < simulation.SnapshotTimes.Count; i++)
                Put(shot.Snapshot(quantity, i));
        }

        writer.Write(shot.Frames.Length);
        Array.ForEach(shot.Frames, frame => Put(frame));
        ArrayPool<byte>.Shared.Return(buffer);

        void Put(ReadOnlySpan<double> values)
        {
            writer.Write(values.Length);
            for (; values.Length > 0; values = values[Math.Min(Chunk, values.Length)..])
            {
                Type.Encode(values[..Math.Min(Chunk, values.Length)], buffer);
                writer.Write<byte>(buffer.AsSpan(0, Math.Min(Chunk, values.Length) * Type.Bytes));
            }
        }
    });

    public Shot Read(int index)
    {
        using BinaryReader reader = SealedFile.Open(PathOf(index)) ?? throw new IOException($"{PathOf(index)}: This finished shot is missing or damaged. Run the job again to redo it.");
        byte[] buffer = ArrayPool<byte>.Shared.Rent(8 * Chunk);
        (Gather Gather, double[][] Snapshots)[] all = [.. simulation.Quantities.Select(
            _ => (new Gather(simulation.SampleCount, Take()), simulation.SnapshotTimes.Select(_ => Take()).ToArray()))];
        double[][] frames = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => Take())];
        ArrayPool<byte>.Shared.Return(buffer);
        return new Shot(simulation, index, [.. all.Select(each => each.Gather)], [.. all.Select(each => each.Snapshots)]) { Frames = frames };

        double[] Take()
        {
            double[] values = GC.AllocateUninitializedArray<double>(reader.ReadInt32());
            for (Span<double> left = values; left.Length > 0; left = left[Math.Min(Chunk, left.Length)..])
            {
                reader.BaseStream.ReadExactly(buffer, 0, Math.Min(Chunk, left.Length) * Type.Bytes);
                Type.Decode(buffer, left[..Math.Min(Chunk, left.Length)]);
            }

            return values;
        }
    }

    private bool Check(int shot)
    {
        using (BinaryReader? reader = SealedFile.Open(PathOf(shot)))
        {
            if (reader is not null)
                return true;
        }

        File.Delete(PathOf(shot));
        return false;
    }

    private string PathOf(int shot) => Path.Combine(folder, $"{shot:000000}.shot");
}
