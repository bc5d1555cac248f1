namespace Temblor.Planning;

/// <summary>From a simulation to the cheapest plan that meets its accuracy, or to the reasons why there is none.</summary>
internal static class Planner
{
    // The orders worth trying, the likeliest first; those between them cost and err in between.
    private static readonly int[] SearchedOrders = [12, 8, 10, 16, 6, 4];

    public static Plan Plan(Simulation simulation, RunOptions options)
    {
        List<Problem> warnings = [];
        if (simulation is { IsElastic: true, Boundary.Type: null } && SchemeFamily.Find(simulation.Solver.Scheme)?.ElasticAbsorbers is [var usual, ..])
            simulation = simulation with { Boundary = simulation.Boundary with { Type = usual } };
        var demand = new Demand(simulation, Validation.Check(simulation, options, warnings));
        var sizer = new Sizer(demand);
        List<Candidate> ranked = [];
        List<Recipe> skipped = [];
        foreach (Recipe recipe in Recipes(demand))
        {
            // Sizing takes a while, so skip what would lose even on a grid somewhat coarser than any so far could manage.
            List<Candidate> good = ranked.FindAll(IsGood);
            if (good.Count < 2 || sizer.LeastCost(recipe, 1.3 * good.Max(other => other.Numerics.Grid.Spacing.Z)) < good.Min(other => other.CoreSeconds))
                ranked.Add(FormChoice.Size(recipe, demand, sizer));
            else
                skipped.Add(recipe);
        }

        Rank(ranked, demand, sizer.Target);
        RefuseIfHuge(ranked[0], demand, options);

        // Only a limit that was asked for may change the plan, or the machine would.
        if (options.MaxMemoryBytes is { } limit && BytesOf(ranked[0]) is var bytes && bytes > limit)
        {
            Candidate[] fitting = [.. ranked.Skip(1).Concat(skipped.Select(recipe => FormChoice.Size(recipe, demand, sizer)))
                .Where(other => IsGood(other) && BytesOf(other) <= options.MemoryLimit)];
            ranked = fitting.Length > 0 ? [.. fitting.OrderBy(other => other.CoreSeconds)] : throw TooLarge(bytes, ranked[0], demand, options);
        }

        Candidate chosen = StepLimit.Settle(ranked[0], demand, sizer);
        FormChoice.RefuseGrowth(chosen, demand);
        Advice.CheckAccuracy(chosen, demand, sizer, warnings);
        var plan = new Plan(demand, options, chosen, ranked[1..], warnings) { RankedCoreSeconds = ranked[0].CoreSeconds };
        return plan.MemoryBytes <= options.MemoryLimit ? plan : throw TooLarge(plan.MemoryBytes, chosen, demand, options);

        bool IsGood(Candidate other) => other.Errors.Total <= sizer.Target && Unstable(other, demand) == 0;
        long BytesOf(Candidate other) => new Plan(demand, options, other, [], []).MemoryBytes;
    }

    /// <summary>Every combination that the job leaves open and the model allows.</summary>
    public static IEnumerable<Recipe> Recipes(Demand demand)
    {
        Solver solver = demand.Simulation.Solver;
        foreach (SchemeFamily family in SchemeFamily.All.Where(family => solver.IsAuto ? Suits(family) : family.Name == solver.Scheme))
        {
            bool tuned = solver.IsAuto && family.IsLeapfrog;
            int[] orders = solver.Order is { } order ? [order] : family.IsOrderFixed ? [family.UsualOrder] : [.. SearchedOrders.Intersect(family.Orders)];
            foreach (int each in orders)
                yield return new(family, each, solver.Weights ?? (tuned ? StencilWeights.Fitted : StencilWeights.Taylor), solver.TimeCorrection ?? (tuned && demand.Simulation.Initial is null), solver.Form ?? default);
        }

        bool Suits(SchemeFamily family) => !SolverValidation.Objections(family, demand.Simulation, demand.Summary).Any();
    }

    // First those that can take the given step, then those that meet the target, cheapest first; then the least wrong.
    private static void Rank(List<Candidate> candidates, Demand demand, double target)
    {
        double least = candidates.Min(candidate => Unstable(candidate, demand) > 0 ? double.MaxValue / 2 : candidate.Errors.Total), reachable = least <= target ? target : 1.5 * least;
        Candidate[] sorted = [.. candidates.OrderBy(candidate => Unstable(candidate, demand))
            .ThenBy(candidate => Math.Max(reachable, candidate.Errors.Total)).ThenBy(candidate => candidate.CoreSeconds)];
        candidates.Clear();
        candidates.AddRange(sorted);
    }

    private static double Unstable(Candidate candidate, Demand demand) =>
        demand.Simulation.Solver.TimeStep is { } step ? Math.Max(0, step - StepLimit.Of(candidate.Numerics, demand.Summary.FastestSpeed)) : FormChoice.Grows(candidate, demand) ? 1 : 0;

    // Before the model is put on the grid, which itself takes time in proportion to it.
    private static void RefuseIfHuge(Candidate candidate, Demand demand, RunOptions options)
    {
        Index3 shape = candidate.Numerics.Grid.Shape;
        double least = 12.0 * shape.X * shape.Y * shape.Z / options.Ranks, steps = demand.Span / candidate.Numerics.TimeStep;
        if (least > options.MemoryLimit || Math.Max(shape.X, Math.Max(shape.Y, shape.Z)) > 1 << 26)
            throw TooLarge(least, candidate, demand, options);
        if (steps > 1e8)
        {
            throw new InvalidInputException(
                demand.Simulation.Solver.TimeStep is null ? "time.duration" : "solver.time_step",
                $"The run would take {steps:G3} steps, and the limit is 100 million. Times are in seconds, and lengths in metres.");
        }
    }

    private static InvalidInputException TooLarge(double bytes, Candidate candidate, Demand demand, RunOptions options)
    {
        Grid grid = candidate.Numerics.Grid;
        bool fixedGrid = demand.Simulation.Solver.Spacing is not null;
        return new InvalidInputException(
            fixedGrid ? "solver.spacing" : "model",
            $"A grid of {string.Join(" x ", grid.Axes.Select(axis => grid.Shape[axis]))} nodes, {grid.Spacing.Z:G3} m apart, needs at least {Names.Bytes(bytes)} of memory, "
            + $"and {Names.Bytes(options.MemoryLimit)} may be used. {(fixedGrid ? "Widen the spacing" : "Lower the wavelet's frequency, loosen solver.accuracy")}, "
            + "shrink the model, spread it over more MPI ranks, or record fewer receivers and snapshots.");
    }
}
