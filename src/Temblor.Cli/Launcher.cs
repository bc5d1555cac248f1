using System.Globalization;

namespace Temblor.Cli;

/// <summary>What <c>mpirun</c> or <c>srun</c> tells a process through its environment. Nothing of MPI is loaded to find this.</summary>
/// <param name="Rank">This process's number.</param>
/// <param name="Count">How many were started.</param>
/// <param name="IsOpenMpi">Whether it speaks to Open MPI, and not to MPICH; null if it could be either.</param>
internal sealed record Launcher(int Rank, int Count, bool? IsOpenMpi)
{
    /// <summary>Null unless this is one of several processes.</summary>
    public static Launcher? Find() => (From("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", true) ?? From("PMI_RANK", "PMI_SIZE", false) ?? From("SLURM_PROCID", "SLURM_STEP_NUM_TASKS", null)) is { Count: > 1 } found ? found : null;

    private static Launcher? From(string rank, string count, bool? isOpenMpi) => (Number(rank), Number(count)) is ({ } own, { } all) ? new(own, all, isOpenMpi) : null;

    private static int? Number(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out int value) ? value : null;
}
