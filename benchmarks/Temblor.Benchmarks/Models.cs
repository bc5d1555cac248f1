using Temblor.Formats;

namespace Temblor.Benchmarks;

internal static class Models
{
    /// <summary>The public 384 x 122 Marmousi file under <c>TEMBLOR_DATA</c>; null, with a message, if it is not there.</summary>
    public static string? MarmousiPath()
    {
        string path = Checkout.Data("marmousi/marmousi_384x122.f32");
        if (File.Exists(path))
            return path;
        Console.WriteLine("Marmousi is skipped: set TEMBLOR_DATA to a folder with marmousi/marmousi_384x122.f32.\n");
        return null;
    }

    public static EarthModel? Marmousi() =>
        MarmousiPath() is { } path ? new() { Vp = new GridFile(path, new([384, 122]) { Spacing = [24] }).ToProperty() } : null;
}
