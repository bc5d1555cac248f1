using Temblor.Running;

namespace Temblor.Cluster;

/// <summary>Shots that the lead hands out to groups of ranks as they come free. A group's first rank asks for all of it.</summary>
internal sealed class SharedQueue : ShotQueue
{
    private readonly Ranks _all, _group;

    /// <param name="shots">The lead's list; the others' is not used.</param>
    /// <param name="all">Every rank, each of which must make this.</param>
    /// <param name="group">This rank's group.</param>
    /// <param name="groups">How many groups there are.</param>
    public SharedQueue(IReadOnlyList<int> shots, Ranks all, Ranks group, int groups)
        : base(shots)
    {
        (_all, _group, all.Answer) = (all, group, () => base.Take(0) ?? -1);
        Count = (all.Broadcast(shots.Count) + groups - 1) / groups;
    }

    public override int Count { get; }

    public override int? Take(int leave) => _group.Broadcast(_group.IsLead ? _all.Ask() : 0) is >= 0 and var shot ? shot : null;
}
