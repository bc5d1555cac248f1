using System.Numerics;

namespace Temblor.Analysis;

/// <summary>
/// Stability, dispersion and dissipation of a scheme in a uniform acoustic medium with equal spacings, from the
/// eigenvalues of its amplification matrix. The Courant number is speed times step over spacing.
/// </summary>
public sealed class SchemeAnalysis
{
    private readonly Scheme _scheme;
    private readonly int _dimensions;

    /// <summary>Analyses a scheme with Taylor weights and no time correction.</summary>
    /// <param name="scheme">Its name, as in <see cref="Solver.Scheme"/>.</param>
    /// <param name="dimensions">1, 2 or 3.</param>
    /// <param name="order">Its order in space; by default its usual one.</param>
    /// <param name="eta">The weight of <c>sspc</c>.</param>
    /// <exception cref="InvalidInputException">There is no such scheme.</exception>
    public SchemeAnalysis(string scheme, int dimensions, int? order = null, double? eta = null)
    {
        SchemeFamily family = SchemeFamily.Find(scheme)
            ?? throw new InvalidInputException("scheme", $"There is no scheme \"{scheme}\". Use {Names.Either(SchemeFamily.All.Select(each => each.Name))}.");
        List<Problem> problems = [.. SolverValidation.Objections(family, new Solver { Order = order, Eta = eta }).Select(problem => problem with { Key = problem.Key.Split('.')[^1] })];
        if (dimensions is < 1 or > 3)
            problems.Add(new("dimensions", $"There are 1, 2 or 3 dimensions, not {dimensions}."));
        InvalidInputException.ThrowIfAny(problems);
        (_scheme, _dimensions) = (family.Create(new(order ?? family.UsualOrder) { Eta = eta }), dimensions);
        MaxCourant = _scheme.StableStep(Vec3.All(1), dimensions);
    }

    /// <summary>The order in space.</summary>
    public int Order => _scheme.Order;

    /// <summary>The largest Courant number at which no plane wave grows.</summary>
    public double MaxCourant { get; }

    /// <summary>The numerical phase velocity over the true one.</summary>
    /// <param name="courant">The Courant number.</param>
    /// <param name="sampling">Spacing over wavelength: above 0, and at most one half.</param>
    /// <param name="angle">The direction, in degrees from z towards x.</param>
    /// <param name="azimuth">In 3D, degrees from x towards y.</param>
    public double PhaseVelocity(double courant, double sampling, double angle = 0, double azimuth = 0) =>
        Frequency(courant, sampling, angle, azimuth).Real / (2 * Math.PI * sampling);

    /// <summary>The fraction of its amplitude that a wave loses in one wavelength. It is negative if the wave grows.</summary>
    /// <inheritdoc cref="PhaseVelocity" path="/param"/>
    public double AmplitudeLoss(double courant, double sampling, double angle = 0, double azimuth = 0) =>
        1 - Math.Exp(-Frequency(courant, sampling, angle, azimuth).Imaginary / sampling);

    /// <summary>The largest relative error of phase velocity, over all directions and down to two points a wavelength.</summary>
    public double MaxPhaseError(double courant) => Worst((sampling, angle, azimuth) => Math.Abs(PhaseVelocity(courant, sampling, angle, azimuth) - 1));

    /// <summary>The largest <see cref="AmplitudeLoss"/>, over the same waves.</summary>
    public double MaxAmplitudeLoss(double courant) => Worst((sampling, angle, azimuth) => AmplitudeLoss(courant, sampling, angle, azimuth));

    // The grid's symmetries map every direction into these angles.
    private double Worst(Func<double, double, double, double> measure) => (
        from azimuth in _dimensions == 3 ? (double[])[0, 15, 30, 45] : [0]
        from angle in _dimensions == 1 ? [0] : Enumerable.Range(0, _dimensions == 2 ? 16 : 19).Select(i => 3.0 * i).Append(_dimensions == 2 ? 45 : 54.7356)
        from i in Enumerable.Range(1, 100)
        select measure(i / 200.0, angle, azimuth)).Max();

    private Complex Frequency(double courant, double sampling, double angle, double azimuth)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(courant);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampling);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampling, 0.5);
        (double across, double down) = _dimensions == 1 ? (0, 1) : double.SinCosPi(angle / 180);
        (double y, double x) = _dimensions == 3 ? double.SinCosPi(azimuth / 180) : (0, 1);
        Complex squared = _scheme.Symbol(2 * Math.PI * sampling * new Vec3(across * x, across * y, down), Vec3.All(1), _dimensions)[0];
        return Dispersion.Frequency(_scheme.Integrator, squared, courant);
    }
}
