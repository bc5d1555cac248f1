using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Temblor.Analysis.Exact;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Temblor.Tests.Support;

/// <summary>Elastic seismograms of velocity, computed without a grid.</summary>
internal static class ElasticTruth
{
    /// <summary>
    /// Any uniform solid, as a sum of its plane waves. Once the source is quiet each one just oscillates, with the
    /// wavelet's spectrum at its own frequency. Receivers must be too far away to move before then.
    /// </summary>
    public static Shot Uniform(Simulation simulation, Func<int, int, int, int, double> stiffness, double density, double slowest, double fastest)
    {
        (Wavelet wavelet, Vec3 source) = (simulation.Source!.Wavelet, simulation.Source.Positions[0].Place);
        int dimensions = simulation.Model.Size!.Count, first = (int)(0.85 * wavelet.End / simulation.SampleInterval);
        Vec3[] offsets = [.. simulation.Receivers.Positions.Select(at => at.Place - source)];
        double period = offsets.Max(offset => offset.Length) + fastest * simulation.Duration, step = 2 * Math.PI / period, peak = 2 * Math.PI * wavelet.PeakFrequency;
        int reach = (int)(3.7 * peak / slowest / step), bins = 4000;

        // Each mode's part is filed by its frequency, between the two nearest bins.
        var spectra = new Complex[3, offsets.Length, bins + 1];
        double width = 3.7 * peak / bins;
        var half = new Box(Index3.From(axis => Axis.Of(dimensions).Contains(axis) && axis != Axis.Z ? -reach : 0), Index3.From(axis => Axis.Of(dimensions).Contains(axis) ? reach + 1 : 1));
        double[] constants = Spans.Tabulate(81, i => stiffness(i / 27, i / 3 % 3, i / 9 % 3, i % 3) / density);
        (Matrix<double> christoffel, Complex[] phases) = (Matrix<double>.Build.Dense(3, 3), new Complex[offsets.Length]);
        var forces = simulation.Mechanism.Forces(dimensions).ToArray();
        for (int n = 0; n < half.Count; n++)
        {
            Index3 node = half.NodeAt(n);
            Vec3 k = step * new Vec3(node.X, node.Y, node.Z + 0.5);
            if (k.Length > reach * step)
                continue;
            var force = new Complex[3];
            foreach ((int component, Index3 derivative, double size) in forces)
                force[component] += size * (derivative == default ? 1 : new Complex(0, k.X * derivative.X + k.Y * derivative.Y + k.Z * derivative.Z));
            double[] products = Spans.Tabulate(9, p => k[p / 3] * k[p % 3]);
            for (int i = 0; i < 9; i++)
                christoffel[i / 3, i % 3] = Spans.Dot(products, constants.AsSpan(9 * i));
            for (int i = 0; i < offsets.Length; i++)
                phases[i] = Complex.FromPolarCoordinates(1, k.X * offsets[i].X + k.Y * offsets[i].Y + k.Z * offsets[i].Z);
            var modes = christoffel.Evd(Symmetricity.Symmetric);
            for (int mode = 0; mode < 3; mode++)
            {
                double at = Math.Sqrt(modes.EigenValues[mode].Real) / width;
                Complex drive = force[0] * modes.EigenVectors[0, mode] + force[1] * modes.EigenVectors[1, mode] + force[2] * modes.EigenVectors[2, mode];
                for (int m = 0; at < bins && m < 3 * offsets.Length; m++)
                {
                    double part = 2 * modes.EigenVectors[m % 3, mode] * (drive * phases[m / 3]).Real;
                    spectra[m % 3, m / 3, (int)at] += part * (1 - at % 1);
                    spectra[m % 3, m / 3, (int)at + 1] += part * (at % 1);
                }
            }
        }

        Gather[] gathers = [.. simulation.Quantities.Select(_ => new Gather(offsets.Length, simulation.SampleCount))];
        for (int bin = 0; bin <= bins; bin++)
        {
            Complex strength = 0;
            for (double t = wavelet.Start; t < wavelet.End; t += wavelet.Resolution)
                strength += Complex.FromPolarCoordinates(wavelet.At(t) * wavelet.Resolution / density / Math.Pow(period, dimensions), -bin * width * t);
            double[] swing = Spans.Tabulate(simulation.SampleCount, i => i < first ? 0 : (strength * Complex.FromPolarCoordinates(1, bin * width * i * simulation.SampleInterval)).Real);
            for (int m = 0; m < gathers.Length * offsets.Length; m++)
                Spans.AddScaled(gathers[m / offsets.Length].Trace(m % offsets.Length), spectra[simulation.Quantities[m / offsets.Length].Component(), m % offsets.Length, bin].Real, swing);
        }

        return new Shot(simulation, 0, gathers, []);
    }

