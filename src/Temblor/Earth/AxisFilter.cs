namespace Temblor.Earth;

/// <summary>Evenly spaced places along one axis.</summary>
internal readonly record struct Ticks(double First, double Spacing, int Count)
{
    public double this[int i] => First + i * Spacing;
}

/// <summary>For each node along one axis, its weights on a run of source points. They sum to 1.</summary>
internal sealed class AxisFilter
{
    private static readonly (double At, double Weight)[] Gauss = [(0.5 - Math.Sqrt(0.15), 5 / 18.0), (0.5, 8 / 18.0), (0.5 + Math.Sqrt(0.15), 5 / 18.0)];

    private AxisFilter(int count, Func<int, Run> row)
    {
        Rows = new Run[count];
        for (int i = 0; i < count; i++)
        {
            double[] weights = (Rows[i] = row(i)).Weights;
            double sum = weights.Sum();
            for (int k = 0; k < weights.Length; k++)
                weights[k] /= sum;
        }
    }

    public Run[] Rows { get; }

    /// <summary>For an axis along which nothing changes: every node takes source point zero.</summary>
    public static AxisFilter Constant(int count) => new(count, _ => new Run(0, [1]));

    /// <summary>Straight lines between samples, read at some times their rate.</summary>
    public static AxisFilter Refining(int count, int refine) =>
        new((count - 1) * refine + 1, i => new Run(i / refine, i % refine == 0 ? [1] : [refine - i % refine, i % refine]));

    /// <summary>A Gaussian whose width is in samples, with edge values continued.</summary>
    public static AxisFilter Smoothing(int count, double width) => new(count, i =>
    {
        int reach = (int)(4 * width), first = Math.Max(0, i - reach);
        var weights = new double[Math.Min(count - 1, i + reach) - first + 1];
        for (int k = -reach; k <= reach; k++)
            weights[Math.Clamp(i + k, 0, count - 1) - first] += k == 0 ? 1 : Math.Exp(-0.5 * k * k / (width * width));
        return new Run(first, weights);
    });

    /// <summary>Filters an array, z fastest, along each of its axes. Transposed, it goes from the nodes back to an array of that shape.</summary>
    public static double[] Apply(AxisFilter[] filters, double[] values, Index3 sources, bool transposed = false)
    {
        Index3 shape = transposed ? Index3.From(axis => filters[axis].Rows.Length) : sources;
        foreach ((int axis, AxisFilter filter) in filters.Index())
        {
            (int inner, int from, int to) = (new Box(default, shape).Stride(axis), shape[axis], transposed ? sources[axis] : filter.Rows.Length);
            var result = new double[(shape = shape.With(axis, to)).Product];
            for (int block = 0; block < values.Length / (inner * from); block++)
            {
                for (int node = 0; node < filter.Rows.Length; node++)
                {
                    Run row = filter.Rows[node];
                    if (inner == 1 && transposed)
                        Spans.AddScaled(result.AsSpan(block * to + row.Start, row.Weights.Length), values[block * from + node], row.Weights);
                    else if (inner == 1)
                        result[block * to + node] = Spans.Dot(row.Weights, values.AsSpan(block * from + row.Start));
                    for (int k = 0; inner > 1 && k < row.Weights.Length; k++)
                        Spans.AddScaled(result.AsSpan((block * to + (transposed ? row.Start + k : node)) * inner, inner), row.Weights[k], values.AsSpan((block * from + (transposed ? node : row.Start + k)) * inner));
                }
            }

            values = result;
        }

        return values;
    }

