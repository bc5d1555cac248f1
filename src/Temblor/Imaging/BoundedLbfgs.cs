namespace Temblor.Imaging;

/// <summary>
/// Limited-memory BFGS (Nocedal 1980) within bounds, by projection, with a diagonal first guess at the inverse Hessian.
/// The bounded minimiser of Math.NET keeps a dense matrix, which no model could fit, and its limited one has no bounds.
/// </summary>
/// <param name="evaluate">The objective and its gradient.</param>
/// <param name="low">The least value of any unknown.</param>
/// <param name="high">The greatest.</param>
internal sealed class BoundedLbfgs(Func<double[], (double Value, double[] Gradient)> evaluate, double low, double high)
{
    private const int Memory = 8, MostRetreats = 4;

    private readonly List<(double[] Step, double[] Change)> _pairs = [];

    /// <summary>Returns the best point. It stops early when no step goes downhill.</summary>
    /// <param name="start">Within the bounds.</param>
    /// <param name="evaluations">The most to make.</param>
    /// <param name="scaling">Gives the diagonal, once the start has been evaluated. Zero holds an unknown.</param>
    /// <param name="firstChange">How far the first step moves the unknown that it moves most.</param>
    public double[] Minimise(double[] start, int evaluations, Func<double[]> scaling, double firstChange)
    {
        (double[] point, (double value, double[] gradient)) = (start, evaluate(start));
        double[] diagonal = scaling(), direction = Direction(point, gradient, diagonal, firstChange);
        for ((double length, int retreats) = (1, 0); --evaluations > 0 && Spans.Dot(direction, gradient) < 0;)
        {
            double[] trial = Spans.Tabulate(point.Length, i => Math.Clamp(point[i] + length * direction[i], low, high)), step = Difference(trial, point);
            (double reached, double[] there) = evaluate(trial);
            double slope = Spans.Dot(step, gradient);
            if (reached < value + 1e-4 * Math.Min(0, slope))
            {
                Remember(step, Difference(there, gradient));
                (point, value, gradient) = (trial, reached, there);
            }
            else if (++retreats < MostRetreats)
            {
                // To the bottom of the parabola through both ends.
                length *= Math.Clamp(-slope / (2 * (reached - value - slope)) is var share && double.IsFinite(share) ? share : 0, 0.1, 0.5);
                continue;
            }
            else if (_pairs.Count == 0)
            {
                break;
            }
            else
            {
                _pairs.Clear();
            }

            (direction, length, retreats) = (Direction(point, gradient, diagonal, firstChange), 1, 0);
        }

        return point;
    }

    private static double[] Difference(double[] a, double[] b) => Spans.Tabulate(a.Length, i => a[i] - b[i]);

    // A pair that does not curve upwards would make the estimate indefinite.
    private void Remember(double[] step, double[] change)
    {
        if (Spans.Dot(step, change) > 0)
            _pairs.Add((step, change));
        if (_pairs.Count > Memory)
            _pairs.RemoveAt(0);
    }

    private double[] Direction(double[] point, double[] gradient, double[] diagonal, double firstChange)
    {
        bool IsFree(int i) => diagonal[i] > 0 && !(point[i] <= low && gradient[i] > 0) && !(point[i] >= high && gradient[i] < 0);
        double[] way = Spans.Tabulate(point.Length, i => IsFree(i) ? -gradient[i] : 0), shares = new double[_pairs.Count];
        for (int k = _pairs.Count - 1; k >= 0; k--)
            Spans.AddScaled(way, -(shares[k] = Spans.Dot(_pairs[k].Step, way) / Spans.Dot(_pairs[k].Step, _pairs[k].Change)), _pairs[k].Change);
        double[] scaled = Spans.Tabulate(way.Length, i => diagonal[i] * way[i]);
        double size = _pairs is [.., var (lastStep, lastChange)]
            ? Spans.Dot(lastStep, lastChange) / lastChange.Select((each, i) => each * each * diagonal[i]).Sum()
            : firstChange / Math.Max(Spans.Peak(scaled), 1e-300);
        way = [.. scaled.Select(each => size * each)];
        foreach (((double[] step, double[] change), double share) in _pairs.Zip(shares))
            Spans.AddScaled(way, share - Spans.Dot(change, way) / Spans.Dot(step, change), step);
        return Spans.Tabulate(way.Length, i => IsFree(i) ? way[i] : 0);
    }
}
