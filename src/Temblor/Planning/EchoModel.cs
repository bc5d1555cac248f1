namespace Temblor.Planning;

/// <summary>Sizes each absorbing layer, and predicts what it sends back to the receivers.</summary>
internal sealed class EchoModel(Demand demand)
{
    private const int FewestCells = 6, MostCells = 80;
    private readonly (Vec3 Low, Vec3 High) _reach = demand.Reach();

    /// <summary>The thinnest layers whose echoes stay within an allowance, unless the job fixes their thickness.</summary>
    public (List<LayerSpec> Layers, double Error) Design(Vec3 spacing, double allowance)
    {
        Boundary boundary = demand.Simulation.Boundary;
        List<LayerSpec> layers = [];
        double sum = 0;
        foreach (Side side in Side.Of(demand.Dimensions).Where(side => Side.WallOf(boundary[side]) == Wall.Open))
        {
            double cell = spacing[side.Axis], nearest = demand.Distance(side, side.IsHigh ? _reach.High : _reach.Low) / cell;
            int gap = (int)Math.Clamp(Math.Ceiling(Tuning.Real("GAP", 2) - nearest), 0, 8);
            (LayerSpec Spec, double Error) best = default;
            for (int cells = boundary.Cells ?? FewestCells; cells <= (boundary.Cells ?? MostCells); cells += 1 + cells / 16)
            {
                best = Tune(new LayerSpec(side, boundary[side], cells, gap, 0), cell);
                if (best.Error <= allowance)
                    break;
            }

            layers.Add(best.Spec!);
            sum += best.Error * best.Error;
        }

        return (layers, Math.Sqrt(sum));
    }

    // Stronger damping lets less come back from the far end, and reflects more on the grid.
    private (LayerSpec, double) Tune(LayerSpec layer, double cell)
    {
        int axis = layer.Side.Axis;
        double[] cosines = [.. demand.Paths.Select(path =>
        {
            double there = demand.Distance(layer.Side, path.Source) + demand.Distance(layer.Side, path.Receiver) + 2 * layer.Thickness * cell;
            return there / double.Hypot(there, (path.Receiver - path.Source).With(axis, 0).Length);
        })];
        (double Strength, double Error) best = (0, double.PositiveInfinity);
        for (double strength = 0.7; strength < 8; strength *= 1.25)
        {
            double loss = 2 * strength * layer.Cells / (LayerSpec.Power + 1), sum = 0;
            foreach (double cosine in cosines)
                sum += Math.Exp(-2 * loss * cosine);
            double error = Math.Sqrt(sum / cosines.Length) + 0.3 * strength / Math.Pow(layer.Cells, 3);
            if (error < best.Error)
                best = (strength, error);
        }

        return (layer with { Strength = Tuning.Real("ST", best.Strength) }, best.Error);
    }
}