    /// <summary>From a property's samples, whose edge values continue outwards.</summary>
    public static AxisFilter FromSamples(Ticks samples, Interpolation interpolation, Ticks nodes, ModelFilter filter) => new(nodes.Count, node =>
    {
        double centre = (nodes[node] - samples.First) / samples.Spacing, width = nodes.Spacing / samples.Spacing;
        if (interpolation == Interpolation.Sinc)
        {
            if (width < 1 + 1e-9 && Math.Abs(centre - Math.Round(centre)) < 1e-7)
                return new Run((int)Math.Clamp(Math.Round(centre), 0, samples.Count - 1), [1]);
            width = Math.Max(width, 1);
        }

        int first = (int)Math.Floor(centre - filter.Radius * width), last = (int)Math.Ceiling(centre + filter.Radius * width);
        int start = Math.Clamp(first, 0, samples.Count - 1);
        var weights = new double[Math.Clamp(last, 0, samples.Count - 1) - start + 1];
        for (int i = first; i <= last; i++)
        {
            weights[Math.Clamp(i, 0, samples.Count - 1) - start] += interpolation switch
            {
                Interpolation.Sinc => filter.Kernel((i - centre) / width),
                Interpolation.Nearest => filter.Step((i + 0.5 - centre) / width) - filter.Step((i - 0.5 - centre) / width),
                _ => MeanStep(i) - MeanStep(i - 1),
            };
        }

        // Past the last sample the interpolant's ripples are faded into the edge value, since an absorbing layer must be uniform.
        double outside = interpolation == Interpolation.Sinc ? Math.Max(-centre, centre - (samples.Count - 1)) / width : 0;
        if (outside > 0)
        {
            double kept = Taper.Down(outside, 0, 6), total = weights.Sum();
            weights = [.. weights.Select(weight => kept * weight)];
            weights[centre < 0 ? 0 : ^1] += (1 - kept) * total;
        }

        return new Run(start, weights);

        // A tent is the difference of two unit ramps, and a filtered ramp is the mean of filtered steps.
        double MeanStep(int from)
        {
            int parts = (int)Math.Ceiling(1 / width);
            double sum = 0;
            for (int part = 0; part < parts; part++)
            {
                foreach ((double at, double weight) in Gauss)
                    sum += weight * filter.Step((from + (part + at) / parts - centre) / width);
            }

            return sum / parts;
        }
    });

    /// <summary>From a function that is smooth between sorted breaks, by Gauss quadrature at the returned places.</summary>
    public static (AxisFilter Filter, double[] Places) FromFunction(List<double> breaks, Ticks nodes, ModelFilter filter)
    {
        List<double> edges = [.. breaks];
        for (int i = -filter.Radius - 1; i < nodes.Count + filter.Radius; i++)
            edges.Add(nodes[i] + nodes.Spacing / 2);
        edges.Sort();
        List<double> places = [], shares = [];
        for (int i = 1; i < edges.Count; i++)
        {
            double length = edges[i] - edges[i - 1];
            foreach ((double at, double weight) in length > 1e-7 * nodes.Spacing ? Gauss : [])
            {
                places.Add(edges[i - 1] + at * length);
                shares.Add(weight * length);
            }
        }

        return (new AxisFilter(nodes.Count, node =>
        {
            int first = Find(nodes[node - filter.Radius]), end = Find(nodes[node + filter.Radius]);
            return new Run(first, Spans.Tabulate(end - first, k => shares[first + k] * filter.Kernel((places[first + k] - nodes[node]) / nodes.Spacing)));
        }), [.. places]);

        int Find(double place) => places.BinarySearch(place) is var at && at < 0 ? ~at : at;
    }

    /// <summary>Filters columns across x and y into a box of values, z fastest.</summary>
    /// <param name="alongX">The filter across x.</param>
    /// <param name="alongY">The filter across y.</param>
    /// <param name="box">The nodes wanted.</param>
    /// <param name="column">Fills the column at a pair of source points, already filtered along z.</param>
    public static double[] Combine(AxisFilter alongX, AxisFilter alongY, Box box, Action<int, int, double[]> column)
    {
        int depth = box.Size.Z, planeLength = box.Size.Y * depth;
        double[] result = new double[box.Count], plane = new double[planeLength], values = new double[depth];
        (int firstX, int endX) = alongX.Sources(box.Low.X, box.High.X);
        (int firstY, int endY) = alongY.Sources(box.Low.Y, box.High.Y);
        for (int i = firstX; i < endX; i++)
        {
            Array.Clear(plane);
            for (int j = firstY; j < endY; j++)
            {
                column(i, j, values);
                alongY.Scatter(j, values, box.Low.Y, box.High.Y, plane);
            }

            alongX.Scatter(i, plane, box.Low.X, box.High.X, result);
        }

        return result;
    }

    private (int First, int End) Sources(int low, int high)
    {
        int first = int.MaxValue, end = 0;
        foreach (Run row in Rows.AsSpan(low..high))
            (first, end) = (Math.Min(first, row.Start), Math.Max(end, row.Start + row.Weights.Length));
        return (first, end);
    }

    private void Scatter(int source, double[] values, int low, int high, double[] sums)
    {
        for (int node = low; node < high; node++)
        {
            Run row = Rows[node];
            if ((uint)(source - row.Start) < row.Weights.Length)
                Spans.AddScaled(sums.AsSpan((node - low) * values.Length, values.Length), row.Weights[source - row.Start], values);
        }
    }
}
