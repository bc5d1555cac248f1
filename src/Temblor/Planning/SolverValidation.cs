namespace Temblor.Planning;

/// <summary>Checks the solver's and the boundary's settings, alone and against each other.</summary>
internal static class SolverValidation
{
    public static void Check(Simulation simulation, Geology geology, ModelSummary? summary, List<Problem> problems)
    {
        Solver solver = simulation.Solver;
        if (solver.Accuracy is not (> 0 and <= 0.5))
            problems.Add(new("solver.accuracy", $"The accuracy is a fraction above 0 and at most 0.5, not {solver.Accuracy}. For 1%, write 0.01."));
        if (solver.TimeStep is { } step && !Validation.IsPositive(step))
            problems.Add(new("solver.time_step", $"The time step must be a positive number of seconds, not {step}."));
        CheckSides(simulation.Boundary, geology.Dimensions, problems);
        CheckSpacing(simulation, geology, problems);

        IEnumerable<SchemeFamily> families = SchemeFamily.All.Where(family => solver.IsAuto || family.Name == solver.Scheme);
        if (!families.Any())
            problems.Add(new("solver.scheme", $"There is no scheme \"{solver.Scheme}\". Use {Names.Either(["auto", .. SchemeFamily.All.Select(family => family.Name)])}."));
        else
            problems.AddRange(families.Select(family => Objections(family, simulation, summary).ToList()).MinBy(objections => objections.Count)!);
    }

    /// <summary>Why a family of schemes cannot run a job; nothing if it can.</summary>
    public static IEnumerable<Problem> Objections(SchemeFamily family, Simulation simulation, ModelSummary? summary)
    {
        foreach (Problem problem in Objections(family, simulation.Solver))
            yield return problem;
        Boundary boundary = simulation.Boundary;
        foreach (Side side in Side.Of(simulation.Model.KnownSize()!.Count).DistinctBy(boundary.KeyOf))
        {
            if (Side.WallOf(boundary[side]) == Wall.Open && Absorbers(family) is { } absorbers && !absorbers.Contains(boundary[side]))
            {
                string able = Those(other => Absorbers(other)?.Contains(boundary[side]) == true);
                yield return new(boundary.KeyOf(side), $"{boundary[side].Spelling()} does not work with {family.Name}{(simulation.IsElastic ? " in an elastic job" : "")}, which takes "
                    + $"{Names.Either(absorbers.Select(type => type.Spelling()))}.{(able.Length > 0 ? $" For {boundary[side].Spelling()}, the scheme must be {able}." : "")}");
            }
        }

        if (boundary.Taper && family.HasForms)
            yield return new("boundary.taper", $"{family.Name} has no lower orders to taper through. Remove the key, or use fd or lwc.");
        if (simulation.Solver.Form == NadForm.Conservative && family.HasForms && (!simulation.IsElastic || (simulation.Solver.Order ?? family.UsualOrder) != 4))
            yield return new("solver.form", "The conservative form is for elastic jobs at order 4. Set order = 4 in one, or remove the key.");
        if (simulation.IsElastic && family is { HandlesAnySolid: false, ElasticAbsorbers: not null })
        {
            bool conserves = family.HasForms && (simulation.Solver.Order ?? family.UsualOrder) == 4 && simulation.Solver.Form != NadForm.Published;
            if (summary is { HasFluid: true })
                yield return new("solver.scheme", $"{family.Name} cannot hold a fluid in an elastic model. Use {Those(other => other.HandlesAnySolid)}.");
            foreach (Side side in Side.Of(simulation.Model.KnownSize()!.Count).Where(side => boundary[side] == BoundaryType.Free && !(conserves && side.Name == "top")).Take(1))
            {
                yield return new(boundary.KeyOf(side), $"{family.Name} has no free {side.Name} for a solid{(family.HasForms ? ", only a free top at order 4 in the conservative form" : "")}. "
                    + $"Use {Those(other => other.HandlesAnySolid)}.");
            }
        }

        if (Absorbers(family) is null)
            yield return new("solver.scheme", $"{family.Name} is for acoustic jobs. Use {Those(other => other.ElasticAbsorbers is not null)}.");
        if (!simulation.IsElastic && !family.HandlesDensity && summary is { HasUniformDensity: false })
            yield return new("solver.scheme", $"{family.Name} needs a constant density, and this model's varies. Use {Those(other => other.HandlesDensity)}.");

        BoundaryType[]? Absorbers(SchemeFamily each) => simulation.IsElastic ? each.ElasticAbsorbers : each.Absorbers;
    }

