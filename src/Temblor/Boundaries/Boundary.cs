namespace Temblor.Boundaries;

/// <summary>What happens at each side of the model.</summary>
public sealed record Boundary
{
    /// <summary>The type of every side that has none of its own. By default a CPML, or a sponge for a scheme that has none.</summary>
    public BoundaryType? Type { get; init; }

    /// <summary>The thickness of absorbing layers, which lie outside the model. By default the accuracy decides.</summary>
    public int? Cells { get; init; }

    /// <summary>The greatest damping in a PML or a sponge, in 1/s. By default it scales with speed, spacing and thickness.</summary>
    public double? Damping { get; init; }

    /// <summary>
    /// Whether <see cref="BoundaryType.MatchedPml"/> follows Zhang and others (2018) to the letter: the interior's order
    /// falls to 2 at the rim, and the layer has order 2 and their profile. It echoes far more than the default.
    /// </summary>
    public bool Taper { get; init; }

    /// <summary>The side with the least z.</summary>
    public BoundaryType? Top { get; init; }

    /// <summary>The side with the greatest z.</summary>
    public BoundaryType? Bottom { get; init; }

    /// <summary>The side with the least x.</summary>
    public BoundaryType? Left { get; init; }

    /// <summary>The side with the greatest x.</summary>
    public BoundaryType? Right { get; init; }

    /// <summary>The side with the least y.</summary>
    public BoundaryType? Front { get; init; }

    /// <summary>The side with the greatest y.</summary>
    public BoundaryType? Back { get; init; }

    internal BoundaryType this[Side side] => Own(side) ?? Type ?? BoundaryType.Cpml;

    internal BoundaryType? Own(Side side) => side.Index switch { 0 => Left, 1 => Right, 2 => Front, 3 => Back, 4 => Top, _ => Bottom };

    internal string KeyOf(Side side) => Own(side) is null ? "boundary.type" : $"boundary.{side.Name}";
}

/// <summary>The kinds of side.</summary>
public enum BoundaryType
{
    /// <summary>A convolutional perfectly matched layer.</summary>
    Cpml,

    /// <summary>A free surface: no pressure.</summary>
    Free,

    /// <summary>A wall that nothing moves through.</summary>
    Rigid,

    /// <summary>Waves come back in at the opposite side. The period is the model's size.</summary>
    Periodic,

    /// <summary>A staggered split PML joined to an interior that is not staggered (Zhang and others 2018).</summary>
    MatchedPml,

    /// <summary>The classic split PML of a staggered grid.</summary>
    SplitPml,

    /// <summary>A blend from the two-way solution to a one-way one across a layer (Liu and Sen 2010).</summary>
    Hybrid,

    /// <summary>The one-way wave operator applied twice, with no layer.</summary>
    OneWay,

    /// <summary>A layer in which the fields are damped a little in each step (Cerjan and others 1985).</summary>
    Sponge,
}
