namespace Temblor.Analysis;

/// <summary>Measures what absorbing sides send back.</summary>
public static class Echo
{
    /// <summary>
    /// The reflection measure of Zhang and others (2018, equation 13): the peak difference between a trace and its
    /// reference, over the reference's peak, in decibels.
    /// </summary>
    /// <param name="trace">A trace computed with the boundary.</param>
    /// <param name="reference">The same trace on the same grid, with the sides too far away to be heard.</param>
    public static double Decibels(ReadOnlySpan<double> trace, ReadOnlySpan<double> reference)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(trace.Length, reference.Length);
        double[] difference = trace.ToArray();
        Spans.AddScaled(difference, -1, reference);
        return 20 * Math.Log10(Spans.Peak(difference) / Spans.Peak(reference));
    }

    /// <summary>The measure at each receiver of a plan's first shot, against a shot from <see cref="Unbounded"/>.</summary>
    internal static double[] Of(Plan plan, Shot reference)
    {
        Quantity quantity = plan.Simulation.Quantities[0];
        Gather gather = Running.SurveyRunner.Collect(plan).Shots[0][quantity];
        return Spans.Tabulate(gather.TraceCount, i => Decibels(gather[i], reference[quantity][i]));
    }

    /// <summary>A plan's first shot with each absorbing side moved out by some cells, behind a thick CPML.</summary>
    internal static Shot Unbounded(Plan plan, int cells)
    {
        LayerSpec[] far = [.. plan.Numerics.Layers.Select(layer => new LayerSpec(layer.Side, BoundaryType.Cpml, 60, cells, 1))];
        Grid grid = new GridLayout(plan.Demand.Geology, plan.Simulation.Boundary, plan.Demand.HasSolidTop).Build(plan.Grid.Spacing, far);
        return Running.SurveyRunner.Collect(plan.With(plan.Numerics with { Layers = far, Grid = grid })).Shots[0];
    }
}
