namespace Temblor.Cli.Experiments;

/// <summary>Finds the two public models that are not shipped, in the folder of <c>--data</c> or just below it.</summary>
internal sealed class PublicModels(string? folder)
{
    public const string MarmousiSource = "Marmousi is src/demos/Velocity_Profiles/Marmousi/marmhard.dat in Seismic Unix (github.com/JohnWStockwellJr/SeisUnix).";
    public const string SaltSource = "The salt section is EXAMPLES/Industrial_Format_SEP/SEG_2D_SALT/vp.bin in SPECFEM2D (github.com/SPECFEM/specfem2d).";

    public (string Keys, int[] Shape)? Marmousi => (Find("marmhard.dat") ?? Find("marmousi_384x122.f32")) is { } keys ? (keys, [384, 122]) : null;

    public (string Keys, int[] Shape)? Salt => (Find("vp.bin") is { } original ? $"{original}, axes = \"zx\", unit = \"ft/s\"" : Find("salt_645x150.f32")) is { } keys ? (keys, [645, 150]) : null;

    private string? Find(string name) => folder is null ? null
        : Directory.EnumerateFiles(folder, name, new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }).Order(StringComparer.Ordinal)
            .Select(path => $"file = \"{Path.GetFullPath(path).Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"").FirstOrDefault();
}
