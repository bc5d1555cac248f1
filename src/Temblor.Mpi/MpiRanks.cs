using System.Runtime.InteropServices;

namespace Temblor.Mpi;

/// <summary>
/// Ranks over MPI. A thread beside the work hands out shots, keeps transfers moving, and listens for the heartbeat of the
/// rank before this one, since not every launcher ends a job that has lost a process.
/// </summary>
internal sealed unsafe class MpiRanks : Ranks
{
    private const int AskTag = 10, AnswerTag = 11, BeatTag = 12, Alive = 1, Leaving = 2, LooksPerBeat = 500;

    private readonly MpiLibrary _mpi;
    private readonly Thread _watcher;
    private readonly Lock _asking = new();

    // Words that MPI reads and writes while they are on their way. They live as long as the process.
    private readonly int* _words = (int*)NativeMemory.AllocZeroed(8, sizeof(int));
    private volatile bool _leaving;

    /// <param name="mpi">The library, started.</param>
    /// <param name="patience">Seconds of silence after which a rank counts as lost.</param>
    /// <param name="complain">Told why, before the job is ended for that.</param>
    public MpiRanks(MpiLibrary mpi, double patience, Action<string> complain)
    {
        _mpi = mpi;
        _watcher = new Thread(() => Watch(patience, complain)) { IsBackground = true, Name = "Temblor ranks" };
        _watcher.Start();
    }

    public override int Rank => _mpi.Rank;

    public override int Count => _mpi.Count;

    public override Transfer Post(bool sending, int peer, int tag, nint start, int bytes) => _mpi.Post(sending, peer, tag, start, bytes);

    public override int Ask()
    {
        if (IsLead)
            return base.Ask();
        lock (_asking)
        {
            _words[0] = Rank;
            Wait(Word(true, 0, AskTag, 0));
            Wait(Word(false, 0, AnswerTag, 0));
            return _words[0];
        }
    }

    /// <summary>Leaves with the other ranks if they know to leave too, and otherwise ends them all.</summary>
    public void End(int status)
    {
        if (status != 0 && !IsEndAgreed)
            _mpi.Abort(status);
        _leaving = true;
        _watcher.Join();
        _mpi.Finish();
    }

    private Transfer Word(bool sending, int peer, int tag, int slot) => Post(sending, peer, tag, (nint)(_words + slot), sizeof(int));

    // Silence is counted in looks and not by the clock, so a job that was suspended as a whole loses nobody.
    private void Watch(double patience, Action<string> complain)
    {
        (int before, int after) = ((Rank + Count - 1) % Count, (Rank + 1) % Count);
        Transfer? asked = IsLead ? Word(false, _mpi.AnyRank, AskTag, 1) : null, heard = Word(false, before, BeatTag, 2);
        Transfer sent = () => true;
        bool left = false;
        for (long look = 0, silence = 0; !(left && sent() && heard is null); look++, Thread.Sleep(2))
        {
            while (asked?.Invoke() == true && _words[1] >= 0)
            {
                _words[3] = Answer!();
                Wait(Word(true, _words[1], AnswerTag, 3));
                asked = Word(false, _mpi.AnyRank, AskTag, 1);
            }

            if (!left && (_leaving || look % LooksPerBeat == 0) && sent())
            {
                _words[4] = (left = _leaving) ? Leaving : Alive;
                sent = Word(true, after, BeatTag, 4);
            }

            if (heard?.Invoke() == true)
                (heard, silence) = (_words[2] == Leaving ? null : Word(false, before, BeatTag, 2), 0);
            if (heard is null || ++silence < patience * LooksPerBeat)
                continue;
            complain($"Rank {before} has been silent for {patience} s, and counts as lost. The work so far is kept: run the same command again, on any number of ranks.");
            _mpi.Abort(1);
        }

        // MPI must not end with a receive still open, so the lead answers its own.
        if (asked is null)
            return;
        _words[5] = -1;
        Wait(Word(true, 0, AskTag, 5));
        Wait(asked);
    }
}
