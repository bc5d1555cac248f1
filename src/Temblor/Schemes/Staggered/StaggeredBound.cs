namespace Temblor.Schemes.Staggered;

internal static class StaggeredBound
{
    /// <summary>
    /// A bound on the operator's largest eigenvalue, as a speed: the greatest row sum of its symmetric form. A stiff
    /// node beside a light one can limit the step more than any speed in the model.
    /// </summary>
    public static double LimitingSpeed(ModelSampler sampler, Func<Box, double[]> modulus, Func<int, Box, double[]> buoyancyAlong, double[] weights)
    {
        Grid grid = sampler.Grid;
        int radius = weights.Length;
        int[] varying = [.. grid.Axes.Where(axis => sampler.Geology.Varies[axis] == 1)];
        double uniform = Math.Pow(2 * weights.Sum(Math.Abs), 2), all = grid.Axes.Sum(axis => Math.Pow(grid.Spacing[axis], -2));
        return Math.Sqrt(sampler.Distinct(grid.Nodes).Bundles().Max(box =>
        {
            Box wider = box.Grow(Index3.From(axis => varying.Contains(axis) ? 2 * radius : 0));
            double[] root = [.. modulus(wider).Select(Math.Sqrt)], sums = new double[root.Length];
            foreach (int axis in grid.Axes)
            {
                int stride = varying.Contains(axis) ? wider.Stride(axis) : 0;
                double[] flux = Spread(root, stride, 0), buoyancy = buoyancyAlong(axis, wider);
                for (int i = 0; i < flux.Length; i++)
                    flux[i] *= buoyancy[i];
                Spans.AddScaled(sums, Math.Pow(grid.Spacing[axis], -2) / (uniform * all), Spread(flux, stride, 1));
            }

            double largest = 0;
            for (int row = 0; row < box.Size.X * box.Size.Y; row++)
            {
                int start = wider.IndexOf(box.Low.X + row / box.Size.Y, box.Low.Y + row % box.Size.Y, box.Low.Z);
                for (int i = start; i < start + box.Size.Z; i++)
                    largest = Math.Max(largest, root[i] * sums[i]);
            }

            return largest;
        }));

        // The stencil with every sign made positive. Values near the array's ends are left incomplete.
        double[] Spread(double[] values, int stride, int back)
        {
            var sums = new double[values.Length];
            int margin = radius * stride, length = values.Length - 2 * margin;
            for (int k = 1; k <= radius; k++)
            {
                Spans.AddScaled(sums.AsSpan(margin, length), Math.Abs(weights[k - 1]), values.AsSpan(margin + (k - back) * stride));
                Spans.AddScaled(sums.AsSpan(margin, length), Math.Abs(weights[k - 1]), values.AsSpan(margin + (1 - k - back) * stride));
            }

            return sums;
        }
    }
}
