using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Temblor.Schemes.Staggered;

/// <summary>
/// Vertical derivatives beside a traction-free top that sum by parts. The strain operators and the nodes' weights are
/// fitted to the job's band, and the forces are their exact adjoints. So energy is conserved for any medium, and surface
/// waves keep nearly the interior's accuracy, where mirror images would give second order.
/// </summary>
internal sealed class SurfaceClosure
{
    /// <summary>How much stiffer than the interior's these derivatives may be.</summary>
    public const double Stiffening = 1.04;

    private readonly double[] _interior;
    private readonly double[] _solution;

    /// <param name="interior">The interior's stencil.</param>
    /// <param name="typical">The wavenumber of the shortest wave at the peak frequency, in radians a cell.</param>
    public SurfaceClosure(double[] interior, double typical)
    {
        (_interior, Rows) = (interior, interior.Length + 5);
        double[] images = _solution = Images();
        (Matrix<double> normal, Vector<double> wanted) = NormalEquations(Math.Min(0.8 * typical, 1.2));

        // Images are stable at the interior's step. Lean towards them just as far as that takes.
        for (double ridge = 1e-9; ridge < 10; ridge *= 6)
        {
            _solution = (normal + ridge * DenseMatrix.CreateIdentity(images.Length)).Cholesky().Solve(wanted + ridge * DenseVector.OfArray(images)).ToArray();
            if (_solution[^(2 * Rows)..].Min() > 0.15 && Math.Max(Norm(0), Norm(1)) <= Stiffening * Stencils.StaggeredSymbol(interior, Math.PI))
                return;
        }

        _solution = images;
    }

    /// <summary>The rows from the surface down whose stencils differ from the interior's.</summary>
    public int Rows { get; }

    /// <summary>The share of a cell that a node stands for.</summary>
    public double Weight(int stagger, int row) => row < Rows ? _solution[WeightSlot(stagger, row)] : 1;

    /// <summary>The weight of a velocity in the strain of a stress node.</summary>
    public double Strain(int stressStagger, int stress, int velocity) => Coupling(stressStagger, stress, velocity) / Weight(stressStagger, stress);

    /// <summary>The weight of a stress in the force on a velocity node.</summary>
    public double Force(int stressStagger, int stress, int velocity) => -Coupling(stressStagger, stress, velocity) / Weight(1 - stressStagger, velocity);

    // A traction on the surface itself is zero, so its row plays no part.
    private double Coupling(int stagger, int stress, int velocity) =>
        velocity < 0 || stress < 1 - stagger ? 0 : Slot(stagger, stress, velocity) is >= 0 and var slot ? _solution[slot] : Interior(stagger, stress, velocity);

    private int Slot(int stagger, int stress, int velocity) => stress < Rows && velocity < Rows ? (stagger * Rows + stress) * Rows + velocity : -1;

    private int WeightSlot(int stagger, int row) => (2 * Rows + stagger) * Rows + row;

    private double Interior(int stagger, int stress, int velocity) =>
        velocity - stress + 1 - stagger is var k && (k > 0 ? k : 1 - k) is var ring && ring <= _interior.Length ? (k > 0 ? 1 : -1) * _interior[ring - 1] : 0;

    private double[] Images() => Spans.Tabulate(2 * Rows * (Rows + 1), slot =>
    {
        (int stagger, int stress, int velocity) = (slot / Rows / Rows, slot / Rows % Rows, slot % Rows);
        return stagger > 1 ? (slot == WeightSlot(0, 0) ? 0.5 : 1)
            : Interior(stagger, stress, velocity) + (stagger == 1 && velocity == 0 ? 0 : Interior(stagger, stress, stagger - 1 - velocity));
    });

    // Each derivative should do to a wave what the interior's does: any wave of velocity, and any of traction that is zero at the top.
    private (Matrix<double>, Vector<double>) NormalEquations(double typical)
    {
        int count = _solution.Length;
        (Matrix<double> normal, Vector<double> wanted) = (new DenseMatrix(count), new DenseVector(count));
        for (int n = 0; n < 4 * Rows * 24; n++)
        {
            (int stagger, bool isForce, int row, bool even) = (n % 2, n / 2 % 2 == 1, n / 4 % Rows, n / 4 / Rows % 2 == 1);
            double k = typical * (0.1 + 0.2 * (n / 8 / Rows)), weight = Math.Exp(-0.5 * Math.Pow(k / typical, 2)) / Math.Max(k, 0.3 * typical), known = 0;
            int own = isForce ? 1 - stagger : stagger;
            if (!isForce && stagger == 0 && row == 0)
                continue;
            double phase = k * (row + own / 2.0);
            List<(int Slot, double Factor)> terms = [(WeightSlot(own, row), -Stencils.StaggeredSymbol(_interior, k) * (even ? -Math.Sin(phase) : Math.Cos(phase)))];
            for (int other = isForce && stagger == 0 ? 1 : 0; other < Rows + _interior.Length; other++)
            {
                double there = k * (other + (1 - own) / 2.0), value = (even ? Math.Cos(there) - (isForce ? 1 : 0) : Math.Sin(there)) * (isForce ? -1 : 1);
                (int stress, int velocity) = isForce ? (other, row) : (row, other);
                if (Slot(stagger, stress, velocity) is >= 0 and var slot)
                    terms.Add((slot, value));
                else
                    known -= Interior(stagger, stress, velocity) * value;
            }

            Add(terms, known, weight);
        }

        // Surface waves decay with depth, and their speed is as accurate as the sums that stand for their energy's integral.
        for (int n = 0; n < 24; n++)
        {
            (int stagger, double decay) = (n % 2, typical * (0.1 + 0.4 * (n / 2)));
            double tail = Math.Exp(-decay * (Rows + stagger / 2.0)) / (1 - Math.Exp(-decay));
            Add([.. Enumerable.Range(0, Rows).Select(row => (WeightSlot(stagger, row), Math.Exp(-decay * (row + stagger / 2.0))))], 1 / decay - tail,
                30 * Math.Exp(-0.125 * Math.Pow(decay / typical, 2)));
        }

        return (normal, wanted);

        void Add(List<(int Slot, double Factor)> terms, double known, double weight)
        {
            foreach ((int i, double first) in terms)
            {
                wanted[i] += weight * weight * first * known;
                foreach ((int j, double second) in terms)
                    normal[i, j] += weight * weight * first * second;
            }
        }
    }

    private double Norm(int stagger) => DenseMatrix.Create(Rows + 16, Rows + 16, (stress, velocity) =>
        Coupling(stagger, stress, velocity) / Math.Sqrt(Weight(stagger, stress) * Weight(1 - stagger, velocity))).L2Norm();
}
