using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Temblor.Mpi;

namespace Temblor.Cli;

/// <summary>The command as one of several processes under an MPI launcher.</summary>
internal static class RankedApp
{
    private const double UsualPatience = 120;

    public static int Run(string[] arguments, Terminal terminal, Launcher launcher)
    {
        // Other commands have nothing to share, so one rank does them.
        if (arguments is not ["run" or "gradient" or "migrate" or "invert", ..])
            return launcher.Rank == 0 ? App.Run(arguments, terminal) : App.Done;
        string[] names = MpiLibrary.Names(launcher.IsOpenMpi);
        MpiLibrary? mpi = MpiLibrary.Start(names);
        if (mpi?.Count != launcher.Count)
        {
            terminal.Error.WriteLine($"error: This is rank {launcher.Rank} of {launcher.Count}, but " + (mpi is null
                ? $"MPI's library was not found as {Names.Either(names)}. Load your MPI module, or set TEMBLOR_MPI_LIBRARY to the file."
                : "MPI does not connect it to the others. Use the launcher of that library, or srun --mpi=pmix or pmi2; TEMBLOR_MPI_LIBRARY chooses the library.") + " Nothing was run.");
            mpi?.Finish();
            return App.Refused;
        }

        double patience = double.TryParse(Environment.GetEnvironmentVariable("TEMBLOR_MPI_TIMEOUT"), CultureInfo.InvariantCulture, out double given) && given >= 2 ? given : UsualPatience;
        var ranks = new MpiRanks(mpi, patience, cause => terminal.Error.WriteLine($"error: {cause}"));
        using CancellationTokenRegistration notice = terminal.Interrupt.Register(() => terminal.Error.WriteLine(
            $"Rank {ranks.Rank} was told to stop, as happens when another is lost. The same command carries on, on any number of ranks."));
        int status = App.Run(arguments, terminal with
        {
            Ranks = ranks,
            Share = ShareOf(ranks),
            IsInteractive = false,
            Out = ranks.IsLead ? terminal.Out : TextWriter.Null,
            Error = ranks.IsLead ? terminal.Error : TextWriter.Null,
            Failures = terminal.Error,
        });
        ranks.End(status);
        return status;
    }

    // Ranks on one machine divide its memory, and those that may run on the same processors divide them.
    private static RunOptions ShareOf(Ranks ranks)
    {
        int Sharing(string resource)
        {
            var all = new double[ranks.Count];
            all[ranks.Rank] = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(resource)) >> 12;
            ranks.Combine(all, Math.Max);
            return all.Count(other => other == all[ranks.Rank]);
        }

        string processors = OperatingSystem.IsLinux() ? File.ReadLines("/proc/self/status").FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal)) ?? "" : "";
        return new RunOptions
        {
            Ranks = ranks.Count,
            Threads = (int)ranks.Combine(Math.Max(1, Environment.ProcessorCount / Sharing(Environment.MachineName + processors)), Math.Min),
            MachineBytes = (long)ranks.Combine(new RunOptions().MemoryLimit / Sharing(Environment.MachineName), Math.Min),
        };
    }
}
