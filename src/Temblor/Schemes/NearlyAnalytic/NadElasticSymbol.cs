using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Temblor.Schemes.NearlyAnalytic;

/// <summary>The plane waves of a nearly-analytic elastic operator in one uniform solid.</summary>
internal sealed class NadElasticSymbol
{
    private readonly (int Row, int Component, NadStencil Stencil)[] _entries;
    private readonly int[] _parts;
    private readonly int _size;

    /// <param name="terms">The operator.</param>
    /// <param name="components">The components that it acts on.</param>
    /// <param name="dimensions">1, 2 or 3.</param>
    /// <param name="stiffness">The solid's stiffness over its density.</param>
    public NadElasticSymbol(List<ElasticTerm> terms, int[] components, int dimensions, double[] stiffness)
    {
        _parts = NadStencil.Parts(dimensions);
        _size = components.Length * _parts.Length;
        _entries = [.. terms.GroupBy(term => (Row: Array.IndexOf(components, term.I) * _parts.Length + Array.IndexOf(_parts, term.Part), Component: Array.IndexOf(components, term.K)))
            .Select(group => (group.Key.Row, group.Key.Component, NadStencil.Sum(group.Select(term => stiffness[term.Constant] * term.Stencil))))];
    }

    /// <summary>Minus the operator, per vertical spacing squared. Taking the factor i out of the gradient's parts makes it real.</summary>
    public Matrix<double> Matrix(Vec3 phase)
    {
        Matrix<double> matrix = CreateMatrix.Dense<double>(_size, _size);
        foreach ((int row, int component, NadStencil stencil) in _entries)
        {
            for (int part = 0; part < _parts.Length; part++)
            {
                Complex turn = (part == 0 ? 1 : Complex.ImaginaryOne) / (row % _parts.Length == 0 ? 1 : Complex.ImaginaryOne);
                matrix.At(row, component * _parts.Length + part, -(stencil.Symbol(_parts[part], phase) * turn).Real);
            }
        }

        return matrix;
    }

    public Complex[] Eigenvalues(Vec3 phase) => [.. Matrix(phase).Evd(Symmetricity.Asymmetric).EigenValues];

    /// <summary>The eigenvalues of wave vectors all over the grid's band.</summary>
    public IEnumerable<Complex> Spectrum(int dimensions)
    {
        int half = dimensions == 3 ? 4 : 12;
        var waves = new Box(Index3.From(axis => Axis.Of(dimensions).Contains(axis) && axis != Axis.Z ? -half : 0), Index3.From(axis => Axis.Of(dimensions).Contains(axis) ? half + 1 : 1));
        return Enumerable.Range(0, (int)waves.Count).SelectMany(n => Eigenvalues(2 * Math.PI / half * waves.NodeAt(n).Half));
    }
}
