namespace Temblor.Acquisition;

/// <summary>A whole survey's results.</summary>
public sealed class Recording
{
    internal Recording(Plan plan, IReadOnlyList<Shot> shots) => (Plan, Shots) = (plan, shots);

    /// <summary>How it was computed, with any warnings about how far to trust it.</summary>
    public Plan Plan { get; }

    /// <summary>The shots, in the order of their positions.</summary>
    public IReadOnlyList<Shot> Shots { get; }
}
