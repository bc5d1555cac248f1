using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Imaging;

/// <summary>Memory for the forward wavefield: frames and saved states in numbered slots, and the sums that frames go into.</summary>
internal sealed unsafe class FrameStore(StepProgram program, int slots, WorkerTeam team) : IDisposable
{
    private readonly NativeBuffer _slots = new(slots * FrameBytes(program)), _sums = new(2 * FrameBytes(program));
    private readonly Box _swept = program.Grid.Swept;
    private long _stacked;

    public static long FrameBytes(StepProgram program) => program.Grid.Swept.Count * program.ValueBytes;

    public static int StateSlots(StepProgram program) => (int)((FieldStore.BytesFor(program, false) - 1) / FrameBytes(program) + 1);

    public void Clear() => _sums.Clear(team);

    /// <summary>Copies a whole state to or from the slots from one on.</summary>
    public void Move(FieldStore store, int slot, bool saving) => team.Run(worker =>
    {
        long from = store.Buffer.Bytes * worker / team.Size, bytes = store.Buffer.Bytes * (worker + 1) / team.Size - from;
        byte* live = store.Buffer.Start + from, kept = Slot(slot) + from;
        Buffer.MemoryCopy(saving ? live : kept, saving ? kept : live, bytes, bytes);
    });

    /// <summary>Keeps a box of a field, on a stack that starts at a slot. Boxes are packed, so quiet cells touch no memory.</summary>
    public void Push(FieldStore store, Field field, Box box, int slot)
    {
        EachShare(box, slot, (share, to) =>
        {
            (FieldLayout layout, int size) = (store.Layout(field), program.ValueBytes);
            byte* zero = store.Zero(field);
            for (int x = share.Low.X; x < share.High.X; x++)
            {
                for (int y = box.Low.Y; y < box.High.Y; y++, to += box.Size.Z * size)
                    Unsafe.CopyBlock((byte*)to, zero + layout.Offset(x, y, box.Low.Z) * size, (uint)(box.Size.Z * size));
            }
        });
        _stacked += box.IsEmpty ? 0 : box.Count;
    }

    /// <summary>Takes the last box off. It is added to the first sum times a field, and if asked to the second times itself.</summary>
    public void Pop(FieldStore store, Field field, Box box, int slot, bool squares)
    {
        _stacked -= box.IsEmpty ? 0 : box.Count;
        EachShare(box, slot, (share, kept) =>
        {
            if (program.IsDouble)
                Correlate((double*)kept, (double*)store.Zero(field), store.Layout(field), share, squares);
            else
                Correlate((float*)kept, (float*)store.Zero(field), store.Layout(field), share, squares);
        });
    }

    /// <summary>Writes a multiple of one of the sums, on the grid's nodes.</summary>
    public void Read(int sum, double factor, Span<double> nodes)
    {
        int depth = program.Grid.Shape.Z;
        for (int row = 0; row < nodes.Length / depth; row++)
        {
            long start = sum * _swept.Count + (long)row * _swept.Size.Z;
            for (int z = 0; z < depth; z++)
                nodes[row * depth + z] = factor * (program.IsDouble ? ((double*)_sums.Start)[start + z] : ((float*)_sums.Start)[start + z]);
        }
    }

    public void Dispose()
    {
        _slots.Dispose();
        _sums.Dispose();
    }

    private byte* Slot(int slot) => _slots.Start + slot * FrameBytes(program);

    // Gives each worker some planes of the box, and their place on top of the stack.
    private void EachShare(Box box, int slot, Action<Box, nint> work)
    {
        if (box.IsEmpty)
            return;
        team.Run(worker =>
        {
            (int from, int to) = (box.Size.X * worker / team.Size, box.Size.X * (worker + 1) / team.Size);
            work(box.With(Axis.X, box.Low.X + from, box.Low.X + to), (nint)(Slot(slot) + (_stacked + (long)from * box.Size.Y * box.Size.Z) * program.ValueBytes));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate<T>(T* frame, T* zero, FieldLayout layout, Box box, bool squares)
        where T : unmanaged, INumber<T>
    {
        int length = box.Size.Z;
        long second = _swept.Count;
        for (int x = box.Low.X; x < box.High.X; x++)
        {
            for (int y = box.Low.Y; y < box.High.Y; y++, frame += length)
            {
                T* row = zero + layout.Offset(x, y, box.Low.Z), sum = (T*)_sums.Start + ((long)x * _swept.Size.Y + y) * _swept.Size.Z + box.Low.Z;
                for (int z = 0; z < length; z += Vector<T>.Count)
                {
                    Vector<T> kept = Vector.Load(frame + z);
                    (Vector.Load(sum + z) + kept * Vector.Load(row + z)).Store(sum + z);
                    if (squares)
                        (Vector.Load(sum + second + z) + kept * kept).Store(sum + second + z);
                }
            }
        }
    }
}
