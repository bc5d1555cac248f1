using System.Diagnostics;

namespace Temblor.Benchmarks;

/// <summary>The command as users get it, precompiled, for timing whole processes.</summary>
internal static class Tool
{
    public static readonly string Folder = Directory.CreateDirectory(Path.Combine(Checkout.Root, "artifacts", "benchmarks")).FullName;

    private static readonly Lazy<string> Published = new(() =>
    {
        Measure.Execute("dotnet", "publish", Path.Combine(Checkout.Root, "src", "Temblor.Cli"), "--use-current-runtime", "-o", Path.Combine(Folder, "tool"));
        return Path.Combine(Folder, "tool", "Temblor.Cli");
    });

    public static string Program => Published.Value;

    /// <summary>Seconds for the whole process.</summary>
    public static double Run(string job, string[]? launcher = null, int threads = Measure.Threads)
    {
        string path = Path.Combine(Folder, "job.toml");
        File.WriteAllText(path, $"{job}\n[output]\nformats = [\"npy\"]\n");
        string[] words = [.. launcher ?? [], Program, "run", path, "--out", Path.Combine(Folder, "job.out"), "--fresh", "--threads", $"{threads}"];
        return Time(words[0], words[1..]);
    }

    /// <summary>The same for any command on a job file.</summary>
    public static double RunFile(string command, string path, params string[] arguments) =>
        Time(Program, [command, path, "--out", Path.Combine(Folder, "job.out"), "--fresh", "--threads", $"{Measure.Threads}", .. arguments]);

    /// <summary>A member of the last run's <c>run.json</c>.</summary>
    public static System.Text.Json.JsonElement Recorded(string name) =>
        System.Text.Json.JsonElement.Parse(File.ReadAllText(Path.Combine(Folder, "job.out", "run.json"))).GetProperty(name);

    public static double Time(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        Measure.Execute(program, arguments);
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>Builds a console program that does nothing, outside the checkout and its settings.</summary>
    public static string EmptyProgram(string folder)
    {
        File.WriteAllText(Path.Combine(folder, "Empty.cs"), "return 0;");
        File.WriteAllText(Path.Combine(folder, "Empty.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>
            """);
        Measure.Execute("dotnet", "build", folder, "-c", "Release", "-o", Path.Combine(folder, "out"));
        return Path.Combine(folder, "out", "Empty");
    }
}
