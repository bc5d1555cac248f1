using ScottPlot;
using SkiaSharp;

namespace Temblor.Cli.Plots;

/// <summary>Gives all lettering the font that is built into the program, so pictures look the same on any machine.</summary>
internal sealed class BuiltInFont : IFontResolver
{
    private static readonly Lazy<SKTypeface> Typeface = new(() => SKTypeface.FromStream(typeof(BuiltInFont).Assembly.GetManifestResourceStream("font.ttf")));

    public static void Install() => Fonts.FontResolvers.Insert(0, new BuiltInFont());

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Typeface.Value;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface.Value;
}
