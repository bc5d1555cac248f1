namespace Temblor.Engine;

/// <summary>An order in which to visit blocks, stages and steps. Every order gives the same bits.</summary>
internal interface IStepper
{
    /// <summary>A number of steps that keeps the whole team busy; advancing by its multiples wastes nothing.</summary>
    int Stride { get; }

    /// <summary>Takes the steps from <paramref name="from"/>, a multiple of the record stride, up to <paramref name="to"/>.</summary>
    void Advance(int from, int to);
}
