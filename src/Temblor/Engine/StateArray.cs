using System.Runtime.InteropServices;

namespace Temblor.Engine;

internal delegate Span<byte> PlaneAt(int index);

/// <summary>A part of a shot's state, as numbered planes of bytes. Those of the grid are numbered by x, however it is divided.</summary>
/// <param name="Name">Unique within the shot.</param>
/// <param name="First">The first plane that is held.</param>
/// <param name="End">The plane after the last.</param>
/// <param name="Plane">Each plane's bytes, to read or to fill.</param>
internal sealed record StateArray(string Name, int First, int End, PlaneAt Plane)
{
    /// <summary>Whether its planes are the grid's.</summary>
    public bool IsSpatial { get; init; } = true;

    public static StateArray Of(string name, double[] values, int first, int end) => new(
        name, first, end, x => MemoryMarshal.AsBytes(values.AsSpan(values.Length / (end - first) * (x - first), values.Length / (end - first))));
}
