namespace Temblor.Planning;

/// <summary>
/// Sizes each absorbing layer, and predicts what it sends back to the receivers. Each echo is that of the continuous
/// layer at its ray's angle, plus the grid's own reflection, whose constants were fitted to measured echoes.
/// </summary>
internal sealed class EchoModel(Demand demand)
{
    private const int FewestCells = 5, MostCells = 150;

    // Zhang and others (2018) use 400/s at 2500 m/s and 10 m.
    private const double PrintedStrength = 1.6;

    private readonly (Vec3 Low, Vec3 High) _reach = demand.Reach();
    private readonly Dictionary<Side, Edge> _sides = [];

    /// <summary>The thinnest layers whose echoes each stay within an allowance, unless the job fixes their thickness.</summary>
    public (List<LayerSpec> Layers, double Error) Design(Scheme scheme, Vec3 spacing, double allowance)
    {
        Boundary boundary = demand.Simulation.Boundary;
        List<LayerSpec> layers = [];
        double sum = 0;
        foreach (Side side in Side.Of(demand.Dimensions).Where(side => Side.WallOf(boundary[side]) == Wall.Open))
        {
            BoundaryType type = boundary[side];
            double cell = spacing[side.Axis], nearest = demand.Distance(side, side.IsHigh ? _reach.High : _reach.Low) / cell;
            int clearance = type switch { BoundaryType.OneWay => 6, BoundaryType.Hybrid or BoundaryType.Sponge => 3, _ => demand.Simulation.IsElastic ? 5 : demand.Accuracy < 0.005 ? 3 : 1 };
            var layer = new LayerSpec(side, type, 0, (int)Math.Clamp(Math.Ceiling(clearance - nearest - 1e-9), 0, clearance), 0)
            {
                IsTapered = boundary.Taper && type == BoundaryType.MatchedPml,
                Damping = boundary.Damping,
            };
            layer = layer.IsPml ? layer with { Sponginess = Along(side).Sponginess } : layer;

            int? given = type == BoundaryType.OneWay ? scheme.Reach : boundary.Cells;
            (LayerSpec Spec, double Error) best = Tune(layer with { Cells = given ?? (layer.IsPml ? FewestCells : 10) }, cell, scheme);
            while (given is null && best.Error > allowance * (layer.IsPml ? 1 : 1.6) && best.Spec.Cells < MostCells)
            {
                // Stop where more cells no longer help, as when a ray grazes a one-way side.
                (LayerSpec Spec, double Error) next = Tune(layer with { Cells = best.Spec.Cells + 1 + best.Spec.Cells / 16 }, cell, scheme);
                if ((layer.IsOneWay && next.Error > 0.985 * best.Error) || (layer.IsTapered && best.Spec.Cells >= 20))
                    break;
                best = next;
            }

            layers.Add(best.Spec);
            sum += best.Error * best.Error;
        }

        return (layers, Math.Sqrt(sum));
    }

    // Stronger damping lets less come back from the far end, and reflects more on the grid.
    private (LayerSpec, double) Tune(LayerSpec layer, double cell, Scheme scheme)
    {
        if (layer.Damping is not null || layer.IsTapered || layer.IsOneWay)
        {
            layer = layer with { Strength = layer.Damping * cell / demand.Summary.FastestSpeed ?? PrintedStrength };
            return (layer, Predict(layer, cell, scheme));
        }

        (LayerSpec Spec, double Error) best = (layer, double.PositiveInfinity);
        for (double strength = scheme.StrongestDamping; strength > 0.01; strength /= 1.25)
        {
            LayerSpec trial = layer with { Strength = strength };
            double error = Predict(trial, cell, scheme);
            if (error > 1.5 * best.Error && best.Error < 0.1)
                break;
            best = error < best.Error ? (trial, error) : best;
        }

        return best;
    }

    private double Predict(LayerSpec layer, double cell, Scheme scheme)
    {
        Edge side = Along(layer.Side);

        // The damping suits the fastest rock along the side, so the slowest meets more of it.
        double loss = 2 * layer.Strength * layer.Cells / (layer.Power + 1), wavelength = demand.Summary.SlowestSpeed / demand.PeakFrequency / cell;
        double grain = 0.35 * Math.Pow(layer.Strength * side.Contrast, 1.2) / Math.Pow(layer.Cells, 3), sum = 0;
        double seam = layer.IsTapered ? (scheme.Order > 2 ? 0.008 : 0) : layer.Type == BoundaryType.MatchedPml ? scheme.SeamEcho * grain : 0;

        // A PML hides most of its own sponge from the waves.
        double longest = wavelength * side.Lengthening;
        double sponge = (layer.IsPml ? 0.03 : 1) * 0.014 * layer.Sponginess * layer.Strength * side.Contrast * wavelength * Math.Pow(longest / layer.Cells, 1.7);
        foreach (Ray ray in side.Rays)
        {
            double there = ray.Across + 2 * cell * (layer.Gap + (layer.IsPml ? layer.Cells : layer.Cells / 2.0)), squared = there * there / (there * there + ray.Along * ray.Along);
            double cosine = Math.Sqrt(squared), oblique = (1 - cosine) / (1 + cosine);
            double echo = layer.Type switch
            {
                BoundaryType.OneWay => oblique * oblique + 0.25 / wavelength,
                BoundaryType.Hybrid => oblique * oblique + 0.3 / wavelength / layer.Cells,
                BoundaryType.Sponge => Math.Exp(-loss) + sponge / (squared * cosine),
                _ => (demand.Summary.HasSolid ? 3 : 1.3) * Math.Exp(-loss * cosine) + grain * (1 + 0.3 / (scheme.Order * scheme.Order * squared)) + seam + sponge / squared,
            };
            sum += Math.Pow(ray.Weight * Math.Min(1, echo), 2);
        }

        return Math.Sqrt(sum / side.Rays.Length);
    }

