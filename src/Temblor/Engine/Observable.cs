namespace Temblor.Engine;

/// <summary>How a physical quantity is read from a scheme's fields.</summary>
/// <param name="Terms">Their sum, integrated in time, is the quantity.</param>
/// <param name="Integrals">How often to integrate.</param>
/// <param name="Lag">How many steps the fields are behind the clock: a half for staggered velocities.</param>
internal sealed record Observable(IReadOnlyList<Term> Terms, int Integrals = 0, double Lag = 0);

/// <summary>A derivative of a field, times a factor that may depend on the place.</summary>
/// <param name="Levels">The field that is current after each number of steps, in a cycle.</param>
/// <param name="Scale">The factor at a place.</param>
/// <param name="Derivative">How often to differentiate along each axis.</param>
internal sealed record Term(IReadOnlyList<Field> Levels, Func<Vec3, double> Scale, Index3 Derivative = default)
{
    public Field After(int steps) => Levels[steps % Levels.Count];
}
