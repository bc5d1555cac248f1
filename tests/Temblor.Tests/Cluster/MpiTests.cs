using System.Diagnostics;

namespace Temblor.Tests.Cluster;

/// <summary>Real launchers, on this machine alone.</summary>
public sealed class MpiTests : IDisposable
{
    private const string Wide = """
        [model]
        size = [5000, 500]
        vp = { top = 1900, gradient = 0.5 }

        [[model.layers]]
        top = [[0, 250], [5000, 380]]
        vp = 2600

        [source]
        wavelet = { type = "ricker", frequency = 15 }
        positions = [[2497, 40]]

        [receivers]
        line = { from = [0, 20], to = [5000, 20], count = 173 }

        [time]
        duration = 1.5
        sample_interval = 0.004

        [solver]
        accuracy = 0.05

        [boundary]
        top = "free"

        [output]
        formats = ["npy", "segy"]
        snapshots = [0.9]
        """;

    private static readonly string[] Files = ["p.npy", "p.sgy", "snapshots/p.npy"];

    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("openmpi", 2)]
    [InlineData("mpich", 3)]
    [InlineData("openmpi", 4)]
    public void Shots_over_ranks_give_the_bits_of_one_process(string mpi, int ranks) =>
        Compare(mpi, ranks, 1, Wide.Replace("positions = [[2497, 40]]", "line = { from = [100, 40], to = [4900, 40], count = 7 }"));

    [SkippableTheory]
    [InlineData("mpich", 2, "")]
    [InlineData("openmpi", 3, "solver.scheme=lwc boundary.type=matched-pml")]
    [InlineData("mpich", 4, "model.rho=1000 model.layers.0.rho=2000 boundary.left=rigid")]
    [InlineData("openmpi", 4, "solver.scheme=enad-frk")]
    [InlineData("mpich", 3, "physics=elastic model.vs=1100 model.rho=2000 receivers.record=[p,uz] solver.spacing=12")]
    [InlineData("openmpi", 2, "physics=elastic model.vs=1100 model.rho=2000 receivers.record=[p] solver.scheme=nad-rk4 boundary.type=one-way time.duration=1 solver.spacing=16")]
    [InlineData("openmpi", 3, "model.size=[5000,200,500] source.positions=[[1700,90,40]] receivers.line.from=[0,50,20] receivers.line.to=[5000,150,20] time.duration=1")]
    public void Subdomains_give_the_bits_of_one_process(string mpi, int ranks, string settings) =>
        Compare(mpi, ranks, ranks, Wide, [.. settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(setting => (string[])["--set", setting])]);

    [SkippableTheory]
    [InlineData("openmpi", 3, 2)]
    [InlineData("mpich", 2, 1)]
    public void A_lost_rank_ends_the_job_and_other_ranks_carry_it_on(string mpi, int ranks, int then)
    {
        string[] settings = ["--set", "time.duration=12", "--set", "output.snapshots=[0.2,10]"];
        _folder.Run(Wide, ["--out", "whole", .. settings]);
        using Process launcher = Launch(mpi, ranks, ["run", "job.toml", "--checkpoint", "0", .. settings]);
        while (!launcher.HasExited && !(Directory.Exists(_folder["job.out/.unfinished"]) && Directory.GetFiles(_folder["job.out/.unfinished"], "*.state").Any(name => int.Parse(Path.GetFileName(name).Split('.')[1], null) > 600)))
            Thread.Sleep(2);
        Process.GetProcessById(Workers(launcher.Id).Last()).Kill();
        Assert.Contains("carries on", launcher.StandardError.ReadToEnd());
        launcher.WaitForExit();
        Assert.NotEqual(0, launcher.ExitCode);
        Assert.Contains("Carrying on", Finish(Launch(mpi, then, ["run", "job.toml", .. settings]), 0));
        _folder.AssertSame("whole", "job.out", Files);
    }

    [SkippableFact]
    public void A_mistake_is_reported_once_and_a_missing_library_runs_nothing()
    {
        _folder.Write("job.toml", Wide);
        Assert.Single(Finish(Launch("mpich", 3, ["run", "job.toml", "--set", "time.duraton=1"]), 2).Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal));
        Assert.Contains("TEMBLOR_MPI_LIBRARY", Finish(Launch("mpich", 2, ["run", "job.toml"], "env", "TEMBLOR_MPI_LIBRARY=absent.so"), 2));
        Assert.False(Directory.Exists(_folder["job.out"]));
    }

    [Fact]
    public void Runs_of_some_shots_share_a_folder_and_the_last_completes_it()
    {
        _folder.Run(Wide.Replace("positions = [[2497, 40]]", "line = { from = [100, 40], to = [4900, 40], count = 7 }"), "--out", "whole");
        Assert.Equal(0, _folder.Temblor("run", "job.toml", "--shots", "6:100").Status);
        Assert.False(File.Exists(_folder["job.out/run.json"]));
        Parallel.ForEach((string[])[":2", "2:4", "4:6"], part => Assert.Equal(0, _folder.Temblor("run", "job.toml", "--shots", part).Status));
        _folder.AssertSame("whole", "job.out", Files);
        Assert.Equal((false, 2), (Directory.Exists(_folder["job.out/.unfinished"]), _folder.Temblor("run", "job.toml", "--shots", "7:9").Status));
    }

    [Fact]
    public void A_shot_that_one_rank_cannot_hold_is_planned_in_slabs_that_fit()
    {
        Simulation job = Jobs.Uniform(3).From([.. Enumerable.Range(1, 20).Select(i => new Position(100 * i, 100, 100))]) with { Model = new() { Size = [30000, 9000, 6000], Vp = 2000 } };
        long whole = job.Plan(Jobs.Alone).MemoryBytes;
        Assert.Equal(1, job.Plan(Jobs.Alone with { Ranks = 8 }).Resources.Division.Parts);
        Plan plan = job.Plan(Jobs.Alone with { Ranks = 8, MachineBytes = whole * 2 / 5 });
        Assert.Equal((2, 4), (plan.Resources.Division.Groups, plan.Resources.Division.Parts));
        StepProgram part = plan.Resources.Division.Cut!.ProgramOf(1);
        Assert.InRange(FieldStore.BytesFor(part, true) + FieldStore.BytesFor(part, false), whole / 5, plan.MemoryBytes);
    }

    internal static Process Launch(Workspace folder, string mpi, int ranks, string[] arguments, params string[] wrapper)
    {
        Skip.IfNot(File.Exists($"/usr/bin/mpirun.{mpi}"), $"Debian's {mpi} is absent.");
        string[] flags = mpi == "openmpi" ? ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"] : ["-launcher", "fork"];
        return folder.Start(arguments, [$"/usr/bin/mpirun.{mpi}", .. flags, "-n", $"{ranks}", .. wrapper]);
    }

    internal static string Finish(Process process, int status)
    {
        using (process)
        {
            string messages = process.StandardError.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == status, messages);
            return messages;
        }
    }

    // The launcher's descendants that have none of their own.
    private static IEnumerable<int> Workers(int parent)
    {
        int[] children = [.. Directory.GetDirectories($"/proc/{parent}/task").SelectMany(task => File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries)).Select(id => int.Parse(id, null))];
        return children.Length == 0 ? [parent] : children.SelectMany(Workers);
    }

    private Process Launch(string mpi, int ranks, string[] arguments, params string[] wrapper) => Launch(_folder, mpi, ranks, arguments, wrapper);

    private void Compare(string mpi, int ranks, int subdomains, string job, params string[] settings)
    {
        _folder.Write("job.toml", job);
        Finish(Launch(mpi, ranks, ["run", "job.toml", .. settings]), 0);
        _folder.Run(job, ["--out", "whole", .. settings]);
        Assert.Equal((ranks, subdomains), (_folder.Record().GetProperty("ranks").GetInt32(), _folder.Record().GetProperty("subdomains").GetInt32()));
        _folder.AssertSame("whole", "job.out", Files);
    }
}
