using System.Runtime.InteropServices;
using System.Text.Json;
using Temblor.Cli.Commands;

namespace Temblor.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly Workspace _folder = new();

    public static TheoryData<string> Examples => [.. InitCommand.Examples];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_plans_without_a_warning(string example)
    {
        Assert.Equal(0, _folder.Temblor("init", example).Status);
        Outcome plan = _folder.Temblor("plan", $"{example}.toml", "--json");
        Assert.Equal((0, ""), (plan.Status, plan.Error));
        Assert.InRange(JsonElement.Parse(plan.Out).GetProperty("predicted_misfit").GetDouble(), 1e-4, 0.05);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
        Assert.Equal(2, _folder.Temblor("init", example).Status);
    }

    [Fact]
    public void The_starter_job_leaves_every_file()
    {
        _folder.Temblor("init");
        Assert.Equal(0, _folder.Temblor("run", "layers.toml").Status);
        string[] expected = ["model.png", "p.npy", "p.png", "p.sgy", "run.json", "snapshots/p.npy", "snapshots/p_000.png", "snapshots/p_001.png"];
        Assert.Equal(expected, Directory.GetFiles(_folder["layers.out"], "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(_folder["layers.out"], path).Replace('\\', '/')).Order(StringComparer.Ordinal));

        JsonElement record = _folder.Record("layers.out");
        Assert.Equal((1, "ricker"), (record.GetProperty("format").GetInt32(), record.GetProperty("job").GetProperty("source").GetProperty("wavelet").GetProperty("type").GetString()));
        Assert.InRange(record.GetProperty("seconds").GetProperty("stepping").GetDouble(), 1e-9, record.GetProperty("seconds").GetProperty("total").GetDouble());
        using FileStream snapshots = File.OpenRead(_folder["layers.out/snapshots/p.npy"]);
        Assert.Equal([1, 2, .. record.GetProperty("shape").EnumerateArray().Select(count => count.GetInt64())], NpyHeader.Read(snapshots, "").Shape);
    }

    [Theory]
    [InlineData("duration = 0.6", "duration = 0.6\nduraton = 1", "job.toml:14: time.duraton", "Did you mean duration?")]
    [InlineData("duration = 0.6", "duration = \"0.6 s\"", "job.toml:13: time.duration", "without quotes")]
    [InlineData("duration = 0.6", "duration = 0.6 s", "job.toml:13:", "not valid TOML")]
    [InlineData("duration = 0.6", "", "job.toml:12: time.duration", "missing")]
    [InlineData("vp = 2000", "vp = 2.0", "job.toml:3: model.vp", "km/s")]
    [InlineData("vp = 2000", "vp = { top = 2000, gradient = -4 }", "job.toml:3: model.vp", "per metre")]
    [InlineData("vp = 2000", "vp = 2000\nvs = 1000", "job.toml:4: model.vs", "")]
    [InlineData("vp = 2000", "vp = { file = 'none.f32', shape = [3, 3], spacing = 5 }", "job.toml:3: model.vp.file", "no such file")]
    [InlineData("vp = 2000", "vp = 2000\n[[model.layers]]\ntop = 9\nvp = 2100\n[[model.layers]]\ntop = 99\nvp = 0", "job.toml:9: model.layers[1].vp", "positive")]
    [InlineData("to = [900, 30]", "to = [990, 30]", "job.toml:10: receivers.line", "outside the model")]
    [InlineData("[[150.5, 120.25]]", "[150.5, 120.25]", "job.toml:7: source.positions", "brackets of its own")]
    [InlineData("[[150.5, 120.25]]", "[[150.5, 0]]\n[boundary]\ntop = 'free'", "job.toml:7: source.positions", "radiates nothing")]
    [InlineData("\"ricker\"", "\"riker\"", "job.toml:6: source.wavelet.type", "Did you mean \"ricker\"?")]
    [InlineData("frequency = 15", "frequency = -15", "job.toml:6: source.wavelet", "positive")]
    [InlineData("[output]", "[boundary]\nleft = 'periodic'\n[output]", "job.toml:17: boundary.left", "right side must be too")]
    [InlineData("[output]", "[solver]\norder = 7\n[output]", "job.toml:17: solver.order", "even order")]
    [InlineData("0.004\n\n[output]\nformats = [\"npy\"]", "0.0000125", "job.toml:14: time.sample_interval", "SEG-Y")]
    public void A_mistake_is_refused_with_its_line_and_nothing_is_written(string good, string bad, string place, string remedy)
    {
        _folder.Write("job.toml", Workspace.SmallJob.Replace(good, bad));
        Outcome outcome = _folder.Temblor("run", "job.toml");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(place, outcome.Error);
        Assert.Contains(remedy, outcome.Error);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData(false, 1f, "[10, 6]", "needs 240 bytes")]
    [InlineData(true, 1f, "[10, 7]", "endian = \"big\"")]
    [InlineData(false, 0.001f, "[10, 7]", "km/s")]
    [InlineData(false, float.NaN, "[10, 7]", "sample [0, 0]")]
    public void A_model_file_that_was_mixed_up_is_refused_with_the_cause(bool swapped, float scale, string shape, string cause)
    {
        byte[] bytes = MemoryMarshal.AsBytes<float>([.. Enumerable.Range(0, 70).Select(i => scale * (1500 + 10 * i))]).ToArray();
        File.WriteAllBytes(_folder["vp.f32"], swapped ? [.. bytes.Reverse()] : bytes);
        _folder.Write("job.toml", Workspace.SmallJob.Replace("vp = 2000", $"vp = {{ file = 'vp.f32', shape = {shape}, spacing = 100 }}"));
        Outcome outcome = _folder.Temblor("run", "job.toml");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("run", "missing.toml")]
    [InlineData("run", "job.toml", "--threads", "0")]
    [InlineData("run", "job.toml", "--set", "nonsense")]
    [InlineData("run", "job.toml", "--max-memory", "1MB")]
    [InlineData("run", "job.toml", "--out", "job.toml")]
    [InlineData("compare", "job.toml", "job.toml")]
    [InlineData("frobnicate")]
    public void A_wrong_command_line_ends_with_status_two(params string[] arguments)
    {
        _folder.Write("job.toml", Workspace.SmallJob);
        Outcome outcome = _folder.Temblor(arguments);
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.StartsWith("error: ", outcome.Error);
    }

    [Fact]
    public void Every_mistake_comes_in_one_report_and_none_twice()
    {
        _folder.Write("job.toml", Workspace.SmallJob.Replace("vp = 2000", "vp = 2").Replace("900, 30]", "990, 30]").Replace("\"ricker\"", "\"riker\"").Replace("0.6", "'long'") + "\nmovi = true");
        string[] lines = _folder.Temblor("run", "job.toml").Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(["model.vp", "output.movi", "receivers.line", "source.wavelet.type", "time.duration"], lines.Select(line => line.Split(": ")[2]).Order());
    }

    [Fact]
    public void Deep_nesting_and_an_aliased_wavelet_are_named()
    {
        _folder.Write("job.toml", $"a = {new string('[', 100_000)}");
        Assert.Contains("depth of 64", _folder.Temblor("plan", "job.toml").Error);
        _folder.Write("job.toml", $"a = {string.Concat(Enumerable.Repeat("[']', ", 100_000))}");
        Assert.Equal(2, _folder.Temblor("plan", "job.toml").Status);
        _folder.Write("wavelet.txt", string.Join('\n', Enumerable.Range(0, 20).Select(i => Wavelet.Ricker(15).At(0.025 * i))));
        _folder.Write("job.toml", Workspace.SmallJob.Replace("type = \"ricker\", frequency = 15", "file = 'wavelet.txt', sample_interval = 0.025"));
        Assert.Contains("probably aliased", _folder.Temblor("plan", "job.toml").Error);
    }

    [Fact]
    public void A_movie_and_every_kind_of_plot_are_drawn()
    {
        _folder.Run(Workspace.SmallJob, "--set", "output={ formats = ['npy', 'segy', 'sac'], snapshots = [0.2], movie = true }");
        Assert.Equal(60, SixLabors.ImageSharp.Image.Load(_folder["job.out/movie.gif"]).Frames.Count);
        File.WriteAllBytes(_folder["cube.f32"], [.. Enumerable.Range(0, 120).SelectMany(i => BitConverter.GetBytes(1500f + i))]);
        foreach (string[] arguments in (string[][])[["job.out/p.npy", "--style", "image"], ["job.out/p.sgy"], ["job.out/p.sac/000003.sac"], ["job.out/snapshots/p.npy"], ["cube.f32", "--shape", "4,5,6", "--slice", "1,2,3"]])
        {
            Assert.Equal(0, _folder.Temblor(["plot", .. arguments, "--out", "plot.png"]).Status);
            Assert.InRange(new FileInfo(_folder["plot.png"]).Length, 8000, 2e6);
        }

        Assert.Equal(2, _folder.Temblor("plot", "job.out/p.npy", "--shot", "2").Status);
    }

    [Fact]
    public void Overrides_apply_and_compare_measures_their_effect()
    {
        _folder.Run(Workspace.SmallJob);
        _folder.Run(Workspace.SmallJob, "--out", "louder", "--set", "source.amplitude=1.05", "--set", "solver.precision=double");
        JsonElement result = JsonElement.Parse(_folder.Temblor("compare", "louder", "job.out", "--json").Out);
        Assert.Equal(0.05, result.GetProperty("misfit").GetDouble(), 1e-3);
        Assert.Equal(5, result.GetProperty("quantities")[0].GetProperty("traces").GetInt32());
        Assert.Contains("misfit 0 ", _folder.Temblor("compare", "job.out/p.npy", "job.out").Out);
    }

    [Fact]
    public void An_interrupted_run_leaves_the_previous_result_and_a_finished_one_replaces_all_of_it()
    {
        _folder.Run(Workspace.SmallJob);
        double[] before = _folder.Traces().Values;
        Assert.Equal(130, _folder.Temblor(new CancellationToken(canceled: true), "run", "job.toml", "--set", "source.amplitude=2").Status);
        Assert.Equal(before, _folder.Traces().Values);

        _folder.Run(Workspace.SmallJob, "--set", "receivers.record=[vz]");
        Assert.Equal(["run.json", "vz.npy"], Directory.GetFileSystemEntries(_folder["job.out"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_wavelet_and_positions_from_files_give_the_same_traces()
    {
        _folder.Run(Workspace.SmallJob);
        Gather expected = _folder.Traces();
        _folder.Write("wavelet.txt", string.Join('\n', Enumerable.Range(0, 101).Select(i => Wavelet.Ricker(15).At(0.002 * i))));
        _folder.Write("spread.csv", "x,z\n" + string.Join('\n', Enumerable.Range(0, 10).Select(i => $"{100 * i},30")));
        _folder.Run(Workspace.SmallJob.Replace("type = \"ricker\", frequency = 15", "file = 'wavelet.txt', sample_interval = 0.002").Replace("line = {", "file = 'spread.csv' # {"));
        Jobs.Below(0.002, Jobs.Difference(_folder.Traces().Values, expected.Values));
    }
}
