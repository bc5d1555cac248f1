namespace Temblor.Imaging;

/// <summary>Where and how imaging runs.</summary>
internal sealed record Workplace(Ranks Ranks, IProgress<double>? Progress, CancellationToken Cancellation)
{
    public Journal? Journal { get; init; }
}

/// <summary>Adds up an array from each shot in the order of the shots, so that the sum does not depend on threads or ranks.</summary>
internal static class ShotSum
{
    /// <summary>Fills an array with one shot's part. Only one thread uses each slot.</summary>
    public delegate void Part(int slot, int shot, double[] values);

    /// <summary>Returns the sum on every rank, and after it the number of shots.</summary>
    /// <param name="place">The ranks, and the journal in which a sum that is under way is kept.</param>
    /// <param name="name">Its name there.</param>
    /// <param name="shots">How many there are.</param>
    /// <param name="length">The length of the array.</param>
    /// <param name="atOnce">How many this process can work on together.</param>
    /// <param name="part">Does the work.</param>
    public static double[] Of(Workplace place, string name, int shots, int length, int atOnce, Part part)
    {
        Ranks ranks = place.Ranks;
        double[] sum = place.Journal?.Load(name) is { } kept && kept.Length == length + 1 ? kept : new double[length + 1];
        atOnce = (int)ranks.Combine(atOnce, Math.Min);
        double[][] parts = [.. Enumerable.Range(0, atOnce).Select(_ => new double[length])];
        double[] theirs = ranks.IsLead && ranks.Count > 1 ? new double[length] : [];
        using var team = new WorkerTeam(atOnce);
        for (int first = (int)sum[^1]; first < shots; first = (int)sum[^1])
        {
            Round(first);
            for (int shot = first; shot < Math.Min(shots, first + atOnce * ranks.Count); shot++, sum[^1]++)
            {
                (int slot, int rank) = Math.DivRem(shot - first, ranks.Count);
                if (ranks.IsLead && rank > 0)
                    ranks.Receive<double>(rank, theirs);
                if (ranks.IsLead)
                    Spans.AddScaled(sum.AsSpan(0, length), 1, rank > 0 ? theirs : parts[slot]);
                else if (rank == ranks.Rank)
                    ranks.Send<double>(0, parts[slot]);
            }

            if (place.Journal is { IsDue: true } journal)
                journal.Save(name, sum);
            place.Progress?.Report(sum[^1] / shots);
        }

        ranks.Broadcast<double>(sum);
        return sum;

        void Round(int first)
        {
            try
            {
                ranks.Together(
                    () => team.Run(slot =>
                    {
                        if (first + slot * ranks.Count + ranks.Rank is var shot && shot < shots)
                            part(slot, shot, parts[slot]);
                    }),
                    error => error is OperationCanceledException ? 130 : null);
            }
            catch (Exception error) when (error is OperationCanceledException or PeerFailedException && first > 0)
            {
                place.Journal?.Save(name, sum);
                throw;
            }
        }
    }
}
