namespace Temblor.Acquisition;

/// <summary>What is fired, and where. Its time function is <see cref="Amplitude"/> times the wavelet.</summary>
public sealed record Source
{
    /// <summary>The shape of the time function.</summary>
    public required Wavelet Wavelet { get; init; }

    /// <summary>One shot is run at each.</summary>
    public required IReadOnlyList<Position> Positions { get; init; }

    /// <summary>How it acts. By default a pressure source, or in an elastic job an explosion.</summary>
    public Mechanism? Mechanism { get; init; }

    /// <summary>The physical strength: a pressure source in a uniform 3D medium gives <c>s(t - r/c) / (4 pi r)</c>.</summary>
    public double Amplitude { get; init; } = 1;

    /// <summary>Whether all positions fire together, as one shot.</summary>
    public bool Simultaneous { get; init; }
}
