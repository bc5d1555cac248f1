using MathNet.Numerics.LinearAlgebra.Double;

namespace Temblor.Schemes;

/// <summary>Fits a stencil for the least squared phase error over the wavenumbers that a job puts on its grid.</summary>
/// <param name="importance">How much a relative error of phase velocity matters at a wavenumber, in radians a cell.</param>
internal sealed class StencilFit(Func<double, double> importance)
{
    private const int Samples = 48;

    /// <summary>Corrects Taylor weights.</summary>
    /// <param name="taylor">The weights to start from.</param>
    /// <param name="term">What weight <c>i</c> adds to the symbol at a wavenumber.</param>
    /// <param name="power">The symbol should be the wavenumber to this power.</param>
    public double[] Adjust(double[] taylor, Func<int, double, double> term, int power)
    {
        int count = taylor.Length;
        var system = new DenseMatrix(Samples + count, count);
        var wanted = new DenseVector(Samples + count);
        double[] weights = Spans.Tabulate(Samples, row => importance(Phase(row)));
        double largest = Spans.Peak(weights);
        for (int row = 0; row < Samples; row++)
        {
            // A floor keeps the symbol sane outside the band, where it still sets the stability limit.
            double phase = Phase(row), weight = weights[row] / largest + 1e-7, exact = Math.Pow(phase, power), error = 1;
            for (int i = 0; i < count; i++)
            {
                double part = term(i, phase) / exact;
                system.At(row, i, weight * part);
                error -= taylor[i] * part;
            }

            wanted.At(row, weight * error);
        }

        // A narrow band leaves most combinations free; these rows hold them at Taylor's.
        for (int i = 0; i < count; i++)
            system.At(Samples + i, i, 1e-7);
        double[] change = system.QR().Solve(wanted).ToArray();
        return Spans.Tabulate(count, i => taylor[i] + change[i]);
    }

    private static double Phase(int row) => Math.PI * (row + 0.5) / Samples;
}
