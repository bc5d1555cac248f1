namespace Temblor.Acquisition;

/// <summary>Where traces are recorded, and of what.</summary>
public sealed record Receivers
{
    /// <summary>One trace of each quantity is recorded at each.</summary>
    public required IReadOnlyList<Position> Positions { get; init; }

    /// <summary>Whether horizontal coordinates are offsets from each shot, so that the spread moves with it.</summary>
    public bool Relative { get; init; }

    /// <summary>What to record. By default pressure, or in an elastic job the velocities along the model's axes.</summary>
    public IReadOnlyList<Quantity>? Record { get; init; }
}
