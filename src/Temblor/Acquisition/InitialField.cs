namespace Temblor.Acquisition;

/// <summary>A wavefield to start from at time zero, in place of a source.</summary>
public sealed record InitialField
{
    /// <summary>The pressure at a place. It should be smooth, and is also asked for just outside the model.</summary>
    public required Func<Position, double> Pressure { get; init; }

    /// <summary>The pressure's rate of change at a place. Zero by default.</summary>
    public Func<Position, double> Rate { get; init; } = _ => 0;

    /// <summary>The field's dominant frequency in Hz. The planner allows for the band of a Ricker wavelet with this peak.</summary>
    public required double Frequency { get; init; }
}
