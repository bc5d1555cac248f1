namespace Temblor.Engine.Kernels;

/// <summary>One value of a kernel's body. Operands are earlier instructions, or -1.</summary>
/// <param name="Op">What to compute.</param>
/// <param name="A">First operand.</param>
/// <param name="B">Second operand.</param>
/// <param name="C">Third operand.</param>
/// <param name="Slot">The field of a load, or the number of a constant.</param>
/// <param name="Offset">A load's distance from the cell in values, or a splice's in lanes.</param>
internal readonly record struct Instruction(Op Op, int A = -1, int B = -1, int C = -1, int Slot = -1, long Offset = 0);

/// <summary>
/// A kernel as straight-line code for a few neighbouring rows at once, with each distinct value computed once.
/// Rows that are taken together share most of their loads.
/// </summary>
internal sealed class KernelCode
{
    private readonly Func<Field, FieldLayout> _layout;
    private readonly bool _splices;
    private readonly Dictionary<Instruction, int> _numbers = [];
    private readonly Dictionary<Expr, int> _lowered = [];

    public KernelCode(Kernel kernel, Func<Field, FieldLayout> layout, VectorShape shape, int rows, bool splices)
    {
        (_layout, Shape, Rows, _splices) = (layout, shape, rows, splices && shape.Splices);
        for (int row = 0; row < rows; row++)
        {
            _lowered.Clear();
            foreach ((Field target, Expr value) in kernel.Stores)
                Stores.Add(new Instruction(Op.Load, A: Lower(value, row), Slot: SlotOf(target), Offset: row * layout(target).StrideX));
        }
    }

    public VectorShape Shape { get; }

    public int Rows { get; }

    public List<Instruction> Body { get; } = [];

    /// <summary>Each stores its operand where the same load would read.</summary>
    public List<Instruction> Stores { get; } = [];

    public List<Field> Fields { get; } = [];

    public List<double> Constants { get; } = [];

    public FieldLayout LayoutOf(int slot) => _layout(Fields[slot]);

    /// <summary>Whether the same machine code serves both, given each one's own fields and constants.</summary>
    public bool Matches(KernelCode other)
    {
        if (Rows != other.Rows || Body.Count != other.Body.Count || Stores.Count != other.Stores.Count)
            return false;
        for (int i = 0; i < Body.Count; i++)
        {
            if (Body[i] != other.Body[i])
                return false;
        }

        for (int i = 0; i < Stores.Count; i++)
        {
            if (Stores[i] != other.Stores[i])
                return false;
        }

        for (int slot = 0; slot < Fields.Count; slot++)
        {
            FieldLayout mine = LayoutOf(slot), theirs = other.LayoutOf(slot);
            if (mine.StrideX != theirs.StrideX || mine.StrideY != theirs.StrideY || mine.StrideZ != theirs.StrideZ)
                return false;
        }

        return true;
    }

    private int Lower(Expr? node, int row)
    {
        if (node is null)
            return -1;
        if (!_lowered.TryGetValue(node, out int number))
        {
            _lowered[node] = number = node.Op switch
            {
                Op.Constant => Constant(node.Value),
                Op.Load => Load(node.Field!, node.Offset with { X = node.Offset.X + row }),
                _ => Number(new(node.Op, Lower(node.A, row), Lower(node.B, row), Lower(node.C, row))),
            };
        }

        return number;
    }

    private int Constant(double value)
    {
        if (!Constants.Contains(value))
            Constants.Add(value);
        return Number(new(Op.Constant, Slot: Constants.IndexOf(value)));
    }

    private int Load(Field field, Index3 offset)
    {
        FieldLayout layout = _layout(field);
        int lanes = Shape.Lanes, shift = (offset.Z % lanes + lanes) % lanes;
        if (shift == 0 || !_splices || layout.StrideZ == 0)
            return Number(new(Op.Load, Slot: SlotOf(field), Offset: layout.Offset(offset.X, offset.Y, offset.Z)));
        int before = Load(field, offset with { Z = offset.Z - shift });
        int after = Load(field, offset with { Z = offset.Z - shift + lanes });
        return Number(new(Op.Splice, after, before, Offset: shift));
    }

    private int SlotOf(Field field)
    {
        if (!Fields.Contains(field))
            Fields.Add(field);
        return Fields.IndexOf(field);
    }

    private int Number(Instruction instruction)
    {
        if (_numbers.TryAdd(instruction, Body.Count))
            Body.Add(instruction);
        return _numbers[instruction];
    }
}
