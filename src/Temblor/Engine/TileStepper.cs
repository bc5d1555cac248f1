using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>
/// Takes several steps on rows while they are in the cache. A task is one strip of y for a few steps, swept along
/// x. Workers take tasks in order and follow each other, each waiting only for the two tasks that feed its own.
/// So there is no barrier, and the load balances itself wherever the work lies.
/// </summary>
internal sealed class TileStepper : IStepper
{
    // One counter to a cache line.
    private const int Spread = 16, MostBlocks = 256;

    private readonly Wavefield _wavefield;
    private readonly TileSchedule _schedule;
    private readonly WorkerTeam _team;
    private readonly Action<int> _work;
    private readonly int[] _progress;
    private int _from, _to, _tasks, _nextTask;

    public TileStepper(Wavefield wavefield, TileSchedule schedule, WorkerTeam team)
    {
        (_wavefield, _schedule, _team, _work) = (wavefield, schedule, team, Work);
        _progress = new int[MostBlocks * schedule.AlongY.Moves * Spread];
    }

    public int Stride => _schedule.Shape.Steps * (_schedule.AlongY.Moves > 1 ? 1 : _team.Size);

    /// <summary>For each item of a tile, the planes of x to keep to; null for all of them.</summary>
    public (int Low, int High)[]? Windows { get; set; }

    public void Advance(int from, int to)
    {
        int steps = _schedule.Shape.Steps;
        for (_from = from; _from < to; _from = _to)
        {
            _to = Math.Min(to, _from + MostBlocks * steps);
            (_tasks, _nextTask) = ((_to - _from + steps - 1) / steps * _schedule.AlongY.Moves, -1);
            Array.Clear(_progress, 0, _tasks * Spread);
            _team.Run(_work);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(int worker)
    {
        TileSchedule.Fronts alongX = _schedule.AlongX, alongY = _schedule.AlongY;
        for (int task; (task = Interlocked.Increment(ref _nextTask)) < _tasks;)
        {
            (int block, int strip) = Math.DivRem(task, alongY.Moves);
            int before = (block - 1) * alongY.Moves + alongY.Needs[strip] - 1;
            for (int move = 0; move < alongX.Moves; move++)
            {
                if (strip > 0 && !_team.WaitFor(ref _progress[(task - 1) * Spread], move + 1))
                    return;
                if (block > 0 && !_team.WaitFor(ref _progress[before * Spread], alongX.Needs[move]))
                    return;
                Move(_from + block * _schedule.Shape.Steps, move, strip);
                Volatile.Write(ref _progress[task * Spread], move + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int firstStep, int move, int strip)
    {
        int[] lowX = _schedule.AlongX.Positions[move], highX = _schedule.AlongX.Positions[move + 1];
        int[] lowY = _schedule.AlongY.Positions[strip], highY = _schedule.AlongY.Positions[strip + 1];
        (int Step, int Stage)[] items = _schedule.Items;
        int depth = _wavefield.Program.Grid.Swept.High.Z;
        for (int i = 0; i < items.Length && firstStep + items[i].Step < _to; i++)
        {
            var rows = new Box(new(lowX[i], lowY[i], 0), new(highX[i], highY[i], depth));
            if (Windows is { } windows)
                rows = rows.With(Axis.X, Math.Max(lowX[i], windows[i].Low), Math.Min(highX[i], windows[i].High));
            if (rows.IsEmpty)
                continue;
            if (items[i].Stage == TileSchedule.Recording)
                _wavefield.Record(firstStep + items[i].Step + 1, rows);
            else
                _wavefield.Advance(firstStep + items[i].Step, items[i].Stage, rows);
        }
    }
}
