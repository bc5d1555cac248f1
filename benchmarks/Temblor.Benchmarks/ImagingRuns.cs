using System.Runtime.InteropServices;
using Temblor.Formats;

namespace Temblor.Benchmarks;

/// <summary>What a gradient costs, and what migration and inversion make of the public models. All through the command.</summary>
internal static class ImagingRuns
{
    private static readonly string Job = Path.Combine(Tool.Folder, "imaging.toml"), Data = Path.Combine(Tool.Folder, "observed"), Result = Path.Combine(Tool.Folder, "job.out");

    public static void Cost()
    {
        Measure.Header("Job", "Memory", "Forward sweeps", "Gradient over forward run");
        if (Models.MarmousiPath() is { } path)
            Compare("Marmousi at 40 Hz, 4 shots", Headline.MarmousiJob(path, 4).Replace("frequency = 10", "frequency = 40", StringComparison.Ordinal));

        // A tenth of the memory must still hold both wavefields, which takes a long record on so small a grid.
        Compare("3D acoustic for 12 s, 2 shots", Headline.Cube.Replace("count = 8", "count = 2", StringComparison.Ordinal).Replace("duration = 1.2", "duration = 12", StringComparison.Ordinal));

        static void Compare(string name, string job)
        {
            File.WriteAllText(Job, $"{job}\n[output]\nformats = [\"npy\"]\n");
            Tool.Time(Tool.Program, "run", Job, "--out", Data, "--set", "source.amplitude=1.1");
            (long[] memory, double[] sweeps) = (new long[2], new double[2]);
            double[] seconds = Measure.Interleaved(3, () => Tool.RunFile("run", Job), () => Gradient(0), () => Gradient(1, "--max-memory", $"{memory[0] / 10}"));
            for (int i = 0; i < 2; i++)
                Measure.Row(name, Names.Bytes(memory[i]), $"{sweeps[i]:0.00}", $"{seconds[i + 1] / seconds[0]:0.0}");

            double Gradient(int index, params string[] arguments)
            {
                double taken = Tool.RunFile("gradient", Job, ["--data", Data, .. arguments]);
                (memory[index], sweeps[index]) = (Tool.Recorded("peak_memory_bytes").GetInt64(), Tool.Recorded("forward_sweeps").GetDouble());
                return taken;
            }
        }
    }

    public static void Images()
    {
        if (Models.MarmousiPath() is not { } path)
            return;
        Migrate("marmousi", path, Headline.MarmousiJob(path, 64).Replace("frequency = 10", "frequency = 12", StringComparison.Ordinal), new(384, 1, 122), 24);
        string salt = Checkout.Data("salt/salt_645x150.f32");
        Migrate("salt", salt, Headline.MarmousiJob(salt, 64).Replace("[384, 122], spacing = 24", "[645, 150], spacing = 24.384", StringComparison.Ordinal)
            .Replace("9096", "15600", StringComparison.Ordinal).Replace("9192", "15700", StringComparison.Ordinal).Replace("3.0", "4.5", StringComparison.Ordinal), new(645, 1, 150), 24.384);

        static void Migrate(string name, string path, string job, Index3 shape, double spacing)
        {
            File.WriteAllText(Job, job);
            Tool.Time(Tool.Program, "run", Job, "--out", Data, "--set", "output.formats=[npy]");
            double seconds = Tool.RunFile("migrate", Job, "--data", Data, "--set", $"model.vp.file='{Smoothed(path, shape, 40 / spacing)}'");
            File.Copy(Path.Combine(Result, "image.png"), Path.Combine(Tool.Folder, $"{name}-image.png"), overwrite: true);
            Console.WriteLine($"{name}: 64 shots migrated in {seconds:0} s, into artifacts/benchmarks/{name}-image.png");
        }
    }

    public static void Inversion()
    {
        if (Models.MarmousiPath() is not { } path)
            return;
        string start = Smoothed(path, new(384, 1, 122), 250 / 24.0);
        File.WriteAllText(Job, Headline.MarmousiJob(path, 30));
        Tool.Time(Tool.Program, "run", Job, "--out", Data, "--set", "output.formats=[npy]", "--set", "solver={ spacing = 12, accuracy = 0.002 }");
        double seconds = Tool.RunFile("invert", Job, "--data", Data, "--set", $"model.vp.file='{start}'", "--set", "inversion={ gradients = 100, bounds = [1400, 5600] }");
        Measure.Header("Gradients", "Seconds", "The objective falls by", "Speed error in the top 2 km, at first", "At last");
        Measure.Row($"{Tool.Recorded("gradients")}", $"{seconds:0}", $"{Tool.Recorded("initial_objective").GetDouble() / Tool.Recorded("objective").GetDouble():0}", $"{Error(start):0} m/s", $"{Error(Path.Combine(Result, "vp.npy")):0} m/s");
        foreach (string picture in (string[])["vp.png", "objective.png"])
            File.Copy(Path.Combine(Result, picture), Path.Combine(Tool.Folder, $"marmousi-{picture}"), overwrite: true);

        double Error(string model) => Math.Sqrt(Read(model, [384, 122]).Zip(Read(path, [384, 122]), (a, b) => (a - b) * (a - b)).Where((_, i) => i % 122 * 24 <= 2000).Average());
    }

    private static double[] Read(string path, int[] shape)
    {
        using var file = new GridFile(path, new(shape));
        return [.. file.Values().Select(value => (double)value)];
    }

    // Slowness goes through a Gaussian with this standard deviation in samples, which keeps travel times.
    private static string Smoothed(string path, Index3 shape, double width)
    {
        double[] slowness = AxisFilter.Apply([.. Axis.Of(3).Select(axis => AxisFilter.Smoothing(shape[axis], width))], [.. Read(path, [shape.X, shape.Z]).Select(speed => 1 / speed)], shape);
        string smooth = Path.Combine(Tool.Folder, "smooth.f32");
        File.WriteAllBytes(smooth, MemoryMarshal.AsBytes<float>([.. slowness.Select(value => (float)(1 / value))]));
        return smooth;
    }
}
