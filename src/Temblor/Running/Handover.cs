namespace Temblor.Running;

/// <summary>Passes shots to their receiver one at a time. It can do so on another thread, while the next shot runs.</summary>
internal sealed class Handover(Action<Shot> receive) : IDisposable
{
    private readonly Lock _turn = new();
    private Task _pending = Task.CompletedTask;

    public void Give(Shot shot, bool inBackground)
    {
        lock (_turn)
        {
            Finish();
            if (inBackground)
                _pending = Task.Run(() => receive(shot));
            else
                receive(shot);
        }
    }

    /// <summary>Waits for the last shot to be taken, and rethrows what taking it threw.</summary>
    public void Finish() => _pending.GetAwaiter().GetResult();

    /// <summary>A run that fails still lets the shot before it be stored.</summary>
    public void Dispose() => Task.WaitAny(_pending);
}
