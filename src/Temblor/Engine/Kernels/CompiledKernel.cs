using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Temblor.Engine.Kernels;

/// <summary>Machine code together with the fields and constants that one kernel runs it on.</summary>
internal sealed unsafe class CompiledKernel
{
    private readonly Field[] _fields;
    private readonly FieldLayout[] _layouts;
    private readonly byte[] _constants;
    private readonly Lazy<KernelLoop> _single;
    private readonly Lazy<KernelLoop>? _bundle;
    private readonly int _rows, _valueBytes;

    public CompiledKernel(KernelCode code, Lazy<KernelLoop> single, int rows, Lazy<KernelLoop>? bundle)
    {
        (_single, _rows, _bundle, _valueBytes) = (single, rows, bundle, code.Shape.ValueBytes);
        _fields = [.. code.Fields];
        _layouts = new FieldLayout[_fields.Length];
        for (int slot = 0; slot < _fields.Length; slot++)
            _layouts[slot] = code.LayoutOf(slot);
        _constants = new byte[code.Constants.Count * _valueBytes];
        for (int i = 0; i < code.Constants.Count; i++)
        {
            if (code.Shape.IsDouble)
                MemoryMarshal.Cast<byte, double>(_constants.AsSpan())[i] = code.Constants[i];
            else
                MemoryMarshal.Cast<byte, float>(_constants.AsSpan())[i] = (float)code.Constants[i];
        }
    }

    /// <summary>Applies the kernel to a box that is not empty and whose rows are whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Run(FieldStore store, in Box box)
    {
        byte** corners = stackalloc byte*[_fields.Length];
        Index3 size = box.Size;
        int bundled = _bundle is null ? 0 : size.X - size.X % _rows;
        fixed (byte* constants = _constants)
        {
            if (bundled > 0)
            {
                Locate(store, box.Low, corners);
                _bundle!.Value(corners, constants, bundled, size.Y, (nint)size.Z * _valueBytes);
            }

            if (bundled < size.X)
            {
                Locate(store, box.Low with { X = box.Low.X + bundled }, corners);
                _single.Value(corners, constants, size.X - bundled, size.Y, (nint)size.Z * _valueBytes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Locate(FieldStore store, Index3 node, byte** corners)
    {
        for (int slot = 0; slot < _fields.Length; slot++)
            corners[slot] = store.Zero(_fields[slot]) + _layouts[slot].Offset(node.X, node.Y, node.Z) * _valueBytes;
    }
}
