namespace Temblor.Earth;

/// <summary>A fluid's effective properties on a grid.</summary>
/// <param name="sampler">The filtered model.</param>
/// <param name="summary">The model's extremes.</param>
/// <param name="speedCap">The filter overshoots at strong contrasts; no node gets a speed above this.</param>
internal sealed class AcousticMedium(ModelSampler sampler, ModelSummary summary, double speedCap)
{
    public double[] Density(Box box, Vec3 shift = default) => summary.HasUniformDensity
        ? [.. Enumerable.Repeat(summary.LeastDensity, (int)box.Count)]
        : Floored(Channels.Density, summary.LeastDensity, box, shift);

    public double[] Modulus(Box box, Vec3 shift = default)
    {
        double[] values = sampler.Sample(Channels.Compressibility, box, shift);
        double[]? density = summary.HasUniformDensity ? null : Density(box, shift);
        for (int i = 0; i < values.Length; i++)
            values[i] = 1 / Math.Max(values[i], 1 / ((density?[i] ?? summary.LeastDensity) * speedCap * speedCap));
        return values;
    }

    public double[] Speed(Box box)
    {
        double[] modulus = Modulus(box), density = Density(box);
        return Spans.Tabulate(modulus.Length, i => Math.Sqrt(modulus[i] / density[i]));
    }

    /// <summary>
    /// One over density for motion along an axis. Across an interface masses add, so density is averaged; along
    /// one the flows add, so its inverse is.
    /// </summary>
    public double[] Buoyancy(int axis, Box box, Index3 stagger)
    {
        var values = new double[box.Count];
        if (summary.HasUniformDensity)
        {
            Array.Fill(values, 1 / summary.LeastDensity);
            return values;
        }

        var normals = new InterfaceNormals(sampler.Grid, box, wider => Density(wider, stagger.Half));
        double[] inverse = Floored(Channels.Buoyancy, 1 / summary.GreatestDensity, box, stagger.Half);
        for (int i = 0; i < values.Length; i++)
            values[i] = double.Lerp(inverse[i], 1 / normals.ValueAt(i), normals.Share(axis, i));
        return values;
    }

    private double[] Floored(Channel channel, double least, Box box, Vec3 shift)
    {
        double[] values = sampler.Sample(channel, box, shift);
        for (int i = 0; i < values.Length; i++)
            values[i] = Math.Max(values[i], least / 2);
        return values;
    }
}
