namespace Temblor.Numerics;

/// <summary>The collector cannot see native memory, and lets dead arrays pile up beside it. These keep a run near its predicted memory.</summary>
internal static class Garbage
{
    private const long Worthwhile = 12_000_000;

    /// <summary>Gives dead arrays back to the system, if there is enough on the heap to be worth the time.</summary>
    public static void Release() => Release(GC.GetTotalMemory(false));

    /// <summary>The same, after dropping about so many bytes.</summary>
    public static void Release(long bytes)
    {
        if (bytes > Worthwhile)
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
