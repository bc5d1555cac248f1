using System.Diagnostics;
using Temblor.Tests.Cluster;

namespace Temblor.Tests.Imaging;

public sealed class ImagingCommandTests : IDisposable
{
    private const string Survey = """
        [model]
        size = [1600, 800]
        vp = 2000

        [source]
        wavelet = { type = "ricker", frequency = 12 }
        line = { from = [200, 20], to = [1400, 20], count = 5 }

        [receivers]
        line = { from = [0, 20], to = [1600, 20], count = 65 }

        [time]
        duration = 1.2
        sample_interval = 0.004

        [output]
        formats = ["npy", "segy"]
        """;

    private const string Start = "model.vp={ file = 'start.f32', shape = [81, 41], spacing = 20 }";

    private readonly Workspace _folder = new();

    public ImagingCommandTests() => File.WriteAllBytes(_folder["start.f32"], [.. Enumerable.Repeat(BitConverter.GetBytes(2000f), 81 * 41).SelectMany(bytes => bytes)]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("auto", 2, 2600)]
    [InlineData("auto", 2, 1600)]
    [InlineData("staggered", 2, 2600)]
    [InlineData("enad-frk", 2, 2600)]
    [InlineData("irk-dsm", 2, 2600)]
    [InlineData("auto", 3, 2600)]
    public void A_flat_reflector_is_a_peak_of_its_own_sign_within_a_cell_of_its_depth(string scheme, int dimensions, int below)
    {
        string job = dimensions == 2 ? Survey : Survey.Replace("[1600, 800]", "[1000, 1000, 700]").Replace("line = { from = [200, 20], to = [1400, 20], count = 5 }", "positions = [[500, 500, 20]]")
            .Replace("line = { from = [0, 20], to = [1600, 20], count = 65 }", "grid = { from = [0, 0, 20], to = [1000, 1000, 20], count = [21, 21] }").Replace("1.2", "0.9");
        _folder.Run(job, "--out", "data", "--set", $"model.layers=[{{ top = 503, vp = {below} }}]", "--set", "solver.accuracy=0.03");
        Succeed("migrate", "job.toml", "--data", "data/p.sgy", "--out", "image", "--set", $"solver={{ scheme = '{scheme}', accuracy = 0.05 }}");
        using var file = new GatherFile(_folder["image/image.npy"]);
        Gather line = file.Read(file.Shots / 2);
        (int peak, double value) = line[line.TraceCount / 2].ToArray().Index().MaxBy(sample => Math.Abs(sample.Item));
        double cell = _folder.Record("image").GetProperty("spacing").GetDouble();
        Assert.Equal(503, peak * cell, cell);
        Assert.Equal(Math.Sign(below - 2000), Math.Sign(value));
    }

    [Fact]
    public void The_objective_is_that_of_a_run_and_headers_stand_in_for_the_survey()
    {
        Observe();
        _folder.Run(Survey, "--set", Start);
        double expected = Enumerable.Range(0, 5).Sum(shot => _folder.Traces(shot: shot).Values.Zip(_folder.Traces("data/p.npy", shot).Values, (a, b) => (a - b) * (a - b) / 2).Sum());
        Succeed("gradient", "job.toml", "--data", "data/p.npy", "--out", "full", "--set", Start);
        Assert.Equal(1, _folder.Record("full").GetProperty("objective").GetDouble() / expected, 1e-5);
        _folder.Write("bare.toml", "[source]\nwavelet = { type = 'ricker', frequency = 12 }");
        Succeed("gradient", "bare.toml", "--data", "data/p.sgy", "--out", "bare", "--set", Start);
        _folder.AssertSame("full", "bare", "gradient.npy");
        Assert.Contains("misfit 0 ", _folder.Temblor("compare", "bare/gradient.sgy", "bare/gradient.npy").Out);
    }

    [Fact]
    public void A_dead_trace_is_skipped()
    {
        Observe();
        byte[] bytes = File.ReadAllBytes(_folder["data/p.sgy"]);
        Succeed("gradient", "job.toml", "--data", "data/p.sgy", "--out", "all");
        bytes[3600 + 40 * (240 + 4 * 301) + 29] = 2;
        File.WriteAllBytes(_folder["dead.sgy"], bytes);
        Assert.Contains("1 of 325 traces", Succeed("gradient", "job.toml", "--data", "dead.sgy", "--out", "less").Error);
        _folder.Run(Survey);
        double own = _folder.Traces()[40].ToArray().Zip(_folder.Traces("data/p.npy")[40].ToArray(), (a, b) => (a - b) * (a - b) / 2).Sum();
        Assert.Equal(own, _folder.Record("all").GetProperty("objective").GetDouble() - _folder.Record("less").GetProperty("objective").GetDouble(), 1e-4 * own);
    }

