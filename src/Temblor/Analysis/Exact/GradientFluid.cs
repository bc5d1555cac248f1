using System.Numerics;

namespace Temblor.Analysis.Exact;

/// <summary>
/// Green's function of an unbounded fluid whose speed is linear in depth, at constant density. In 3D it is exact (Pekeris
/// 1946), and the 2D one is its integral along y. Equation 11 of Zhang and others (2018) is that one's high-frequency limit.
/// </summary>
internal sealed class GradientFluid(Func<double, double> speedAt, double gradient, int dimensions)
{
    public void AddTrace(Synthesis synthesis, Vec3 source, Vec3 receiver, Span<double> trace)
    {
        double distance = (receiver - source).Length, mean = Math.Sqrt(speedAt(source.Z) * speedAt(receiver.Z));

        // With y = distance sinh(a) the integrand is smooth; the steps resolve its phase until the record ends.
        List<(double Time, double Weight)> arrivals = [];
        double top = synthesis.Frequencies[^1].Imaginary, step = Math.Min(0.02, 1 / (top * Math.Max(synthesis.Span, 2 * Time(distance))));
        for (double a = 0; arrivals.Count == 0 || (dimensions == 2 && arrivals[^1].Time < 1.1 * synthesis.Span); a += step)
        {
            double length = distance * Math.Cosh(a), spread = 4 * Math.PI * length * double.Hypot(1, gradient * length / (2 * mean));
            arrivals.Add((Time(length), (dimensions == 3 ? 1 : (a == 0 ? 1 : 2) * step * length) / spread));
        }

        synthesis.AddTrace(
            i =>
            {
                Complex s = synthesis.Frequencies[i], rate = Complex.Sqrt(s * s + gradient * gradient / 4), sum = 0;
                foreach ((double time, double weight) in arrivals)
                    sum += weight * Complex.Exp(-rate * time);
                return sum;
            },
            trace);

        double Time(double length) => 2 / gradient * Math.Asinh(gradient * length / (2 * mean));
    }
}
