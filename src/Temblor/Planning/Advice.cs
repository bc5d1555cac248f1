namespace Temblor.Planning;

/// <summary>Says why a plan misses its accuracy, and what would meet it.</summary>
internal static class Advice
{
    /// <summary>Warns where the job's own settings are the cause, and refuses where nothing that it left open would do.</summary>
    public static void CheckAccuracy(Candidate chosen, Demand demand, Sizer sizer, List<Problem> warnings)
    {
        (Solver solver, ErrorBudget errors, Discretisation numerics) = (demand.Simulation.Solver, chosen.Errors, chosen.Numerics);
        if (demand.Roughness.Slip > 0 && !sizer.FitsSeaFloor(numerics.Grid.Spacing))
        {
            warnings.Add(new("model", "A fluid meets a solid other than at one level midway between rows of nodes. That converges slowly, and at long offsets "
                + "the misfit can be several times the prediction. Measure it with --verify; for a level sea floor, leave solver.spacing out."));
        }

        if (demand.Simulation.Source is not null && demand.Paths.Exists(path => (path.Receiver - path.Source).Length < Math.Min(demand.Nearest, PointWindow.Radius * numerics.Grid.FinestSpacing)))
        {
            warnings.Add(new("receivers.positions", "Every receiver is within two wavelengths of the source, and some are within a few cells of it. The accuracy does not "
                + "cover those. Set solver.spacing to a tenth of their distance, or move them away."));
        }

        if (errors.Total <= demand.Accuracy)
            return;
        string missed = $"The predicted misfit is {Percent(errors.Total)}, above the accuracy of {Percent(demand.Accuracy)}";
        int before = warnings.Count;

        double loss = sizer.Propagation(numerics, numerics.TimeStep, amplitudeOnly: true);
        if (loss > demand.Accuracy)
            warnings.Add(new("solver.time_step", $"At this step {numerics.Family.Name} damps away {Percent(loss)} of the waves' amplitude. Shorten the step, or leave it out."));
        if (errors.Echoes > 0.5 * errors.Total)
            warnings.Add(new(demand.Simulation.Boundary.Cells is null ? "boundary.type" : "boundary.cells", $"{missed}, because the sides echo. Use cpml, and leave its thickness open."));
        if (errors.Rounding > 0.5 * errors.Total && solver.Precision == Precision.Single && (solver.Spacing is not null || solver.TimeStep is not null))
            warnings.Add(new("solver.precision", $"{missed}, because of rounding. Set precision = \"double\"."));

        if (Math.Max(errors.Propagation, Math.Max(errors.Model, errors.Points)) > 0.45 * errors.Total && (solver.Spacing is not null || solver.TimeStep is not null))
        {
            Simulation free = demand.Simulation with { Solver = solver with { Spacing = null, TimeStep = null } };
            var recipe = new Recipe(numerics.Family, solver.Order ?? (numerics.Family.IsOrderFixed ? numerics.Scheme.Order : 12), numerics.Weights, numerics.TimeCorrection, numerics.Form);
            Discretisation better = new Sizer(new Demand(free, demand.Summary)).Size(recipe).Numerics;
            bool grid = solver.Spacing is not null && (errors with { Propagation = sizer.Propagation(numerics, 0), Echoes = 0 }).Total > sizer.Target;
            warnings.Add(new(
                grid || solver.TimeStep is null ? "solver.spacing" : "solver.time_step",
                $"{missed}: the {(grid ? "grid is too coarse" : "step is too long")} for the wavelet, and the waves will show numerical dispersion. "
                + $"A spacing of {Names.RoundedDown(better.Grid.FinestSpacing)} m with a step of {Names.RoundedDown(better.TimeStep)} s would do; or leave both out."));
        }

        if (warnings.Count > before)
            return;
        string remedy = errors.Rounding > 0.5 * errors.Total && solver.Precision == Precision.Single ? "set precision = \"double\"" : "leave more of [solver] open";
        throw new InvalidInputException(
            "solver.accuracy", $"An accuracy of {demand.Accuracy} is out of reach; about {errors.Total * demand.Accuracy / sizer.Target:G2} is the best that can be had. Ask for that, or {remedy}.");
    }

    public static string Percent(double fraction) => $"{(fraction >= 0.1 ? Math.Round(100 * fraction) : (double)(decimal)Names.RoundedDown(100 * fraction + 1e-12)):0.######}%";
}
