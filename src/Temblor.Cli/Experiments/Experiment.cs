namespace Temblor.Cli.Experiments;

/// <summary>A published experiment.</summary>
/// <param name="Name">What <c>temblor reproduce</c> calls it.</param>
/// <param name="Paper">Where it is printed.</param>
/// <param name="Subject">What it is about.</param>
/// <param name="Run">Runs it.</param>
internal sealed record Experiment(string Name, string Paper, string Subject, Action<Lab> Run)
{
    public static IReadOnlyList<Experiment> All { get; } = [.. SspcExperiments.All, .. EnadExperiments.All, .. PcmExperiments.All, .. PmlExperiments.All];

    /// <summary>Where to get a model that it cannot do without; null if it has all that it needs.</summary>
    public Func<PublicModels, string?> Lacks { get; init; } = _ => null;
}
