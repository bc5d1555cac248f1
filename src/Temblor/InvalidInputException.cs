namespace Temblor;

/// <summary>The input was refused, before any time step was taken.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IReadOnlyList<Problem> problems)
        : base(string.Join(Environment.NewLine, problems)) => Problems = problems;

    internal InvalidInputException(string key, string message)
        : this([new Problem(key, message)])
    {
    }

    /// <summary>Every mistake that was found.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    internal static void ThrowIfAny(List<Problem> problems)
    {
        if (problems.Count > 0)
            throw new InvalidInputException(problems);
    }
}
