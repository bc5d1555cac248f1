namespace Temblor.Acquisition;

/// <summary>How a source acts on the medium. In 2D these are line sources, per metre.</summary>
public sealed class Mechanism
{
    private Mechanism()
    {
    }

    /// <summary>The source of the acoustic equation. In an elastic model it must lie in a fluid.</summary>
    public static Mechanism Pressure { get; } = new();

    /// <summary>A moment tensor that is the identity.</summary>
    public static Mechanism Explosion { get; } = Moment(xx: 1, yy: 1, zz: 1);

    /// <summary>A force's components, as given.</summary>
    internal IReadOnlyList<double>? Direction { get; private init; }

    /// <summary>A moment tensor in Voigt's order.</summary>
    internal double[]? Tensor { get; private init; }

    /// <summary>The body force <c>s(t) direction delta</c>. The direction is not normalised.</summary>
    /// <param name="direction">One component for each of the model's axes; or three, to drive every axis in 1D or 2D.</param>
    public static Mechanism Force(params IReadOnlyList<double> direction) => new() { Direction = direction };

    /// <summary>The body force <c>-s(t) M . grad(delta)</c>, for a symmetric <c>M</c> in N m.</summary>
    public static Mechanism Moment(double xx = 0, double yy = 0, double zz = 0, double xy = 0, double xz = 0, double yz = 0) => new() { Tensor = [xx, yy, zz, yz, xz, xy] };

    /// <summary>Slip on a fault, with unit scalar moment. Angles are in degrees, with x north and y east (Aki and Richards 2002).</summary>
    public static Mechanism DoubleCouple(double strike, double dip, double rake)
    {
        ((double ss, double cs), (double sd, double cd), (double sr, double cr)) = (double.SinCosPi(strike / 180), double.SinCosPi(dip / 180), double.SinCosPi(rake / 180));
        Vec3 normal = new(-sd * ss, sd * cs, -cd), slip = new(cr * cs + cd * sr * ss, cr * ss - cd * sr * cs, -sr * sd);
        return new() { Tensor = [.. Voigt.Axes.Select(pair => normal[pair.First] * slip[pair.Second] + normal[pair.Second] * slip[pair.First])] };
    }

    /// <summary>The body force as multiples of the delta function and its derivatives, for each component.</summary>
    internal IEnumerable<(int Component, Index3 Derivative, double Size)> Forces(int dimensions) => (
        from component in Axis.Of(3)
        from axis in Tensor is null ? [-1] : Axis.Of(dimensions)
        select Tensor is not null ? (component, Index3.Along(axis), -Tensor[Voigt.Index(component, axis)])
            : (component, default(Index3), Direction is null ? 0 : Vec3.Of(Direction)[component])).Where(term => term.Item3 != 0);
}
