using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Running;
using Temblor.Storage;

namespace Temblor.Tests.Cli;

public sealed class ResumeTests : IDisposable
{
    private static readonly string Survey = Workspace.SmallJob.Replace("positions = [[150.5, 120.25]]", "line = { from = [100, 50], to = [800, 50], count = 3 }");

    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("auto", false, 2)]
    [InlineData("lwc", false, 2)]
    [InlineData("enad-frk", false, 2)]
    [InlineData("staggered", true, 2)]
    [InlineData("auto", false, 3)]
    public void A_shot_that_is_stopped_at_every_chance_ends_with_the_same_bits(string scheme, bool elastic, int dimensions)
    {
        Simulation job = Jobs.Uniform(dimensions).Recording(Quantity.P, Quantity.Uz) with { Solver = new() { Scheme = scheme, Accuracy = 0.03 }, SnapshotTimes = [0.1, 0.45], MovieFrames = 5, Duration = 1.4 };
        job = job with { Boundary = new() { Top = BoundaryType.Free, Left = BoundaryType.Rigid } };
        job = elastic ? job with { Physics = Physics.Elastic, Model = job.Model with { Vs = 1200, Rho = 2000 } } : job;
        Shot? resumed = null;
        Shot whole = job.Shoot();
        int stops = 0;
        for (; resumed is null; stops++)
        {
            // The first report is of the first epoch, so the second sees the cancellation.
            Plan plan = job.Plan(new() { Threads = 1 + stops % 2 });
            using CancellationTokenSource stop = new();
            var runner = new SurveyRunner(plan, new([0]), shot => resumed = shot, new Listener(stop.Cancel), stop.Token) { Checkpoints = new(_folder.Root, plan, null) };
            Assert.True(Record.Exception(() => runner.Run()) is null or OperationCanceledException);
        }

        Assert.True(stops > 1);
        Assert.Equal(whole[Quantity.Uz].Values, resumed[Quantity.Uz].Values);
        Assert.Equal(whole.Snapshot(Quantity.Uz, 1), resumed.Snapshot(Quantity.Uz, 1));
        Assert.Equal(whole.Snapshot(Quantity.P, 0), resumed.Snapshot(Quantity.P, 0));
        Assert.Equal(whole.Frames, resumed.Frames);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_process_that_is_killed_at_random_moments_ends_with_the_same_files(bool oneLargeShot)
    {
        string job = oneLargeShot
            ? Workspace.SmallJob.Replace("[900, 600]", "[900, 900, 600]").Replace("120.25", "400, 120.25").Replace(", 30]", ", 500, 30]").Replace("0.6", Jobs.IsLong ? "24" : "3")
            : Survey.Replace("count = 3 ", Jobs.IsLong ? "count = 300 " : "count = 40 ").Replace("0.6", "3").Replace("[900, 600]", "[3000, 2000]");
        string[] settings = ["--set", "output={ formats = ['npy', 'segy'], snapshots = [0.3, 1.0] }"];
        _folder.Run(job, ["--out", "whole", .. settings]);
        var random = new Random(7);
        int kills = 0;
        while (kills < (Jobs.IsLong ? 20 : 3) && !File.Exists(_folder["job.out/run.json"]))
        {
            string before = Work();
            using Process process = _folder.Start(["run", "job.toml", "--threads", $"{1 + kills % 3}", "--checkpoint", "0", .. settings]);
            while (Work() == before && !process.HasExited)
                Thread.Sleep(5);
            Thread.Sleep(random.Next(Jobs.IsLong ? 150 : 30));
            process.Kill();
            process.WaitForExit();
            kills += process.ExitCode == 0 ? 0 : 1;
        }

        Assert.InRange(kills, Jobs.IsLong ? 20 : 1, 20);
        _folder.Run(job, settings);
        _folder.AssertSame("whole", "job.out", "p.npy", "p.sgy", "snapshots/p.npy");

        string Work() => Record.Exception(() => Directory.GetFiles(_folder["job.out/.unfinished"])) is null
            ? string.Concat(Directory.GetFiles(_folder["job.out/.unfinished"], "*.s*").Where(name => !name.EndsWith("partial", StringComparison.Ordinal)).Order()) : "";
    }

    [SkippableFact]
    public void A_signal_saves_the_state_and_a_second_run_is_kept_out_until_then()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        _folder.Write("job.toml", Workspace.SmallJob.Replace("[900, 600]", "[9000, 6000]").Replace("0.6", "120"));
        using Process process = _folder.Start(["run", "job.toml", "--checkpoint", "0", "--threads", "1"]);
        while (!process.HasExited && !(Directory.Exists(_folder["job.out/.unfinished"]) && Directory.GetFiles(_folder["job.out/.unfinished"], "*.state").Length > 0))
            Thread.Sleep(10);
        Assert.Contains("Another run is writing here", _folder.Temblor("run", "job.toml", "--fresh").Error);
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();
        Assert.Contains("carries on", process.StandardError.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        Assert.Single(Directory.GetFiles(_folder["job.out/.unfinished"], "*.state"));
    }

    [Fact]
    public void Finished_shots_are_kept_and_damaged_ones_are_run_again()
    {
        Unfinished();
        byte[] bytes = File.ReadAllBytes(_folder["job.out/.unfinished/000001.shot"]);
        bytes[500] ^= 1;
        File.WriteAllBytes(_folder["job.out/.unfinished/000001.shot"], bytes);
        Assert.Contains("1 of 3 shots done", _folder.Run(Survey).Error);
        _folder.Run(Survey, "--out", "whole");
        _folder.AssertSame("whole", "job.out", "p.npy");
        Assert.Equal(["p.npy", "run.json"], Directory.GetFileSystemEntries(_folder["job.out"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_different_job_is_refused_until_it_starts_afresh()
    {
        Unfinished();
        Outcome outcome = _folder.Temblor("run", "job.toml", "--set", "source.amplitude=2");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("its source.amplitude was 1", outcome.Error);
        Assert.DoesNotContain("Carrying on", _folder.Run(Survey, "--set", "source.amplitude=2", "--fresh").Error);
    }

    [Fact]
    public void A_changed_input_file_makes_a_different_job()
    {
        _folder.Write("spread.csv", "500,30\n600,30");
        Unfinished(Survey.Replace("line = { from = [0, 30]", "file = 'spread.csv' # "));
        _folder.Write("spread.csv", "500,30\n601,30");
        Assert.Contains("its receivers.file had other contents", _folder.Temblor("run", "job.toml").Error);
    }

    [Fact]
    public void State_from_a_later_release_is_refused_and_left_alone()
    {
        Unfinished();
        byte[] bytes = File.ReadAllBytes(_folder["job.out/.unfinished/job"]);
        bytes[7]++;
        File.WriteAllBytes(_folder["job.out/.unfinished/job"], [.. bytes[..^8], .. BitConverter.GetBytes(System.IO.Hashing.XxHash3.HashToUInt64(bytes.AsSpan(..^8)))]);
        Assert.Contains("format 2, from a later Temblor", _folder.Temblor("run", "job.toml").Error);
        Assert.Equal(3, Directory.GetFiles(_folder["job.out/.unfinished"]).Length);
    }

    [Fact]
    public void No_run_replaces_its_input_even_through_a_link()
    {
        _folder.Run(Workspace.SmallJob, "--set", "output.formats=[segy]");
        Directory.CreateSymbolicLink(_folder["link"], _folder["job.out"]);
        Assert.Contains("would replace it", _folder.Temblor("run", "job.toml", "--set", "receivers={ file = 'link/p.sgy' }").Error);
    }

    [Fact]
    public void A_job_too_large_for_the_disk_is_refused()
    {
        _folder.Write("job.toml", Survey.Replace("count = 3 ", "count = 3000000 ").Replace("count = 10 ", "count = 900000 "));
        Assert.Contains("of disk", _folder.Temblor("run", "job.toml").Error);
    }

    // Leaves two of three shots in the folder, as a stopped run does.
    private void Unfinished(string? text = null)
    {
        Job job = Job.Load(_folder.Write("job.toml", text ?? Survey), [], Jobs.Alone);
        using var folder = new Temblor.Cli.Output.ResultFolder(_folder["job.out"], [], [], new(job, "run"), new(false));
        SurveyRunner.Run(job.Plan, [0, 1], new ShotFiles(folder.Work, job.Plan.Simulation).Write, null, default);
    }

    private sealed class Listener(Action report) : IProgress<double>
    {
        public void Report(double value) => report();
    }
}
