using System.Diagnostics;
using Temblor.Storage;

namespace Temblor.Imaging;

/// <summary>Keeps arrays in a folder under names, so that work which is repeated after a kill is only read. The lead reads and writes for all.</summary>
internal sealed class Journal(string folder, Ranks ranks, double? seconds)
{
    private readonly Stopwatch _unsaved = Stopwatch.StartNew();

    /// <summary>Whether a sum that is under way should be saved.</summary>
    public bool IsDue => _unsaved.Elapsed.TotalSeconds >= (seconds ?? 60);

    public void Save(string name, double[] values)
    {
        if (ranks.IsLead)
            SealedFile.Write(PathOf(name), writer => writer.WriteArray<double>(values));
        _unsaved.Restart();
    }

    public double[]? Load(string name)
    {
        using BinaryReader? reader = ranks.IsLead ? SealedFile.Open(PathOf(name)) : null;
        double[]? values = reader?.ReadArray<double>();
        if (ranks.Broadcast(values?.Length ?? -1) is var length and >= 0)
            ranks.Broadcast<double>(values ??= new double[length]);
        return values;
    }

    public void Drop(string name)
    {
        if (ranks.IsLead)
            File.Delete(PathOf(name));
    }

    private string PathOf(string name) => Path.Combine(folder, $"{name}.sum");
}
