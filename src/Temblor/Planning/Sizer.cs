using System.Numerics;

namespace Temblor.Planning;

/// <summary>Finds the cheapest spacing and step at which one recipe meets the accuracy.</summary>
internal sealed class Sizer(Demand demand)
{
    private readonly ErrorModel _errors = new(demand);
    private readonly EchoModel _echoes = new(demand);
    private readonly GridLayout _layout = new(demand.Geology, demand.Simulation.Boundary, demand.HasSolidTop);
    private readonly Dictionary<(int Rung, SchemeFamily Family, int Order), (List<LayerSpec> Layers, double Error)> _layers = [];

    /// <summary>The predicted misfit to aim at. The rest of the accuracy is a margin for the prediction's own error.</summary>
    public double Target => 0.7 * demand.Accuracy;

    private Solver Solver => demand.Simulation.Solver;

    /// <summary>The spacing at which the top of the band has two points a wavelength.</summary>
    private double Nyquist => demand.SlowestSpeed / (2 * demand.TopFrequency);

    /// <summary>The cheapest candidate that meets the target, or else the most accurate one that the job allows.</summary>
    public Candidate Size(Recipe recipe)
    {
        if (Solver.Spacing is { } given)
        {
            Vec3 wanted = given.Count == 1 ? Vec3.All(given[0]) : Vec3.Of(given);
            return Complete(new Trial(this, recipe, Vec3.From(axis => Axis.Of(demand.Dimensions).Contains(axis) ? wanted[axis] : 1)));
        }

        double coarsest = Math.Min(1.5 * Nyquist, Axis.Of(demand.Dimensions).Max(axis => demand.Geology.Size[axis]) / 8), finest = coarsest / 400;
        if (Solver.TimeStep is { } step)
        {
            // The step sets the finest stable grid; if that is still too coarse, it is the best there is.
            double unitStep = At(recipe, coarsest).UnitStep / coarsest;
            finest = Math.Min(coarsest, step * demand.Summary.FastestSpeed / (unitStep * 0.95));
        }

        double? found = Search.Largest(finest, coarsest, 0.012, wish => At(recipe, wish).Errors(Solver.TimeStep ?? 0).Total <= Target);
        if (found is not { } spacing)
            return Complete(At(recipe, Solver.TimeStep is null ? coarsest / 8 : finest));
        Candidate best = Complete(At(recipe, Names.RoundedDown(spacing)));

        // A finer grid leaves more of the allowance to the time step, which may then be longer.
        for (double finer = 0.95; !recipe.TimeCorrection && Solver.TimeStep is null && finer > 0.4; finer *= finer)
        {
            Candidate next = Complete(At(recipe, Names.RoundedDown(spacing * finer)));
            if (next.Errors.Total <= Target && (next.CoreSeconds < best.CoreSeconds || best.Errors.Total > Target))
                best = next;
        }

        return best;
    }

    /// <summary>A bound from below on a recipe's cost, at a spacing that it cannot exceed: thin layers, and a Courant number that none exceeds.</summary>
    public double LeastCost(Recipe recipe, double widest)
    {
        double spacing = Solver.Spacing?.Max() ?? widest, step = Solver.TimeStep ?? (recipe.Family.IsLeapfrog ? 0.87 : 1.3) / Math.Sqrt(Dimensions) * spacing / FastestSpeed;
        double cells = Axis.Of(Dimensions).Aggregate(1.0, (product, axis) => product * (_layout.Nodes(axis, spacing) + (_layout.IsPinned(axis) ? 0 : 12)));
        return 1e-9 * CellCost(Create(recipe, null)) * cells * demand.Span / step;
    }

    /// <summary>A candidate again, with another step and speed cap.</summary>
    public Candidate WithStep(Candidate candidate, double step, double speedCap)
    {
        Discretisation numerics = candidate.Numerics;
        return candidate with
        {
            Numerics = numerics with { TimeStep = step, SpeedCap = speedCap },
            Errors = candidate.Errors with { Propagation = Propagation(numerics, step), Rounding = _errors.Rounding(numerics.Scheme, step) },
            CoreSeconds = candidate.CoreSeconds * numerics.TimeStep / step,
        };
    }

    public double Propagation(Discretisation numerics, double step, bool amplitudeOnly = false) => _errors.Propagation(
        _errors.Frequencies(numerics.Scheme, numerics.Grid.Spacing), numerics.Scheme.Integrator, numerics.TimeCorrection ? 0 : step, amplitudeOnly);

    private Scheme Create(Recipe recipe, StencilFit? fit) => recipe.Family.Create(new(recipe.Order, fit) { Eta = Solver.Eta, Form = recipe.Form, Solid = demand.Solid });

    /// <summary>Rows start at the model's top, unless only its bottom is a wall.</summary>
    public bool FitsSeaFloor(Vec3 spacing) =>
        (_layout.IsPinned(Axis.Z) || Side.WallOf(demand.Simulation.Boundary[new(Axis.Z, true)]) == Wall.Open) && demand.Roughness.FitsSeaFloor(spacing.Z);

    private Trial At(Recipe recipe, double wish) =>
        new(this, recipe, _layout.Spacing(demand.Roughness.FitSeaFloor(wish)));

