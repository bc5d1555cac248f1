namespace Temblor.Engine.Kernels;

/// <summary>What happens to each cell of a box: assignments that all read their inputs before any is stored.</summary>
internal sealed class Kernel(bool isDouble)
{
    private readonly List<(Field Target, Expr Value)> _stores = [];

    public IReadOnlyList<(Field Target, Expr Value)> Stores => _stores;

    /// <summary>
    /// Assigns a value, with its very smallest magnitudes rounded to zero. The precursor of a wavefront decays
    /// into denormals, which are slow on many processors, and .NET has no switch that flushes them. Adding and
    /// removing a tiny number does, and changes no value that matters, since fields are scaled to about 1.
    /// </summary>
    public void Set(Field target, Expr value)
    {
        double tiny = Math.ScaleB(1, isDouble ? -400 : -56);
        SetExactly(target, value + tiny - tiny);
    }

    /// <summary>Assigns a value that cannot decay on its own, such as one made afresh from other fields.</summary>
    public void SetExactly(Field target, Expr value) => _stores.Add((target, value));

    /// <summary>The number of distinct loads and operations for one cell.</summary>
    public int Size => Nodes().Count(node => node.Op != Op.Constant);

    /// <summary>Each field that is read, with the farthest offsets at which it is.</summary>
    public Dictionary<Field, Index3> Reads()
    {
        Dictionary<Field, Index3> reads = [];
        foreach (Expr node in Nodes())
        {
            if (node.Field is { } field)
                reads[field] = Index3.Max(reads.GetValueOrDefault(field), node.Offset.Abs());
        }

        foreach ((Field target, _) in _stores)
        {
            if (reads.GetValueOrDefault(target) != default)
                throw new InvalidOperationException($"A kernel writes {target} and reads its neighbours.");
        }

        return reads;
    }

    private HashSet<Expr> Nodes()
    {
        HashSet<Expr> seen = [];
        foreach ((_, Expr value) in _stores)
            Visit(value);
        return seen;

        void Visit(Expr? node)
        {
            if (node is null || !seen.Add(node))
                return;
            Visit(node.A);
            Visit(node.B);
            Visit(node.C);
        }
    }
}
