namespace Temblor.Benchmarks;

/// <summary>Whole processes under Debian's MPI launchers, on this machine alone.</summary>
internal static class Ranked
{
    public static void Run()
    {
        Measure.Header("Comparison", "Open MPI", "MPICH");
        string[][] launchers = [["mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"], ["mpirun.mpich", "-launcher", "fork"]];
        if (Models.MarmousiPath() is { } path)
            Race("Two ranks over one, 560 Marmousi shots", Headline.MarmousiJob(path, 560));
        Race("Two ranks over one, one 3D shot", Cube([6000, 2000, 2000], 10, 2.4));
        string large = Cube([7000, 5000, 4000], 10, 0.12);
        double one = Memory(null, 1);
        Measure.Row([$"Largest of three ranks' memory over one process's {Names.Bytes(one)}", .. launchers.Select(launcher => $"{Memory(launcher, 3) / one:0.00}")]);

        double Time(string job, string[]? launcher, int ranks) => Tool.Run(job, launcher is null ? [] : [.. launcher, "-n", $"{ranks}"], threads: 1);

        double Memory(string[]? launcher, int ranks)
        {
            Time(large, launcher, ranks);
            return Tool.Recorded("peak_memory_bytes").GetDouble();
        }

        void Race(string name, string job)
        {
            double[] seconds = Measure.Interleaved(1, () => Time(job, launchers[0], 2), () => Time(job, null, 1), () => Time(job, launchers[1], 2));
            Measure.Row($"{name}, which take one rank {seconds[1]:0} s", $"{seconds[1] / seconds[0]:0.00}", $"{seconds[1] / seconds[2]:0.00}");
        }
    }

    private static string Cube(double[] size, double spacing, double duration) => $$"""
        [model]
        size = [{{string.Join(", ", size)}}]
        vp = { top = 2000, gradient = 0.4 }
        [source]
        wavelet = { type = "ricker", frequency = 20 }
        positions = [[{{size[0] / 2}}, {{size[1] / 2}}, 200]]
        [receivers]
        line = { from = [0, {{size[1] / 2}}, 100], to = [{{size[0]}}, {{size[1] / 2}}, 100], count = 101 }
        [time]
        duration = {{duration}}
        sample_interval = 0.004
        [solver]
        spacing = {{spacing}}
        """;
}
