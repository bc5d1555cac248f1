namespace Temblor.Acquisition;

/// <summary>All that was recorded of one shot.</summary>
public sealed class Shot
{
    private readonly IReadOnlyList<Quantity> _quantities;
    private readonly Gather[] _gathers;
    private readonly double[][][] _snapshots;

    internal Shot(Simulation simulation, int index, Gather[] gathers, double[][][] snapshots)
    {
        (Index, Sources, Receivers) = (index, simulation.SourcesOf(index), simulation.ReceiversOf(index));
        (_quantities, _gathers, _snapshots) = (simulation.Quantities, gathers, snapshots);
    }

    /// <summary>The shot's place in the survey, from zero.</summary>
    public int Index { get; }

    /// <summary>Where it was fired.</summary>
    public IReadOnlyList<Position> Sources { get; }

    /// <summary>Where each trace was recorded.</summary>
    public IReadOnlyList<Position> Receivers { get; }

    /// <summary>The pictures of <see cref="Simulation.MovieFrames"/>, each with z fastest.</summary>
    internal double[][] Frames { get; init; } = [];

    /// <summary>The traces of a recorded quantity.</summary>
    public Gather this[Quantity quantity] => _gathers[Find(quantity)];

    /// <summary>A recorded quantity on the nodes of <see cref="Plan.Shape"/>, z fastest.</summary>
    /// <param name="quantity">The quantity.</param>
    /// <param name="index">Which of <see cref="Simulation.SnapshotTimes"/>.</param>
    public ReadOnlySpan<double> Snapshot(Quantity quantity, int index) => _snapshots[Find(quantity)][index];

    private int Find(Quantity quantity)
    {
        for (int i = 0; i < _quantities.Count; i++)
        {
            if (_quantities[i] == quantity)
                return i;
        }

        throw new ArgumentException($"{quantity} was not recorded; add it to Receivers.Record.", nameof(quantity));
    }
}
