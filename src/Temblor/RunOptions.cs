namespace Temblor;

/// <summary>What a run may use of the machine. Threads never change a sample.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. By default, one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The most memory to use, in bytes. By default, the machine's or the container's. If the cheapest plan needs more than is given here, the cheapest that fits is taken.</summary>
    public long? MaxMemoryBytes { get; init; }

    internal int VectorBits { get; init; } = VectorShape.WidestBits;

    internal long MemoryLimit => MaxMemoryBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
