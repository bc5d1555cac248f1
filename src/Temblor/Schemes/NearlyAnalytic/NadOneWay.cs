namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>
/// One-way sides for a Runge-Kutta step. The nodes that the stencil reads past the rim are predicted a whole step
/// ahead, each unknown and each rate on its own. The stages between move them there at a steady acceleration.
/// </summary>
internal sealed class NadOneWay(SchemeContext context, INadEquation equation, Field[] values, Field[] rates)
{
    /// <summary>Replaces the end of a step's value or rate by its prediction, past the rims.</summary>
    public static Expr Finish(Region region, Field field, Expr result) =>
        Exits(region.Layers).Aggregate(result, (value, layer) => Expr.Blend(value, Predicted(layer, field).Here, OneWay.Share(layer)));

    public Expr Accelerate(Region region, int unknown, Expr acceleration) => Exits(region.Layers).Aggregate(
        acceleration, (value, layer) => Expr.Blend(value, Predicted(layer, rates[unknown]).Here - rates[unknown].Here, OneWay.Share(layer)));

    /// <summary>The stages that open a step: one predicts, and the next keeps what the following step will need.</summary>
    public IEnumerable<Stage> Predict()
    {
        foreach (IGrouping<int, AbsorbingLayer> axis in Exits(context.Layers).GroupBy(layer => layer.Axis))
        {
            Stage predict = new(), keep = new();
            foreach (AbsorbingLayer layer in axis)
            {
                Kernel first = context.Program.NewKernel(), second = context.Program.NewKernel();
                foreach ((int i, Field field) in values.Index().Concat(rates.Index()))
                {
                    Field courant = equation.Courant(i, layer), carried = layer.Memory($"carried {field.Name}", 1);
                    first.SetExactly(Predicted(layer, field), OneWay.Predict(layer, courant, OneWay.Carry(layer, courant, field), carried));
                    second.SetExactly(carried, OneWay.Carry(layer, courant, field));
                }

                predict.Passes.Add(new Pass(layer.Box(), first));
                keep.Passes.Add(new Pass(layer.Box(1), second));
            }

            yield return predict;
            yield return keep;
        }
    }

    private static IEnumerable<AbsorbingLayer> Exits(IEnumerable<AbsorbingLayer> layers) => layers.Where(layer => layer.Spec.IsOneWay);

    private static Field Predicted(AbsorbingLayer layer, Field field) => layer.Memory($"predicted {field.Name}", role: FieldRole.Scratch);
}