    [Theory]
    [InlineData("gradient", "p.sgy", "time.duration=1", "301 samples, and the job 251")]
    [InlineData("migrate", "p.sgy", "source.line.from=[210,20]", "Shot 1 was fired at [200, 20], and the job's at [210, 20]")]
    [InlineData("migrate", "p.npy", "receivers.line.count=64", "[5, 65, 301], but the job has 5 shots of 64")]
    [InlineData("gradient", "p.npy", "solver.scheme=sspc", "Only fd has an exact adjoint")]
    [InlineData("invert", "p.npy", "inversion.bounds=[2100,3000]", "hold the starting model's")]
    public void Data_and_settings_that_do_not_fit_are_refused_with_the_difference(string command, string data, string setting, string expected)
    {
        Observe();
        Outcome outcome = _folder.Temblor(command, "job.toml", "--data", $"data/{data}", "--out", "none", "--set", setting);
        Assert.Equal((2, false), (outcome.Status, Directory.Exists(_folder["none"])));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void Inversion_with_an_unknown_wavelet_finds_a_body_and_survives_a_kill()
    {
        Observe("source.amplitude=3", "source.wavelet.delay=0.14");
        string[] arguments = ["invert", "job.toml", "--data", "data", "--set", Start, "--set", "inversion={ gradients = 14, bands = [6, inf], water_depth = 60, estimate_wavelet = true }", "--set", "output.formats=[npy, png]"];
        Succeed([.. arguments, "--out", "whole"]);
        Jobs.Below(0.3, _folder.Record("whole").GetProperty("objective").GetDouble() / _folder.Record("whole").GetProperty("initial_objective").GetDouble());
        Gather speeds = _folder.Traces("whole/vp.npy");
        Assert.InRange(speeds[40][12] - speeds[40][8], 25, 200);
        Assert.All(Enumerable.Range(0, 81), x => Assert.Equal(2000, speeds[x][3]));

        using (Process process = _folder.Start([.. arguments, "--out", "killed", "--threads", "1"]))
        {
            while (process.StandardError.ReadLine() is { } line && !line.StartsWith("Gradient 9 ", StringComparison.Ordinal))
                Assert.False(line.StartsWith("error", StringComparison.Ordinal), line);
            process.Kill();
            process.WaitForExit();
        }

        Assert.False(File.Exists(_folder["killed/run.json"]));
        Succeed([.. arguments, "--out", "killed"]);
        _folder.AssertSame("whole", "killed", "vp.npy", "objective.csv");
    }

    [Fact]
    public void In_the_true_model_the_estimated_wavelet_is_the_true_one()
    {
        _folder.Run(Survey, "--out", "data", "--set", "source.amplitude=3", "--set", "source.wavelet.delay=0.14");
        Succeed("invert", "job.toml", "--data", "data", "--out", "found", "--set", Start, "--set", "inversion={ gradients = 2, bands = [inf], estimate_wavelet = true }");
        Wavelet found = SurveyFiles.Wavelet(_folder["found/wavelet.csv"], null, null), truth = Wavelet.Ricker(12, 0.14);
        Jobs.Below(0.03, Jobs.Difference(Spans.Tabulate(100, k => found.At(0.004 * k)), Spans.Tabulate(100, k => 3 * truth.At(0.004 * k))));
    }

    [SkippableTheory]
    [InlineData("gradient", "gradient", "mpich", 3)]
    [InlineData("invert", "vp", "openmpi", 2)]
    public void Ranks_give_the_bits_of_one_process(string command, string result, string mpi, int ranks)
    {
        Observe();
        string[] arguments = [command, "job.toml", "--data", "data", "--set", Start, "--set", "inversion={ gradients = 3, bands = [6] }"];
        MpiTests.Finish(MpiTests.Launch(_folder, mpi, ranks, [.. arguments, "--out", "ranks"]), 0);
        Succeed([.. arguments, "--out", "alone"]);
        _folder.AssertSame("alone", "ranks", $"{result}.npy");
    }

    private void Observe(params string[] settings) => _folder.Run(
        Survey, ["--out", "data", .. settings.Append("model.bodies=[{ centre = [800, 300], radii = [250, 90], vp = 2100 }]").SelectMany(setting => (string[])["--set", setting])]);

    private Outcome Succeed(params string[] arguments)
    {
        Outcome outcome = _folder.Temblor(arguments);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }
}
