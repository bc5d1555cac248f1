namespace Temblor.Benchmarks;

/// <summary>Where the sources and the public data lie, for the benchmarks and the tests.</summary>
internal static class Checkout
{
    public static string Root { get; } = Find();

    /// <summary>A public data file, from <c>TEMBLOR_DATA</c> or beside the checkout. It may not exist.</summary>
    public static string Data(string name) =>
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("TEMBLOR_DATA") ?? Path.Combine(Root, "..", "shared", "data"), name));

    private static string Find()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Temblor.slnx")))
            folder = Path.GetDirectoryName(folder)!;
        return folder;
    }
}
