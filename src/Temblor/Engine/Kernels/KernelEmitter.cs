using System.Reflection.Emit;

namespace Temblor.Engine.Kernels;

/// <summary>Sweeps a box. <paramref name="corners"/> holds the address of its first cell in each field.</summary>
internal unsafe delegate void KernelLoop(byte** corners, byte* constants, nint countX, nint countY, nint rowBytes);

/// <summary>
/// Writes the three loops around a kernel's body as IL, which the JIT turns into SIMD code. Generic structs
/// could specialise small kernels too, but the JIT stops inlining long before the size of a nearly-analytic one.
/// Here every width comes from one body, stencils are unrolled, and strides are immediate operands.
/// </summary>
internal sealed unsafe class KernelEmitter
{
    private readonly KernelCode _code;
    private readonly VectorMethods _methods;
    private readonly ILGenerator _il;
    private readonly int[] _uses, _sizes;

    // Whether the kernel is so long that a value held for later would be spilled, which costs more than loading it again.
    private readonly bool _reloads;
    private readonly LocalBuilder?[] _held;
    private readonly LocalBuilder[] _rows;
    private readonly LocalBuilder _z;

    private KernelEmitter(KernelCode code, VectorMethods methods, ILGenerator il)
    {
        (_code, _methods, _il) = (code, methods, il);
        (_uses, _sizes, _reloads) = (new int[code.Body.Count], new int[code.Body.Count], code.Body.Count > 250);
        _held = new LocalBuilder?[code.Body.Count];
        _rows = [.. code.Fields.Select(_ => il.DeclareLocal(typeof(nint)))];
        _z = il.DeclareLocal(typeof(nint));
        code.Body.ForEach(CountUses);
        code.Stores.ForEach(CountUses);
    }

    public static KernelLoop Compile(KernelCode code, VectorMethods methods)
    {
        Type[] parameters = [typeof(object), typeof(byte**), typeof(byte*), typeof(nint), typeof(nint), typeof(nint)];
        var method = new DynamicMethod("Kernel", null, parameters, typeof(KernelEmitter).Module) { InitLocals = false };
        new KernelEmitter(code, methods, method.GetILGenerator()).EmitLoops();
        return method.CreateDelegate<KernelLoop>(methods);
    }

    private void CountUses(Instruction instruction)
    {
        foreach (int operand in (ReadOnlySpan<int>)[instruction.A, instruction.B, instruction.C])
        {
            if (operand >= 0)
                _uses[operand]++;
        }
    }

    private void EmitLoops()
    {
        const short Corners = 1, CountX = 3, CountY = 4, RowBytes = 5;
        int bytes = _code.Shape.ValueBytes;
        for (int slot = 0; slot < _rows.Length; slot++)
        {
            _il.Emit(OpCodes.Ldarg, Corners);
            AddOffset(slot * sizeof(nint));
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, _rows[slot]);
        }

