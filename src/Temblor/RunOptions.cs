namespace Temblor;

/// <summary>What a run may use of the machine. None of it changes a sample.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. By default, one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The most memory to use, in bytes. By default, the machine's or the container's.</summary>
    public long? MaxMemoryBytes { get; init; }

    internal int VectorBits { get; init; } = VectorShape.WidestBits;

    internal long MemoryLimit => MaxMemoryBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
