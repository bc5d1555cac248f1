namespace Temblor.Engine;

internal enum FieldRole
{
    /// <summary>Set once and shared by all shots.</summary>
    Coefficient,

    /// <summary>Carried from step to step: what a restart must keep.</summary>
    State,

    /// <summary>Rewritten in every step before it is read.</summary>
    Scratch,
}

/// <summary>Names an array on the grid. It owns no memory, so a whole scheme can be described and sized first.</summary>
internal sealed class Field(int id, string name, FieldRole role, Box extent)
{
    public int Id => id;

    public string Name => name;

    public FieldRole Role => role;

    /// <summary>The nodes that have a value, in the grid's own indices. A layer's memory covers only the layer.</summary>
    public Box Extent => extent;

    /// <summary>1 along the axes on which the value changes. Along the others one value serves every node.</summary>
    public Index3 Varies { get; init; } = Index3.One;

    /// <summary>1 along the axes on which values lie half a cell after their index.</summary>
    public Index3 Stagger { get; init; }

    /// <summary>-1 along the axes on which the field mirrors opposite to pressure.</summary>
    public Index3 Parity { get; init; } = Index3.One;

    public Expr this[Index3 offset] => Expr.Load(this, offset);

    public Expr this[int axis, int offset] => Expr.Load(this, Index3.Along(axis, offset));

    public Expr Here => Expr.Load(this, default);

    public override string ToString() => name;
}
