namespace Temblor.Running;

/// <summary>The shots that are still to be run, for threads to take as they come free.</summary>
internal class ShotQueue(IReadOnlyList<int> shots)
{
    private readonly Lock _turn = new();
    private int _taken;

    /// <summary>How many this process expects to run.</summary>
    public virtual int Count => shots.Count;

    /// <summary>The next shot, unless no more than <paramref name="leave"/> are left.</summary>
    public virtual int? Take(int leave)
    {
        lock (_turn)
            return shots.Count - _taken > leave ? shots[_taken++] : null;
    }
}
