using System.Runtime.ExceptionServices;

namespace Temblor.Engine;

/// <summary>
/// Threads that stay for a whole run, of which the caller is the first. They are woken once for many time
/// steps, and keep in step among themselves by spinning.
/// </summary>
internal sealed class WorkerTeam : IDisposable
{
    private readonly Thread[] _threads;
    private readonly Barrier _gate;
    private Action<int>? _work;
    private ExceptionDispatchInfo? _failure;

    public WorkerTeam(int size)
    {
        Size = size;
        _gate = new Barrier(size);
        _threads = new Thread[size - 1];
        for (int i = 0; i < _threads.Length; i++)
        {
            int worker = i + 1;
            _threads[i] = new Thread(() => Serve(worker)) { IsBackground = true, Name = "Temblor worker" };
            _threads[i].Start();
        }
    }

    public int Size { get; }

    public bool HasFailed => Volatile.Read(ref _failure) is not null;

    /// <summary>Runs <paramref name="work"/> once on every worker, and rethrows the first failure.</summary>
    public void Run(Action<int> work)
    {
        if (Size == 1)
        {
            work(0);
            return;
        }

        _work = work;
        _gate.SignalAndWait();
        Perform(0);
        _gate.SignalAndWait();
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    /// <summary>Hands the numbers below <paramref name="count"/> to workers as they come free.</summary>
    public void For(int count, Action<int> work)
    {
        int next = -1;
        Run(_ =>
        {
            for (int i; !HasFailed && (i = Interlocked.Increment(ref next)) < count;)
                work(i);
        });
    }

    /// <summary>Spins until another worker has raised a counter. False if that will not happen, as one has failed.</summary>
    public bool WaitFor(ref int counter, int least)
    {
        SpinWait spinner = default;
        while (Volatile.Read(ref counter) < least)
        {
            if (HasFailed)
                return false;
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        return true;
    }

    public void Dispose()
    {
        _work = null;
        _gate.SignalAndWait();
        foreach (Thread thread in _threads)
            thread.Join();
        _gate.Dispose();
    }

    private void Serve(int worker)
    {
        for (_gate.SignalAndWait(); _work is not null; _gate.SignalAndWait())
        {
            Perform(worker);
            _gate.SignalAndWait();
        }
    }

    private void Perform(int worker)
    {
        try
        {
            _work!(worker);
        }
        catch (Exception failure)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        }
    }
}
