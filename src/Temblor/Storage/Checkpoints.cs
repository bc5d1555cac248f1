using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Temblor.Storage;

/// <summary>
/// The saved states of shots under way. A state is one or more files named <c>shot.step.from.to.state</c>, each with
/// those planes of the grid, so it can be loaded however the grid is then divided.
/// </summary>
/// <param name="folder">Where they are kept.</param>
/// <param name="plan">A state is of use to the same plan only.</param>
/// <param name="seconds">How often to save. By default every minute, or as seldom as keeps the cost under 5%.</param>
internal sealed class Checkpoints(string folder, Plan plan, double? seconds)
{
    private readonly ulong _signature = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(FormattableString.Invariant(
        $"{plan.Scheme} {plan.Order} {plan.Grid.Spacing.X} {plan.Grid.Spacing.Y} {plan.Grid.Spacing.Z} {plan.TimeStep} {plan.Steps} {plan.Timeline.Stride} {plan.Numerics.SpeedCap} {string.Join(' ', plan.Numerics.Layers.Select(layer => FormattableString.Invariant($"{layer.Cells} {layer.Gap} {layer.Strength}")))}")));

    private double _cost;

    public bool IsDue(TimeSpan unsaved) => unsaved.TotalSeconds >= (seconds ?? Math.Max(60, 20 * _cost));

    /// <summary>Saves some planes. The part that starts the grid also takes what lies outside it, and what is not spatial.</summary>
    public void Save(int shot, int step, int from, int to, IEnumerable<StateArray> arrays)
    {
        var clock = Stopwatch.StartNew();
        SealedFile.Write(Path.Combine(folder, $"{shot:000000}.{step}.{from}.{to}.state"), writer =>
        {
            writer.Write(_signature);
            foreach (StateArray array in arrays.Where(array => array.IsSpatial || from == 0))
            {
                int first = from == 0 ? array.First : Math.Max(array.First, from), end = to == plan.Grid.Shape.X || !array.IsSpatial ? array.End : Math.Min(array.End, to);
                if (first >= end)
                    continue;
                writer.WriteText(array.Name);
                writer.Write(first, end, array.Plane(first).Length);
                for (int x = first; x < end; x++)
                    writer.Write<byte>(array.Plane(x));
            }

            writer.WriteText("");
        });
        _cost = clock.Elapsed.TotalSeconds;
    }

    /// <summary>The latest step of which every part is there; zero if there is none.</summary>
    public int Latest(int shot) => Parts(shot).GroupBy(part => part.Step)
        .Where(parts => parts.OrderBy(part => part.From).Aggregate(0, (reached, part) => part.From <= reached ? Math.Max(reached, part.To) : reached) == plan.Grid.Shape.X)
        .Select(parts => parts.Key).DefaultIfEmpty().Max();

    /// <summary>Fills some arrays from the parts that reach into a range of planes. False if one is damaged or of another plan.</summary>
    public bool Load(int shot, int step, int from, int to, IEnumerable<StateArray> arrays)
    {
        Dictionary<string, StateArray> named = arrays.ToDictionary(array => array.Name);
        foreach ((string path, _, _, _) in Parts(shot).Where(part => part.Step == step && part.From < to && part.To > from))
        {
            using BinaryReader? reader = SealedFile.Open(path);
            if (reader?.ReadUInt64() != _signature)
                return false;
            for (string name; (name = reader.ReadText()).Length > 0;)
            {
                (int first, int end, int bytes) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
                if (!named.TryGetValue(name, out StateArray? array))
                    return false;
                for (int x = first; x < end; x++)
                {
                    if (x < array.First || x >= array.End)
                        reader.BaseStream.Seek(bytes, SeekOrigin.Current);
                    else if (array.Plane(x).Length == bytes)
                        reader.BaseStream.ReadExactly(array.Plane(x));
                    else
                        return false;
                }
            }
        }

        return true;
    }

    /// <summary>Removes a shot's states, but for those of one step.</summary>
    public void Drop(int shot, int keptStep = -1)
    {
        foreach ((string path, _, _, _) in Parts(shot).Where(part => part.Step != keptStep))
            File.Delete(path);
    }

    private List<(string Path, int Step, int From, int To)> Parts(int shot)
    {
        List<(string, int, int, int)> parts = [];
        foreach (string path in Directory.EnumerateFiles(folder, $"{shot:000000}.*.state"))
        {
            if (Path.GetFileName(path).Split('.')[1..^1].Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int value) ? value : -1).ToArray() is [>= 0 and var step, >= 0 and var from, > 0 and var to])
                parts.Add((path, step, from, to));
        }

        return parts;
    }
}
