using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Temblor.Engine;

/// <summary>
/// The memory behind a program's fields. One store holds the coefficients; each wavefield has a store of its
/// own that borrows them.
/// </summary>
internal sealed unsafe class FieldStore : IDisposable
{
    private readonly StepProgram _program;
    private readonly NativeBuffer _buffer;
    private readonly nint[] _zero;

    /// <summary>Takes memory, not yet cleared: for the coefficients, or, given those, for a wavefield.</summary>
    public FieldStore(StepProgram program, FieldStore? coefficients = null)
    {
        _program = program;
        _zero = coefficients is null ? new nint[program.Fields.Count] : [.. coefficients._zero];
        _buffer = new NativeBuffer(BytesFor(program, coefficients is null));
        long at = 0;
        foreach (Field field in Owned(program, coefficients is null))
        {
            _zero[field.Id] = (nint)(_buffer.Start + at + program.Layout(field).Zero * program.ValueBytes);
            at += Footprint(program, field);
        }
    }

    public bool IsDouble => _program.ValueBytes == sizeof(double);

    public Box Held => _program.Held;

    public static long BytesFor(StepProgram program, bool coefficients) =>
        Owned(program, coefficients).Sum(field => Footprint(program, field));

    /// <summary>The address of the grid's node zero in a field.</summary>
    public byte* Zero(Field field) => (byte*)_zero[field.Id];

    public FieldLayout Layout(Field field) => _program.Layout(field);

    /// <summary>Every field of a wavefield. Scratch fields count too: beside skipped cells they are read without being rewritten.</summary>
    public IEnumerable<StateArray> State() => Owned(_program, coefficients: false).Select(field => new StateArray(field.Name, Layout(field).FirstPlane, Layout(field).EndPlane, x => Plane(field, x)));

    /// <summary>All of its memory.</summary>
    public NativeBuffer Buffer => _buffer;

    public Span<byte> Plane(Field field, int x) =>
        new(Zero(field) + (Layout(field).PlaneZero + x * Layout(field).StrideX) * _program.ValueBytes, checked((int)(Layout(field).StrideX * _program.ValueBytes)));

    public void Clear(WorkerTeam team) => _buffer.Clear(team);

    public double Get(Field field, int x, int y, int z)
    {
        long at = Layout(field).Offset(x, y, z);
        return IsDouble ? ((double*)Zero(field))[at] : ((float*)Zero(field))[at];
    }

    /// <summary>Copies a box of values, z fastest, into a field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Field field, Box box, ReadOnlySpan<double> values)
    {
        FieldLayout layout = Layout(field);
        for (int x = box.Low.X; x < box.High.X; x++)
        {
            for (int y = box.Low.Y; y < box.High.Y; y++)
            {
                ReadOnlySpan<double> row = values.Slice(box.IndexOf(x, y, box.Low.Z), box.Size.Z);
                long at = layout.Offset(x, y, box.Low.Z);
                if (IsDouble)
                {
                    row.CopyTo(new Span<double>((double*)Zero(field) + at, row.Length));
                    continue;
                }

                float* target = (float*)Zero(field) + at;
                for (int z = 0; z < row.Length; z++)
                    target[z] = (float)row[z];
            }
        }
    }

    /// <summary>Adds a multiple of the start of one row to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRow(Field field, int x, int y, double factor, Span<double> sum)
    {
        long at = Layout(field).Offset(x, y, 0);
        if (IsDouble)
        {
            Spans.AddScaled(sum, factor, new ReadOnlySpan<double>((double*)Zero(field) + at, sum.Length));
            return;
        }

        float* row = (float*)Zero(field) + at;
        for (int z = 0; z < sum.Length; z++)
            sum[z] += factor * row[z];
    }

    /// <summary>The sum of squares over a box of whole vectors.</summary>
    public double SumOfSquares(Field field, Box box) => IsDouble ? SumOfSquares<double>(field, box) : SumOfSquares<float>(field, box);

    public void Dispose() => _buffer.Dispose();

    private static IEnumerable<Field> Owned(StepProgram program, bool coefficients) =>
        program.Fields.Where(field => field.Role == FieldRole.Coefficient == coefficients);

    // The extra lines keep the same node of equal-sized fields out of one cache set.
    private static long Footprint(StepProgram program, Field field) =>
        (program.Layout(field).Length * program.ValueBytes + 4095) / 4096 * 4096 + 11 * 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfSquares<T>(Field field, Box box)
        where T : unmanaged, INumber<T>
    {
        FieldLayout layout = Layout(field);
        double sum = 0;
        for (int x = box.Low.X; x < box.High.X; x++)
        {
            for (int y = box.Low.Y; y < box.High.Y; y++)
            {
                T* row = (T*)Zero(field) + layout.Offset(x, y, 0);
                Vector256<T> lanes = default;
                for (int z = box.Low.Z; z < box.High.Z; z += Vector256<T>.Count)
                    lanes += Vector256.Load(row + z) * Vector256.Load(row + z);
                sum += double.CreateTruncating(Vector256.Sum(lanes));
            }
        }

        return sum;
    }
}
