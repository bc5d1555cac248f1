namespace Temblor;

/// <summary>What a run may use of the machine. Threads never change a sample.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. By default, one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The most memory to use, in bytes. By default, the machine's or the container's. If the cheapest plan needs more than is given here, the cheapest that fits is taken.</summary>
    public long? MaxMemoryBytes { get; init; }

    internal int VectorBits { get; init; } = VectorShape.WidestBits;

    /// <summary>How many processes share the job. Threads and memory are then those of each.</summary>
    internal int Ranks { get; init; } = 1;

    /// <summary>This process's share of its machine's memory, if it has only a share.</summary>
    internal long? MachineBytes { get; init; }

    internal long MemoryLimit => MaxMemoryBytes ?? MachineBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
