using System.Runtime.InteropServices;

namespace Temblor.Engine;

/// <summary>Aligned native memory with one owner, on huge pages where Linux grants them.</summary>
internal sealed unsafe partial class NativeBuffer : SafeHandle
{
    private const int HugePage = 2 << 20, CacheLine = 64, AdviseHugePages = 14;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        // One huge page is physically contiguous, so even a grid that just fits the cache gains from it.
        bool huge = bytes >= HugePage / 8 && OperatingSystem.IsLinux();
        int alignment = huge ? HugePage : CacheLine;
        Bytes = bytes;
        nuint rounded = (nuint)((bytes / alignment + 1) * alignment);
        SetHandle((nint)NativeMemory.AlignedAlloc(rounded, (nuint)alignment));
        if (huge)
            _ = Advise(handle, rounded, AdviseHugePages);
    }

    public long Bytes { get; }

    public byte* Start => (byte*)handle;

    public override bool IsInvalid => handle == 0;

    /// <summary>Zeroes the buffer, in shares so that first touching the pages is spread over the team.</summary>
    public void Clear(WorkerTeam team) => team.Run(worker =>
    {
        long from = Bytes * worker / team.Size, to = Bytes * (worker + 1) / team.Size;
        NativeMemory.Clear(Start + from, (nuint)(to - from));
    });

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
