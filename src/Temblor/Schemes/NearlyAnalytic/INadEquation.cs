namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>One unknown of a second-order system: a part of a component of the field.</summary>
internal sealed record Unknown(string Name, Index3 Parity);

/// <summary>One term of the source in the equation of an unknown: <c>Scale * Coefficient * derivative of delta</c>.</summary>
internal sealed record Force(int Unknown, Field? Coefficient, Func<Vec3, double> Scale, Index3 Derivative = default);

/// <summary>Reads an unknown at an offset from the cell.</summary>
internal delegate Expr Unknowns(int unknown, Index3 offset);

/// <summary>A system <c>u'' = A u + f</c> for a Runge-Kutta method to step. Time is counted in steps.</summary>
internal interface INadEquation
{
    IReadOnlyList<Unknown> Unknowns { get; }

    IReadOnlyList<Force> Forces { get; }

    /// <summary>How many unknowns one kernel should step.</summary>
    int UnknownsTogether => Unknowns.Count;

    /// <summary><c>A u</c> for every unknown, in a region. Absorbing layers keep first-order variables in the memory.</summary>
    Expr[] Accelerate(Unknowns field, Region region, StageMemory memory);

    /// <summary>Passes that must precede <see cref="Accelerate"/>, each with the axis along which it will be read.</summary>
    /// <param name="field">The stage's input.</param>
    /// <param name="newest">The stored part of that input that no earlier stage has used.</param>
    /// <param name="memory">The stage's view of first-order variables, for a kernel.</param>
    IEnumerable<(int Axis, Pass Pass)> Prepare(Unknowns field, Field[] newest, Func<Kernel, StageMemory> memory);

    /// <summary>The Courant number with which an unknown leaves through a one-way side.</summary>
    Field Courant(int unknown, AbsorbingLayer layer);

    /// <summary>What each unknown's rate loses in a step, given all the rates.</summary>
    Expr[] Friction(Unknowns rate);
}

/// <summary>The first-order variables of absorbing layers, as one stage of a Runge-Kutta step sees them.</summary>
internal sealed class StageMemory(Kernel kernel, double factor, bool isFirst, bool isLast)
{
    /// <summary>The variable <c>m</c> with <c>m' = input - decay * m</c>, in units of the step.</summary>
    public Expr Follow(AbsorbingLayer layer, string name, Expr decay, Expr input, int margin = 0)
    {
        Field state = layer.Memory(name, margin), stage = layer.Memory($"{name} in the step", margin, FieldRole.Scratch);
        Expr now = isFirst ? state.Here : stage.Here, next = state.Here + factor * (input - decay * now);
        if (isLast)
            kernel.Set(state, next);
        else
            kernel.SetExactly(stage, next);
        return now;
    }
}
