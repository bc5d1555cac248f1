using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Temblor.Cluster;

/// <summary>A message on its way. Asking gives true once it is through.</summary>
internal delegate bool Transfer();

/// <summary>Another rank failed, and has said why.</summary>
internal sealed class PeerFailedException(int status) : Exception("Another rank failed.")
{
    public int Status => status;
}

/// <summary>
/// The processes that share some work, and what they can do together. On its own this is one process. Everything is built
/// on sending and receiving bytes, and sums go through the first rank in a fixed order.
/// </summary>
internal unsafe class Ranks
{
    private const int CommonTag = 1, MostBytes = 1 << 30;

    public static Ranks Alone { get; } = new();

    public virtual int Rank => 0;

    public virtual int Count => 1;

    public bool IsLead => Rank == 0;

    /// <summary>Whether all ranks know that the run is ending, so that none waits for another.</summary>
    public virtual bool IsEndAgreed { get; set; }

    /// <summary>What the lead answers with when a rank calls <see cref="Ask"/>. It is called from another thread.</summary>
    public Func<int>? Answer { get; set; }

    public virtual int Ask() => Answer!();

    /// <summary>Starts a message. Its memory must stay put until it is through.</summary>
    public virtual Transfer Post(bool sending, int peer, int tag, nint start, int bytes) => throw new InvalidOperationException("One process has no peer.");

    /// <summary>Some neighbouring ranks, this one among them, numbered from zero.</summary>
    public Ranks Group(int first, int count) => count == 1 ? Alone : new Subset(this, first, count);

    /// <summary>Spins at first, and then leaves the core to others.</summary>
    public static void Wait(Transfer transfer)
    {
        for (long start = Stopwatch.GetTimestamp(); !transfer();)
            Thread.Sleep(Stopwatch.GetElapsedTime(start).TotalMilliseconds < 5 ? 0 : 1);
    }

    public void Send<T>(int to, Span<T> values)
        where T : unmanaged => Move(true, to, values);

    public void Receive<T>(int from, Span<T> values)
        where T : unmanaged => Move(false, from, values);

    /// <summary>Gives every rank the lead's values.</summary>
    public void Broadcast<T>(Span<T> values)
        where T : unmanaged
    {
        for (int rank = 1; IsLead && rank < Count; rank++)
            Send(rank, values);
        if (!IsLead)
            Receive(0, values);
    }

    public T Broadcast<T>(T value)
        where T : unmanaged
    {
        Broadcast(MemoryMarshal.CreateSpan(ref value, 1));
        return value;
    }

    /// <summary>Folds every rank's values into the lead's.</summary>
    public void Reduce(Span<double> values, Func<double, double, double> fold)
    {
        if (!IsLead)
            Send(0, values);
        double[] theirs = IsLead && Count > 1 ? new double[values.Length] : [];
        for (int rank = 1; IsLead && rank < Count; rank++)
        {
            Receive<double>(rank, theirs);
            for (int i = 0; i < theirs.Length; i++)
                values[i] = fold(values[i], theirs[i]);
        }
    }

    /// <summary>The same, with the result on every rank.</summary>
    public void Combine(Span<double> values, Func<double, double, double> fold)
    {
        Reduce(values, fold);
        Broadcast(values);
    }

    public double Combine(double value, Func<double, double, double> fold)
    {
        Combine(MemoryMarshal.CreateSpan(ref value, 1), fold);
        return value;
    }

    public bool Any(bool value) => Combine(value ? 1 : 0, Math.Max) > 0;

    /// <summary>Every rank's values end to end on the lead. The others get nothing.</summary>
    public double[] Concatenate(double[] values)
    {
        if (Count == 1)
            return values;
        var lengths = new double[Count];
        lengths[Rank] = values.Length;
        Reduce(lengths, Math.Max);
        if (!IsLead)
        {
            Send<double>(0, values);
            return [];
        }

        Array.Resize(ref values, (int)lengths.Sum());
        for (int rank = 1, at = (int)lengths[0]; rank < Count; at += (int)lengths[rank++])
            Receive(rank, values.AsSpan(at, (int)lengths[rank]));
        return values;
    }

    /// <summary>Runs some work, and ends on all ranks if it fails on any. Only the first that failed has the cause.</summary>
    /// <param name="work">It may talk to other ranks only if it then fails on all of them or on none.</param>
    /// <param name="statusOf">The exit status for a failure that can wait for the others; null for one that must end the job at once.</param>
    public void Together(Action work, Func<Exception, int?> statusOf)
    {
        (ExceptionDispatchInfo? failure, int status) = (null, 0);
        try
        {
            work();
        }
        catch (Exception error) when (Count > 1 && statusOf(error) is { } known)
        {
            (failure, status) = (ExceptionDispatchInfo.Capture(error), known);
        }

        (int first, int theirs) = Math.DivRem((int)Combine(256.0 * (failure is null ? Count : Rank) + status, Math.Min), 256);
        IsEndAgreed = first < Count;
        if (first == Rank)
            failure!.Throw();
        if (first < Count)
            throw new PeerFailedException(theirs);
    }

    private void Move<T>(bool sending, int peer, Span<T> values)
        where T : unmanaged
    {
        fixed (T* start = values)
        {
            for (long done = 0, bytes = (long)values.Length * sizeof(T); done < bytes; done += MostBytes)
                Wait(Post(sending, peer, CommonTag, (nint)((byte*)start + done), (int)Math.Min(MostBytes, bytes - done)));
        }
    }

    private sealed class Subset(Ranks all, int first, int count) : Ranks
    {
        public override int Rank => all.Rank - first;

        public override int Count => count;

        // Its own tags keep its messages apart from those of all the ranks.
        public override Transfer Post(bool sending, int peer, int tag, nint start, int bytes) => all.Post(sending, first + peer, 100 + tag, start, bytes);
    }
}
