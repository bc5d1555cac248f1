using System.Diagnostics;
using System.Text.Json;
using Temblor.Cli;

namespace Temblor.Tests.Support;

internal sealed record Outcome(int Status, string Out, string Error);

/// <summary>A temporary folder in which to use the command as a user does.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>A job that takes a moment. Tests change it by replacing text or with <c>--set</c>.</summary>
    public const string SmallJob = """
        [model]
        size = [900, 600]
        vp = 2000

        [source]
        wavelet = { type = "ricker", frequency = 15 }
        positions = [[150.5, 120.25]]

        [receivers]
        line = { from = [0, 30], to = [900, 30], count = 10 }

        [time]
        duration = 0.6
        sample_interval = 0.004

        [output]
        formats = ["npy"]
        """;

    public string Root { get; } = Directory.CreateTempSubdirectory("temblor-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A public data file, from <c>TEMBLOR_DATA</c> or beside the checkout. Without it the test is skipped.</summary>
    public static string Data(string name)
    {
        string path = Benchmarks.Checkout.Data(name);
        Skip.IfNot(Path.Exists(path), $"The public data file {name} is absent.");
        return path;
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Outcome Temblor(params string[] arguments) => Temblor(CancellationToken.None, arguments);

    public Outcome Temblor(CancellationToken interrupt, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int status = App.Run(arguments, new Terminal(output, error, false, Root, interrupt));
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a job into <c>job.out</c>, and insists that it works.</summary>
    public Outcome Run(string job, params string[] arguments)
    {
        Write("job.toml", job);
        Outcome outcome = Temblor(["run", "job.toml", .. arguments]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }

    public Gather Traces(string name = "job.out/p.npy", int shot = 0)
    {
        using var file = new GatherFile(this[name]);
        return file.Read(shot);
    }

    /// <summary>Starts the command as a process of its own, perhaps under a launcher.</summary>
    public Process Start(string[] arguments, params string[] launcher)
    {
        string[] words = [.. launcher, "dotnet", typeof(App).Assembly.Location, .. arguments];
        return Process.Start(new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = Root, RedirectStandardError = true, RedirectStandardOutput = true, RedirectStandardInput = true, Environment = { ["XDG_CACHE_HOME"] = this[".cache"] } })!;
    }

    /// <summary>Insists that two runs wrote the same bytes into some files.</summary>
    public void AssertSame(string first, string second, params string[] names) =>
        Assert.All(names, name => Assert.True(File.ReadAllBytes(this[$"{first}/{name}"]).AsSpan().SequenceEqual(File.ReadAllBytes(this[$"{second}/{name}"])), $"{name} differs"));

    public JsonElement Record(string folder = "job.out") => JsonElement.Parse(File.ReadAllText(this[$"{folder}/run.json"]));

    /// <summary>Runs a script with Debian's NumPy and segyio, and returns what it prints. Without them the test is skipped.</summary>
    public string Python(string script)
    {
        const string Program = "/usr/bin/python3";
        Skip.IfNot(File.Exists(Program), "Debian's Python is absent.");
        using Process process = Process.Start(new ProcessStartInfo(Program, ["-c", $"import numpy as np, segyio\n{script}"])
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        string output = process.StandardOutput.ReadToEnd(), error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Skip.If(error.Contains("ModuleNotFoundError", StringComparison.Ordinal), "python3-segyio or python3-numpy is absent.");
        Assert.True(process.ExitCode == 0, error);
        return output.Trim();
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