    /// <summary>A medium with a symmetry axis, written with that axis and not by rotating constants.</summary>
    public static Func<int, int, int, int, double> Transverse(double c11, double c13, double c33, double c44, double c66, Vec3 n) => (i, j, k, l) =>
    {
        double D(int a, int b) => a == b ? 1 : 0;
        double lambda = c11 - 2 * c66;
        return lambda * D(i, j) * D(k, l) + c66 * (D(i, k) * D(j, l) + D(i, l) * D(j, k)) + (c13 - lambda) * (D(i, j) * n[k] * n[l] + D(k, l) * n[i] * n[j])
            + (c44 - c66) * (D(i, k) * n[j] * n[l] + D(i, l) * n[j] * n[k] + D(j, k) * n[i] * n[l] + D(j, l) * n[i] * n[k])
            + (c11 + c33 - 2 * c13 - 4 * c44) * n[i] * n[j] * n[k] * n[l];
    };

    /// <summary>
    /// A vertical force in 2D, in an isotropic half-space beside another one, or beside a vacuum if that has no density.
    /// Receivers must not be at the source's depth.
    /// </summary>
    public static Shot TwoMedia(Simulation simulation, double depth, Vec3 own, Vec3 other)
    {
        Vec3 source = simulation.Source!.Positions[0].Place;
        IReadOnlyList<Position> receivers = simulation.Receivers.Positions;
        var synthesis = new Synthesis(simulation);
        double step = 2 * Math.PI / (receivers.Max(at => Math.Abs(at.X - source.X)) + 1.2 * Math.Max(own.X, other.X) * synthesis.Span);
        int towards = Math.Sign(depth - source.Z), rows = other.Z > 0 ? 4 : 2;
        var spectra = new Complex[2, receivers.Count, synthesis.Frequencies.Length];
        foreach ((int f, Complex s) in synthesis.Frequencies.Index())
        {
            double highest = 2.6 * s.Imaginary / Math.Min(own.Y, other.Y) + 0.12;
            for (double k = step / 2; k < highest; k += step)
            {
                // The waves that leave the source make its traction jump, and the rest satisfy the interface.
                Matrix<Complex> leaving = Waves(own, towards, s, k), returning = Waves(own, -towards, s, k), beyond = Waves(other, towards, s, k);
                Column direct = leaving.Append(-returning).Solve(CreateVector.Dense<Complex>([0, 0, 0, -towards]));
                Column arriving = leaving * Travel(own, direct.SubVector(0, 2), Math.Abs(depth - source.Z));
                Column scattered = (rows == 4 ? (-returning).Append(beyond) : -returning.SubMatrix(2, 2, 0, 2)).Solve(arriving.SubVector(4 - rows, rows));
                foreach ((int r, Position at) in receivers.Index())
                {
                    bool ahead = (at.Z - source.Z) * towards > 0;
                    Column u = (at.Z - depth) * towards > 0
                        ? beyond * Travel(other, scattered.SubVector(2, 2), Math.Abs(at.Z - depth))
                        : returning * Travel(own, scattered.SubVector(0, 2), Math.Abs(at.Z - depth)) + (ahead ? leaving : returning) * Travel(own, direct.SubVector(ahead ? 0 : 2, 2), Math.Abs(at.Z - source.Z));
                    Complex factor = s * step / Math.PI * Taper.Down(k / highest, 0.5, 1);
                    spectra[0, r, f] += factor * u[0] * new Complex(0, Math.Sin(k * (at.X - source.X)));
                    spectra[1, r, f] += factor * u[1] * Math.Cos(k * (at.X - source.X));
                }

                Column Travel(Vec3 medium, Column sizes, double distance) =>
                    sizes.MapIndexed((wave, size) => size * Complex.Exp(-Decay(medium[wave], s, k) * distance), Zeros.Include);
            }
        }

        Gather[] gathers = [new(receivers.Count, simulation.SampleCount), new(receivers.Count, simulation.SampleCount)];
        for (int m = 0; m < 2 * receivers.Count; m++)
            synthesis.AddTrace(f => spectra[m % 2, m / 2, f], gathers[m % 2].Trace(m / 2));
        return new Shot(simulation, 0, gathers, []);
    }

    private static Complex Decay(double speed, Complex s, double k) => Complex.Sqrt(k * k + s * s / (speed * speed));

    // Columns P and S, going down (1) or up; rows ux, uz and the two tractions. A medium is (vp, vs, density).
    private static Matrix<Complex> Waves(Vec3 medium, int direction, Complex s, double k) => Matrix<Complex>.Build.DenseOfColumnArrays(Enumerable.Range(0, 2).Select(wave =>
    {
        Complex dx = new(0, k), dz = -direction * Decay(medium[wave], s, k), ux = wave == 0 ? dx : -dz, uz = wave == 0 ? dz : dx;
        double mu = medium.Z * medium.Y * medium.Y, lambda = medium.Z * medium.X * medium.X - 2 * mu;
        return new[] { ux, uz, mu * (dz * ux + dx * uz), lambda * dx * ux + (lambda + 2 * mu) * dz * uz };
    }));
}
