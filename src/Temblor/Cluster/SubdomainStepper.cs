namespace Temblor.Cluster;

/// <summary>
/// Steps one rank's slab a tile at a time. While ghosts are on their way it steps all that does not depend on them, which
/// narrows with each stage. Then it steps the wedges that are left at the cuts.
/// </summary>
internal sealed unsafe class SubdomainStepper : IStepper, IDisposable
{
    private const int Tag = 2;

    private readonly Decomposition _cut;
    private readonly Ranks _group;
    private readonly TileStepper _tiles;
    private readonly NativeBuffer _outgoing;
    private readonly List<(int Peer, nint Own, nint Ghost, int OwnBytes, int GhostBytes)> _pieces = [];
    private readonly (int Low, int High)[][] _whileWaiting, _afterwards;

    public SubdomainStepper(Wavefield wavefield, Decomposition cut, Ranks group, WorkerTeam team)
    {
        (_cut, _group, _tiles) = (cut, group, new TileStepper(wavefield, cut.Schedule, team));
        (int low, int high, int ghost, bool first, bool last) = (cut.Cut(group.Rank), cut.Cut(group.Rank + 1), cut.Ghost, group.IsLead, group.Rank == group.Count - 1);
        foreach (StateArray field in wavefield.Store.State())
        {
            if (!first)
                Pair(field, group.Rank - 1, low, low - ghost);
            if (!last)
                Pair(field, group.Rank + 1, high - ghost, high);
        }

        _outgoing = new NativeBuffer(_pieces.Sum(piece => (long)piece.OwnBytes));
        (int, int)[] Each(Func<int, (int, int)> window) => [.. cut.Depths.Select(window)];
        bool overlaps = high - low >= (first || last ? 1 : 2) * ghost;
        _whileWaiting = overlaps ? [Each(depth => (first ? 0 : low + depth, last ? high : high - depth))] : [];
        _afterwards = !overlaps ? [Each(depth => (low - ghost + depth, high + ghost - depth))] :
        [
            .. first ? [] : ((int, int)[][])[Each(depth => (low - ghost + depth, low + depth))],
            .. last ? [] : ((int, int)[][])[Each(depth => (high - depth, high + ghost - depth))],
        ];
    }

    public int Stride => _cut.Schedule.Shape.Steps;

    public void Advance(int from, int to)
    {
        for (int step = from; step < to; step += Stride)
        {
            List<Transfer> transfers = Exchange();
            Sweep(_whileWaiting, step, Math.Min(to, step + Stride));
            transfers.ForEach(Ranks.Wait);
            Sweep(_afterwards, step, Math.Min(to, step + Stride));
        }
    }

    public void Dispose() => _outgoing.Dispose();

    // Ghosts arrive in place. What is sent is copied first, since the interior's sweep overwrites it.
    private List<Transfer> Exchange()
    {
        List<Transfer> transfers = [.. _pieces.Where(piece => piece.GhostBytes > 0).Select(piece => _group.Post(false, piece.Peer, Tag, piece.Ghost, piece.GhostBytes))];
        byte* copy = _outgoing.Start;
        foreach ((int peer, nint own, _, int bytes, _) in _pieces.Where(piece => piece.OwnBytes > 0))
        {
            Buffer.MemoryCopy((void*)own, copy, bytes, bytes);
            transfers.Add(_group.Post(true, peer, Tag, (nint)copy, bytes));
            copy += bytes;
        }

        return transfers;
    }

    private void Sweep((int Low, int High)[][] passes, int from, int to)
    {
        foreach ((int, int)[] windows in passes)
        {
            _tiles.Windows = windows;
            _tiles.Advance(from, to);
        }
    }

    // A field's planes follow each other in memory, so a run of them is one message, as long as its length fits.
    private void Pair(StateArray field, int peer, int own, int ghost)
    {
        if (field.First == field.End)
            return;
        int planeBytes = field.Plane(field.First).Length, most = Math.Max(1, (1 << 30) / planeBytes);
        for (int done = 0; done < _cut.Ghost; done += most)
        {
            ((nint from, int sent), (nint into, int received)) = (Run(own), Run(ghost));
            _pieces.Add((peer, from, into, sent, received));

            (nint, int) Run(int start)
            {
                int low = Math.Max(field.First, start + done), high = Math.Min(field.End, start + Math.Min(_cut.Ghost, done + most));
                fixed (byte* at = low < high ? field.Plane(low) : default)
                    return ((nint)at, Math.Max(0, high - low) * planeBytes);
            }
        }
    }
}