    private Candidate Complete(Trial trial)
    {
        double step = Solver.TimeStep ?? trial.LongestStep();
        Grid grid = _layout.Build(trial.Spacing, trial.Layers.Layers);

        // Rows are swept to a whole vector anyway. Moving the bottom layer to their end often takes it out of one vector.
        List<LayerSpec> layers = [.. trial.Layers.Layers.Select(layer => layer.Side == new Side(Axis.Z, true) && demand.Simulation.Boundary.Cells is null ? layer with { Gap = layer.Gap + grid.Swept.High.Z - grid.Shape.Z } : layer)];
        grid = _layout.Build(trial.Spacing, layers);
        var numerics = new Discretisation(
            trial.Recipe.Family, trial.Scheme, trial.Recipe.Weights, grid, layers, step, trial.Recipe.TimeCorrection, trial.Points.Window, demand.Summary.FastestSpeed)
        {
            Form = trial.Recipe.Form,
        };

        // A layer's cells do the work of about one and a half more axes.
        double cells = (double)grid.Shape.X * grid.Shape.Y * grid.Swept.High.Z, extra = 0;
        foreach (LayerSpec layer in numerics.Layers)
        {
            int axis = layer.Side.Axis, thickness = layer.Cells + trial.Scheme.Order / 4;
            extra += 1.5 / grid.Dimensions * (axis == Axis.Z ? Math.Ceiling(thickness / 16.0) * 16 / grid.Swept.High.Z : (double)thickness / grid.Shape[axis]);
        }

        return new Candidate(numerics, trial.Errors(step), 1e-9 * CellCost(trial.Scheme) * cells * (1 + extra) * demand.Span / step);
    }

    // Layers change slowly with the spacing, so they are designed on a ladder of spacings a fifth apart.
    private (List<LayerSpec> Layers, double Error) LayersFor(SchemeFamily family, Scheme scheme, Vec3 spacing)
    {
        int rung = (int)Math.Floor(Math.Log(spacing.Z) / 0.2);
        if (!_layers.TryGetValue((rung, family, scheme.Order), out (List<LayerSpec>, double) layers))
            _layers[(rung, family, scheme.Order)] = layers = _echoes.Design(scheme, Solver.Spacing is null ? Vec3.All(Math.Exp(0.2 * rung)) : spacing, 0.15 * demand.Accuracy);
        return layers;
    }

    /// <summary>A recipe on one spacing, with everything worked out that does not depend on the step.</summary>
    private sealed class Trial
    {
        private readonly Sizer _sizer;
        private readonly Complex[][] _frequencies;
        private readonly double _model;

        public Trial(Sizer sizer, Recipe recipe, Vec3 spacing)
        {
            (_sizer, Recipe, Spacing) = (sizer, recipe, spacing);
            double coarsest = Axis.Of(sizer.Dimensions).Max(axis => spacing[axis]);
            Scheme = sizer.Create(recipe, recipe.Weights == StencilWeights.Fitted ? sizer._errors.Fit(coarsest) : null);
            _frequencies = sizer._errors.Frequencies(Scheme, spacing);
            _model = double.Hypot(sizer._errors.Model(Scheme, coarsest, sizer.FitsSeaFloor(spacing)), sizer._errors.Surface(spacing.Z, recipe.Form));
            Points = sizer._errors.Points(coarsest);
            Layers = sizer.LayersFor(recipe.Family, Scheme, spacing);
        }

        public Recipe Recipe { get; }

        public Vec3 Spacing { get; }

        public Scheme Scheme { get; }

        public (KaiserSinc Window, double Error) Points { get; }

        public (List<LayerSpec> Layers, double Error) Layers { get; }

        public double UnitStep => Scheme.StableStep(Spacing, _sizer.Dimensions, Layers.Layers, _sizer.HasSolidTop);

        /// <summary>The errors with a step, or, given zero, those that no step can remove.</summary>
        public ErrorBudget Errors(double step) => new(
            _sizer._errors.Propagation(_frequencies, Scheme.Integrator, Recipe.TimeCorrection ? 0 : step),
            _model,
            Points.Error,
            step > 0 ? Layers.Error : Math.Min(Layers.Error, _sizer.Target / 2),
            step > 0 ? _sizer._errors.Rounding(Scheme, step) : 0);

        public double LongestStep()
        {
            double stable = Scheme.Headroom * UnitStep / _sizer.FastestSpeed;
            if (Recipe.TimeCorrection)
                return Math.Min(stable, _sizer.LongestCorrectedStep);

            // Where the grid alone misses the target, the step should at least not make matters much worse.
            double floor = (Errors(0) with { Echoes = Layers.Error }).Total, allowed = floor < _sizer.Target ? _sizer.Target : 1.25 * floor;
            return Search.Largest(stable / 4000, stable, 0.01, step => (Errors(step) with { Rounding = 0 }).Total <= allowed * 0.995) ?? stable / 4000;
        }
    }

    private int Dimensions => demand.Dimensions;

    private bool HasSolidTop => demand.HasSolidTop;

    private double CellCost(Scheme scheme) => scheme.CellCost(Dimensions) * (Solver.Precision == Precision.Double ? 2 : 1)
        * (demand.Simulation.IsElastic ? scheme.ElasticCost(demand.Solid!.Components.Length, demand.Summary) : 1);

    private double FastestSpeed => demand.Summary.FastestSpeed;

    /// <summary>The transforms need the whole band well below the highest frequency that leapfrog can carry.</summary>
    private double LongestCorrectedStep => 1.4 / (2 * Math.PI * demand.TopFrequency);
}