    private Ray Trace(Side side, Vec3 source, Vec3 receiver)
    {
        double across = demand.Distance(side, source) + demand.Distance(side, receiver), along = (receiver - source).With(side.Axis, 0).Length;
        double direct = Math.Max((receiver - source).Length, 1e-9), length = Math.Max(direct, double.Hypot(across, along));

        // An echo counts for less if it has spread further than the direct wave, and for little if it comes after the
        // record; for more if a ghost has all but cancelled the direct wave.
        double weight = demand.IsUniform ? Math.Pow(direct / length, (demand.Dimensions - 1) / 2.0) : 1;
        if (demand.Simulation.SnapshotTimes.Count > 0 || demand.Simulation.Source is null)
            weight = 1;
        else if (length > demand.Span * demand.Summary.FastestSpeed)
            weight *= 0.01;
        if (side == new Side(Axis.Z, true) && demand.Simulation.Boundary[side.Opposite] == BoundaryType.Free)
        {
            double Ghost(double path) => Math.Clamp(5 * demand.PeakFrequency * path / demand.Summary.SlowestSpeed, 1e-6, 1);
            double from = demand.Distance(side.Opposite, source), to = demand.Distance(side.Opposite, receiver), steepness = across / length;
            weight *= Math.Clamp(2 * Ghost(2 * from * steepness) * Ghost(2 * to * steepness) / Ghost(2 * from * to / direct), 1, 10);
        }

        return new Ray(across, along, weight);
    }

    private Edge Along(Side side)
    {
        if (_sides.TryGetValue(side, out Edge? known))
            return known;
        const int Looks = 6;
        Geology geology = demand.Geology;
        double slowest = double.PositiveInfinity, fastest = 0, backward = 0, stiffest = 0;
        for (int i = 0; i < (demand.IsUniform ? 1 : Looks * Looks); i++)
        {
            double fine = i / (Looks * Looks - 1.0);
            Vec3 share = new Vec3(fine, i % Looks / (Looks - 1.0), fine).With(side.Axis, side.IsHigh ? 1 : 0), place = geology.Origin + Vec3.From(axis => share[axis] * geology.Size[axis]);
            (slowest, fastest) = (Math.Min(slowest, geology.At(Channels.SlowestSpeed, place)), Math.Max(fastest, geology.At(Channels.FastestSpeed, place)));
            stiffest = Math.Max(stiffest, geology.At(Channels.SlowestSpeed, place));
            backward = Math.Max(backward, geology.At(point => Christoffel.Backwardness(point, side.Axis, demand.Dimensions), place));
        }

        // Waves that are guided along a solid's surface or its layers can run backwards too, the more so in soft layers
        // and in plates, water among them. These shares are about twice what 30,000 steps needed.
        bool plate = Axis.Of(demand.Dimensions).Any(axis => axis != side.Axis && new GridLayout(geology, demand.Simulation.Boundary).IsPinned(axis));
        double guided = !demand.Summary.HasSolid || demand.Dimensions == 1 || (demand.IsUniform && !demand.HasWalls) ? 0
            : (demand.HasWalls ? 0.005 : 0) + (demand.HasWalls ? 0.06 : 0.025) * Math.Clamp(stiffest / slowest - 1.7, 0, 1.6) + (plate || (demand.HasWalls && demand.Summary.HasFluid) ? 0.06 : 0);
        return _sides[side] = new Edge(
            fastest / slowest,
            demand.Summary.HasSolid ? fastest / demand.Summary.SlowestSpeed : 1,
            1.2 * backward + guided,
            [.. demand.Paths.Select(path => Trace(side, path.Source, path.Receiver))]);
    }

    /// <summary>The medium along a side, and the rays that meet it.</summary>
    /// <param name="Contrast">Its fastest speed over its slowest.</param>
    /// <param name="Lengthening">In a solid, the wavelength of its P waves over the model's shortest.</param>
    /// <param name="Sponginess">What a PML there needs to stay stable.</param>
    /// <param name="Rays">One for each sampled path.</param>
    private sealed record Edge(double Contrast, double Lengthening, double Sponginess, Ray[] Rays);

    /// <summary>From a source to a side and on to a receiver: metres across the side and along it, and how much it counts.</summary>
    private sealed record Ray(double Across, double Along, double Weight);
}
