using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>
/// Sweeps the whole grid once for each stage, every worker its own slab. A periodic x or y axis needs this,
/// because its first rows depend on its last.
/// </summary>
internal sealed class SweepStepper : IStepper
{
    private readonly Wavefield _wavefield;
    private readonly WorkerTeam _team;
    private readonly Action<int> _work;
    private int _from, _to, _arrivals;

    public SweepStepper(Wavefield wavefield, WorkerTeam team) => (_wavefield, _team, _work) = (wavefield, team, Work);

    public int Stride => 1;

    public static Box Share(StepProgram program, int worker, int workers) => Grid.Aligned(program.Owned).With(
        Axis.X, program.Owned.Low.X + (int)((long)program.Owned.Size.X * worker / workers), program.Owned.Low.X + (int)((long)program.Owned.Size.X * (worker + 1) / workers));

    public void Advance(int from, int to)
    {
        (_from, _to, _arrivals) = (from, to, 0);
        _team.Run(_work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(int worker)
    {
        const int Planes = 8, Rows = 24;
        Box share = Share(_wavefield.Program, worker, _team.Size);
        int stages = _wavefield.Program.Cycle[0].Count, meetings = 0;
        for (int step = _from; step < _to; step++)
        {
            for (int stage = 0; stage < stages; stage++)
            {
                for (int y = 0; y < share.High.Y; y += Rows)
                {
                    for (int x = share.Low.X; x < share.High.X; x += Planes)
                        _wavefield.Advance(step, stage, share.Intersect(new(new(x, y, 0), new(x + Planes, y + Rows, share.High.Z))));
                }

                if (!Meet(++meetings))
                    return;
            }

            if ((step + 1) % _wavefield.RecordStride != 0)
                continue;
            _wavefield.Record(step + 1, share);
            if (!Meet(++meetings))
                return;
        }
    }

    private bool Meet(int meeting)
    {
        Interlocked.Increment(ref _arrivals);
        return _team.WaitFor(ref _arrivals, meeting * _team.Size);
    }
}