        HoldBusiestConstants();
        LocalBuilder x = _il.DeclareLocal(typeof(nint)), y = _il.DeclareLocal(typeof(nint));
        Loop(x, _code.Rows, CountX, () =>
        {
            Loop(y, 1, CountY, () =>
            {
                Loop(_z, _code.Shape.Bits / 8, RowBytes, EmitBody);
                MoveRows(layout => AddOffset(layout.StrideY * bytes));
            });
            MoveRows(layout =>
            {
                AddOffset(_code.Rows * layout.StrideX * bytes);
                _il.Emit(OpCodes.Ldarg, CountY);
                PushInteger(layout.StrideY * bytes);
                _il.Emit(OpCodes.Mul);
                _il.Emit(OpCodes.Sub);
            });
        });
        _il.Emit(OpCodes.Ret);
    }

    // The rest are broadcast from the table where they are used, which is cheaper than a spill.
    private void HoldBusiestConstants()
    {
        List<int> constants = [];
        for (int i = 0; i < _code.Body.Count; i++)
        {
            if (_code.Body[i].Op == Op.Constant)
                constants.Add(i);
        }

        constants.Sort((a, b) => _uses[a] != _uses[b] ? _uses[b] - _uses[a] : a - b);
        for (int i = 0; i < Math.Min(constants.Count, VectorShape.Registers * 3 / 8); i++)
            Hold(constants[i]);
    }

    private void EmitBody()
    {
        foreach (Instruction store in _code.Stores)
        {
            // A later assignment must still see the value that this one replaces.
            int old = _code.Body.IndexOf(store with { A = -1 });
            if (old >= 0 && _uses[old] > 0 && _held[old] is null)
                Hold(old);
            Prepare(store.A);
            PushAddress(store);
            Push(store.A);
            _il.Emit(OpCodes.Stobj, _methods.Vector);
        }
    }

    // Computes a value into a local of its own, so that the JIT sees short statements in a good order.
    private void Prepare(int value)
    {
        if (value < 0 || _held[value] is not null)
            return;
        Instruction instruction = _code.Body[value];
        if (instruction.Op == Op.Constant || (instruction.Op == Op.Load && (_uses[value] == 1 || _reloads)))
            return;
        Prepare(instruction.C);
        Prepare(instruction.A);
        Prepare(instruction.B);

        // The JIT gives registers to only so many locals, so a long kernel keeps them for values that it uses twice.
        _sizes[value] = 1 + SizeOf(instruction.A) + SizeOf(instruction.B) + SizeOf(instruction.C);
        if (!_reloads || _uses[value] > 1 || _sizes[value] > 12)
            Hold(value);

        int SizeOf(int operand) => operand < 0 || _held[operand] is not null ? 0 : _sizes[operand];
    }

    private void Hold(int value)
    {
        Push(value);
        _il.Emit(OpCodes.Stloc, _held[value] = _il.DeclareLocal(_methods.Vector));
    }

    private void Push(int value)
    {
        if (_held[value] is { } local)
        {
            _il.Emit(OpCodes.Ldloc, local);
            return;
        }

        Instruction instruction = _code.Body[value];
        switch (instruction.Op)
        {
            case Op.Constant:
                _il.Emit(OpCodes.Ldarg_2);
                AddOffset(instruction.Slot * _code.Shape.ValueBytes);
                Broadcast();
                break;
            case Op.Load:
                PushAddress(instruction);
                if (_code.LayoutOf(instruction.Slot).StrideZ == 0)
                    Broadcast();
                else
                    _il.Emit(OpCodes.Ldobj, _methods.Vector);
                break;
            case Op.Splice:
                Push(instruction.A);
                _il.Emit(OpCodes.Call, _methods.ToIntegers!);
                Push(instruction.B);
                _il.Emit(OpCodes.Call, _methods.ToIntegers!);
                _il.Emit(OpCodes.Ldc_I4, (int)instruction.Offset);
                _il.Emit(OpCodes.Call, _methods[Op.Splice]);
                _il.Emit(OpCodes.Call, _methods.FromIntegers!);
                break;
            default:
                foreach (int operand in (ReadOnlySpan<int>)[instruction.A, instruction.B, instruction.C])
                {
                    if (operand >= 0)
                        Push(operand);
                }

                _il.Emit(OpCodes.Call, _methods[instruction.Op]);
                break;
        }
    }

    private void Broadcast()
    {
        _il.Emit(_code.Shape.IsDouble ? OpCodes.Ldind_R8 : OpCodes.Ldind_R4);
        _il.Emit(OpCodes.Call, _methods.Broadcast);
    }

    private void PushAddress(Instruction access)
    {
        _il.Emit(OpCodes.Ldloc, _rows[access.Slot]);
        if (_code.LayoutOf(access.Slot).StrideZ != 0)
        {
            _il.Emit(OpCodes.Ldloc, _z);
            _il.Emit(OpCodes.Add);
        }

        AddOffset(access.Offset * _code.Shape.ValueBytes);
    }

    private void Loop(LocalBuilder counter, int step, short limit, Action body)
    {
        Label top = _il.DefineLabel();
        PushInteger(0);
        _il.Emit(OpCodes.Stloc, counter);
        _il.MarkLabel(top);
        body();
        _il.Emit(OpCodes.Ldloc, counter);
        AddOffset(step);
        _il.Emit(OpCodes.Stloc, counter);
        _il.Emit(OpCodes.Ldloc, counter);
        _il.Emit(OpCodes.Ldarg, limit);
        _il.Emit(OpCodes.Blt, top);
    }

    private void MoveRows(Action<FieldLayout> move)
    {
        for (int slot = 0; slot < _rows.Length; slot++)
        {
            _il.Emit(OpCodes.Ldloc, _rows[slot]);
            move(_code.LayoutOf(slot));
            _il.Emit(OpCodes.Stloc, _rows[slot]);
        }
    }

    private void AddOffset(long bytes)
    {
        PushInteger(bytes);
        _il.Emit(OpCodes.Add);
    }

    private void PushInteger(long value)
    {
        _il.Emit(OpCodes.Ldc_I8, value);
        _il.Emit(OpCodes.Conv_I);
    }
}
