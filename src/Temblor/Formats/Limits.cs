namespace Temblor.Formats;

/// <summary>Bounds on users' files, far above real use. Past them a file is refused before it is read.</summary>
internal static class Limits
{
    public const long JobBytes = 64 << 20, TextBytes = 1 << 30;
    public const int LineLength = 16 << 20, HeaderBytes = 16 << 20, TraceSamples = 1 << 26, WaveletSamples = 1 << 22, Positions = 100_000_000, Nesting = 32;
}
