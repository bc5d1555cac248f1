using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Temblor.Engine.Kernels;

/// <summary>The runtime's SIMD intrinsic for each operation, at one width and precision.</summary>
internal sealed class VectorMethods
{
    private readonly Dictionary<Op, MethodInfo> _methods = [];

    public VectorMethods(VectorShape shape)
    {
        Type value = shape.IsDouble ? typeof(double) : typeof(float);
        (Type helpers, Type open) = shape.Bits switch
        {
            512 => (typeof(Vector512), typeof(Vector512<>)),
            256 => (typeof(Vector256), typeof(Vector256<>)),
            _ => (typeof(Vector128), typeof(Vector128<>)),
        };
        Vector = open.MakeGenericType(value);
        Broadcast = helpers.GetMethod(nameof(Vector128.Create), 0, [value])!;
        _methods[Op.Add] = Vector.GetMethod("op_Addition")!;
        _methods[Op.Subtract] = Vector.GetMethod("op_Subtraction")!;
        _methods[Op.Negate] = Vector.GetMethod("op_UnaryNegation")!;
        _methods[Op.Multiply] = Vector.GetMethod("op_Multiply", [Vector, Vector])!;
        _methods[Op.MultiplyAdd] = helpers.GetMethod(nameof(Vector128.MultiplyAddEstimate), [Vector, Vector, Vector])!;
        if (!shape.Splices)
            return;

        Type integer = shape.IsDouble ? typeof(long) : typeof(int), integers = open.MakeGenericType(integer);
        MethodInfo cast = helpers.GetMethod(nameof(Vector512.As))!;
        ToIntegers = cast.MakeGenericMethod(value, integer);
        FromIntegers = cast.MakeGenericMethod(integer, value);
        string align = shape.IsDouble ? nameof(Avx512F.AlignRight64) : nameof(Avx512F.AlignRight32);
        _methods[Op.Splice] = typeof(Avx512F).GetMethod(align, [integers, integers, typeof(byte)])!;
    }

    public Type Vector { get; }

    public MethodInfo Broadcast { get; }

    /// <summary>The splice instruction is typed for integers; these casts cost nothing.</summary>
    public MethodInfo? ToIntegers { get; }

    public MethodInfo? FromIntegers { get; }

    public MethodInfo this[Op op] => _methods[op];
}
