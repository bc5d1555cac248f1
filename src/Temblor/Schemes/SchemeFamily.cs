using Temblor.Schemes.Conventional;
using Temblor.Schemes.NearlyAnalytic;
using Temblor.Schemes.Staggered;

namespace Temblor.Schemes;

/// <summary>The choices that make one scheme of a family.</summary>
/// <param name="Order">The order in space.</param>
/// <param name="Fit">The wavenumbers to fit the stencil to; null for Taylor weights.</param>
internal sealed record SchemeOptions(int Order, StencilFit? Fit = null)
{
    public double? Eta { get; init; }

    public NadForm Form { get; init; }

    /// <summary>The medium of an elastic job.</summary>
    public SolidProblem? Solid { get; init; }
}

/// <summary>What a name in <c>solver.scheme</c> stands for, and what it can be combined with.</summary>
internal sealed record SchemeFamily(string Name, int[] Orders, Func<SchemeOptions, Scheme> Create)
{
    /// <summary>Every scheme. Nothing else in the project needs to know which ones there are.</summary>
    public static IReadOnlyList<SchemeFamily> All { get; } =
    [
        ConventionalScheme.Family,
        StaggeredScheme.Family,
        LaxWendroffScheme.Family,
        .. NadScheme.Families,
    ];

    /// <summary>The order that its name alone stands for.</summary>
    public int UsualOrder { get; init; } = 8;

    /// <summary>Whether a job that names it and no order means the usual one, and not the cheapest.</summary>
    public bool IsOrderFixed { get; init; }

    /// <summary>The absorbing sides that it works with in an elastic job; null if it runs none.</summary>
    public BoundaryType[]? ElasticAbsorbers { get; init; }

    /// <summary>Whether an elastic job may have fluids, and any side free.</summary>
    public bool HandlesAnySolid { get; init; }

    public bool TakesEta { get; init; }

    public bool HasForms { get; init; }

    public bool HandlesDensity { get; init; }

    /// <summary>Whether it is a leapfrog of plain stencils, whose weights can be fitted and whose time error removed.</summary>
    public bool IsLeapfrog { get; init; }

    /// <summary>The absorbing sides that it works with.</summary>
    public BoundaryType[] Absorbers { get; init; } = [BoundaryType.Cpml, BoundaryType.Sponge];

    public static SchemeFamily? Find(string name) => All.FirstOrDefault(family => family.Name == name);
}
