using System.Globalization;
using Temblor.Formats;

namespace Temblor.Benchmarks;

/// <summary>Converting a large SEG-Y file against copying it, and the memory that a plan predicts against what its run takes.</summary>
internal static class Files
{
    public static void Convert()
    {
        const int Samples = 1500, Traces = 320_000;
        string folder = Directory.CreateTempSubdirectory("temblor-").FullName, input = Path.Combine(folder, "big.sgy"), peak = Path.Combine(folder, "peak");
        FileAxis[] axes = [new(Traces), FileAxis.Time(Samples, 0.002)];
        using (TraceWriter writer = SegyWriter.Segy(input, new(axes, false)))
        {
            float[] block = [.. Enumerable.Range(0, 1000 * Samples).Select(i => MathF.Sin(i))];
            for (long trace = 0; trace < Traces; trace += 1000)
                writer.Write<float>(trace, block, Conversion.Headers(axes));
        }

        // Any four bytes are an IBM float, which is the slower kind to decode.
        using (FileStream file = File.OpenWrite(input))
            RandomAccess.Write(file.SafeFileHandle, [0, 1], 3224);
        Measure.Header("2 GB of IBM floats to", "Seconds", "`cp`", "Ratio", "Peak memory");
        foreach (string ending in (string[])[".npy", ".su"])
        {
            string output = Path.Combine(folder, $"new{ending}");
            double[] seconds = Measure.Interleaved(5, () => Time("/usr/bin/time", "-f%M", "-o", peak, Tool.Program, "convert", input, output), () => Time("cp", "--reflink=never", input, output));
            Measure.Row($"`{ending}`", $"{seconds[0]:0.00}", $"{seconds[1]:0.00}", $"{seconds[0] / seconds[1]:0.0}", Names.Bytes(1024 * double.Parse(File.ReadAllText(peak), CultureInfo.InvariantCulture)));

            double Time(string program, params string[] arguments)
            {
                double taken = Tool.Time(program, arguments);
                File.Delete(output);
                return taken;
            }
        }

        Directory.Delete(folder, recursive: true);
    }

    public static void Forecasts()
    {
        Measure.Header("Example", "Spacing", "Memory, predicted", "Measured", "Seconds, predicted", "Measured");
        foreach ((string name, string spacing) in ((string, string)[])[("salt-dome", "16"), ("salt-dome", "4"), ("ocean-bottom", "6.2"), ("cube", "25"), ("cube", "6"), ("earthquake", "200"), ("earthquake", "80")])
        {
            string path = Path.Combine(Checkout.Root, "examples", $"{name}.toml");
            string[] settings = [$"solver.spacing={spacing}", "output.formats=[npy]"];
            Plan plan = Cli.Jobs.Job.Load(path, settings, new() { Threads = Measure.Threads }).Plan;
            double seconds = Tool.RunFile("run", path, [.. settings.SelectMany(setting => (string[])["--set", setting])]);
            Measure.Row($"`{name}`", $"{spacing} m", Names.Bytes(plan.MemoryBytes), Names.Bytes(Tool.Recorded("peak_memory_bytes").GetDouble()), $"{plan.PredictedSeconds:0.0}", $"{seconds:0.0}");
        }
    }
}
