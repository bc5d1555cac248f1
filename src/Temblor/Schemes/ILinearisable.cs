namespace Temblor.Schemes;

/// <summary>An acoustic scheme that can be differentiated exactly by its medium, between walls and CPMLs.</summary>
internal interface ILinearisable
{
    /// <summary>The program that runs the transposed equation in reversed time. It takes sources as the forward one does.</summary>
    void BuildAdjoint(SchemeContext context);

    /// <summary>The program that records the change of the wavefield for a small relative change of the modulus at each node.</summary>
    void BuildBorn(SchemeContext context, Func<Box, double[]> relativeChange);
}
