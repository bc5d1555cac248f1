namespace Temblor.Planning;

/// <summary>How abruptly a model changes. Sharp changes add an error of their own, whatever the stencil.</summary>
internal sealed class Roughness
{
    public Roughness(ModelSummary summary)
    {
        foreach (Segment[] column in summary.Columns)
        {
            for (int i = 1; i < column.Length; i++)
            {
                Vec3 place = summary.Geology.Origin with { Z = column[i].Top };
                Contrast = Math.Max(Contrast, Math.Abs(Math.Log(column[i].Material.Evaluate(Channels.Compressibility, place) / column[i - 1].Material.Evaluate(Channels.Compressibility, place))));
            }
        }

        Contrast += summary.GriddedMaterials.Count * Tuning.Real("RG", 0.8);
    }

    public double Contrast { get; }
}
