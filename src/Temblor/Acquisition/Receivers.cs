namespace Temblor.Acquisition;

/// <summary>Where traces are recorded, and of what.</summary>
public sealed record Receivers
{
    /// <summary>One trace of each quantity is recorded at each.</summary>
    public IReadOnlyList<Position> Positions { get; init; } = [];

    /// <summary>Each shot's own receivers, in place of <see cref="Positions"/>. Their number may differ from shot to shot.</summary>
    public IReadOnlyList<IReadOnlyList<Position>>? PerShot { get; init; }

    /// <summary>Whether horizontal coordinates are offsets from each shot, so that the spread moves with it.</summary>
    public bool Relative { get; init; }

    /// <summary>What to record. By default pressure, or in an elastic job the velocities along the model's axes.</summary>
    public IReadOnlyList<Quantity>? Record { get; init; }

    /// <summary>The most that any shot has.</summary>
    internal int Most => PerShot?.Select(spread => spread.Count).DefaultIfEmpty().Max() ?? Positions.Count;

    internal bool Move => Relative || PerShot is not null;

    internal IEnumerable<Position> All => PerShot?.SelectMany(spread => spread) ?? Positions;
}