    /// <summary>Why a family of schemes cannot take some settings, whatever the model.</summary>
    public static IEnumerable<Problem> Objections(SchemeFamily family, Solver solver)
    {
        if (solver.Order is { } order && !family.Orders.Contains(order))
        {
            string orders = family.Orders.Length > 4 ? $"an even order from {family.Orders[0]} to {family.Orders[^1]}" : $"order {Names.Either(family.Orders.Select(each => $"{each}"))}";
            yield return new("solver.order", $"There is no order {order}: {family.Name} takes {orders}.");
        }

        if (solver.Eta is not null && !family.TakesEta)
            yield return new("solver.eta", $"{family.Name} has no eta to set. Remove it, or use {Those(other => other.TakesEta)}.");
        if (solver.Eta is not (null or (>= 0 and <= 1)))
            yield return new("solver.eta", $"eta runs from 0 to 1, and cannot be {solver.Eta}.");
        if (solver.Form is not null && !family.HasForms)
            yield return new("solver.form", $"{family.Name} has only one form. Remove the key, or use {Those(other => other.HasForms)}.");
        if (!family.IsLeapfrog && solver.Weights == StencilWeights.Fitted)
            yield return new("solver.weights", $"{family.Name} has no weights to fit. Remove the key, or use {Those(other => other.IsLeapfrog)}.");
        if (!family.IsLeapfrog && solver.TimeCorrection == true)
            yield return new("solver.time_correction", $"The correction undoes leapfrog's error, which {family.Name} does not have. Remove the key, or use {Those(other => other.IsLeapfrog)}.");
    }

    private static string Those(Func<SchemeFamily, bool> able) => Names.Either(SchemeFamily.All.Where(able).Select(family => family.Name));

    private static void CheckSides(Boundary boundary, int dimensions, List<Problem> problems)
    {
        Side[] sides = Side.Of(dimensions);
        foreach (Side side in Side.Of(3).Except(sides).Where(side => boundary.Own(side) is not null))
            problems.Add(new(boundary.KeyOf(side), $"A {dimensions}D model has no {side.Name} side. Remove the key."));
        foreach (Side side in sides.Where(side => boundary[side] == BoundaryType.Periodic && boundary[side.Opposite] != BoundaryType.Periodic))
            problems.Add(new(boundary.KeyOf(side), $"The {side.Name} side is periodic, so the {side.Opposite.Name} side must be too."));
        if (boundary.Cells is < 2 or > 1000)
            problems.Add(new("boundary.cells", $"An absorbing layer has from 2 to 1000 cells, not {boundary.Cells}."));
        else if (boundary.Cells is not null && sides.All(side => Side.WallOf(boundary[side]) != Wall.Open || boundary[side] == BoundaryType.OneWay))
            problems.Add(new("boundary.cells", "No side has an absorbing layer, so this has no effect. Remove the key."));
        if (boundary.Taper && !sides.Any(side => boundary[side] == BoundaryType.MatchedPml))
            problems.Add(new("boundary.taper", "No side is a matched-pml, so this has no effect. Remove the key."));
        if (boundary.Damping is { } damping && !Validation.IsPositive(damping))
            problems.Add(new("boundary.damping", $"The damping must be a positive rate in 1/s, not {damping}."));
        else if (boundary.Damping is not null && sides.All(side => Side.WallOf(boundary[side]) != Wall.Open || boundary[side] is BoundaryType.OneWay or BoundaryType.Hybrid))
            problems.Add(new("boundary.damping", "No side is a PML or a sponge, so this has no effect. Remove the key."));
    }

    private static void CheckSpacing(Simulation simulation, Geology geology, List<Problem> problems)
    {
        if (simulation.Solver.Spacing is not { } given)
            return;
        if ((given.Count != 1 && given.Count != geology.Dimensions) || !given.All(Validation.IsPositive))
        {
            problems.Add(new("solver.spacing", $"The spacing is one positive length in metres, or one for each of the model's {geology.Dimensions} axes."));
            return;
        }

        var layout = new GridLayout(geology, simulation.Boundary);
        Vec3 spacing = given.Count == 1 ? Vec3.All(given[0]) : Vec3.Of(given);
        foreach (int axis in Axis.Of(geology.Dimensions).Where(layout.IsPinned))
        {
            double cells = geology.Size[axis] / spacing[axis];
            if (Math.Abs(cells - Math.Round(cells)) > 1e-6 || cells < 1.5)
            {
                problems.Add(new("solver.spacing", $"Neither side along {Axis.Name(axis)} absorbs, so both must lie on nodes, and {spacing[axis]} m does not divide "
                    + $"{geology.Size[axis]} m into two cells or more. Use {layout.Spacing(spacing[axis])[axis]:G12}, or change model.size."));
            }
        }
    }
}
