namespace Temblor.Imaging;

/// <summary>
/// How to see a run's frames in reverse with the least stepping, in a memory that holds frames and whole states alike.
/// It is the dynamic programme behind binomial checkpointing (Griewank 1992), with the room that states leave free used for frames.
/// </summary>
internal sealed class ReverseSchedule
{
    private const int MostStates = 64, MostCuts = 256;

    // For each number of states held and frames wanted: the least frames stepped, and where to save next, or zero for nowhere.
    private readonly long[][] _costs;
    private readonly int[][] _cuts;
    private readonly int _slots, _stateSlots;

    /// <param name="frames">How many there are.</param>
    /// <param name="slots">How many fit in the memory; at least one.</param>
    /// <param name="stateSlots">How many frames' room a whole state takes.</param>
    public ReverseSchedule(int frames, int slots, int stateSlots)
    {
        (_slots, _stateSlots) = (slots, stateSlots);
        int deepest = frames <= slots ? 0 : Math.Min(MostStates, (slots - 1) / stateSlots);
        (_costs, _cuts) = (new long[deepest + 1][], new int[deepest + 1][]);
        for (int held = deepest; held >= 0; held--)
        {
            (long[] cost, int[] cuts, int room) = (_costs[held] = new long[frames + 1], _cuts[held] = new int[frames + 1], Room(held));
            for (int count = 1; count <= frames; count++)
            {
                cost[count] = count + (count <= room ? 0 : cost[count - room]);
                for (int cut = 1; held < deepest && count > room && cut < count; cut += 1 + count / MostCuts)
                {
                    if (cut + _costs[held + 1][count - cut] + cost[cut] is var total && total < cost[count])
                        (cost[count], cuts[count]) = (total, cut);
                }
            }
        }
    }

    /// <summary>How many times the run is stepped in all.</summary>
    public double Sweeps => (double)_costs[0][^1] / (_costs[0].Length - 1);

    /// <summary>The frames that fit beside some states.</summary>
    public int Room(int held) => _slots - held * _stateSlots;

    /// <summary>After how many of the wanted frames to save a state; zero to save none, and keep the last frames that fit.</summary>
    public int Cut(int held, int count) => _cuts[held][count];
}
