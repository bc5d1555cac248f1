namespace Temblor;

/// <summary>The wavefield grew without a physical cause, so the run was stopped.</summary>
public sealed class DivergenceException : Exception
{
    internal DivergenceException(string message)
        : base(message)
    {
    }
}
