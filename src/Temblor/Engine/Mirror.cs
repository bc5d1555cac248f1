using System.Numerics;
using System.Runtime.CompilerServices;

namespace Temblor.Engine;

/// <summary>
/// Keeps a field's halo equal to its images in the walls. Each row is copied out as soon as it is computed, so
/// walls need no sweep of their own and work inside time tiles.
/// </summary>
internal sealed unsafe class Mirror
{
    private readonly Field _field;
    private readonly FieldLayout _layout;
    private readonly Image[] _alongX, _alongY, _alongZ;

    private Mirror(Grid grid, Field field, FieldLayout layout)
    {
        (_field, _layout) = (field, layout);
        _alongX = Images(grid, Axis.X);
        _alongY = Images(grid, Axis.Y);
        _alongZ = Images(grid, Axis.Z);
    }

    /// <summary>The field's mirror, or null if no kernel reads it across a wall.</summary>
    public static Mirror? For(StepProgram program, Field field)
    {
        var mirror = new Mirror(program.Grid, field, program.Layout(field));
        return mirror._alongX.Length + mirror._alongY.Length + mirror._alongZ.Length > 0 ? mirror : null;
    }

    public void Update(FieldStore store, in Box rows)
    {
        Box box = rows.Intersect(_field.Extent);
        if (box.IsEmpty)
            return;
        if (store.IsDouble)
            Update((double*)store.Zero(_field), box);
        else
            Update((float*)store.Zero(_field), box);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<T>(T* zero, in Box box)
        where T : unmanaged, INumber<T>
    {
        Image[] alongZ = _alongZ;
        for (int x = box.Low.X; x < box.High.X; x++)
        {
            for (int y = box.Low.Y; alongZ.Length > 0 && y < box.High.Y; y++)
            {
                T* row = zero + _layout.Offset(x, y, 0);
                foreach (Image image in alongZ)
                    row[image.To] = image.Sign < 0 ? -row[image.From] : row[image.From];
            }

            foreach (Image image in _alongY)
            {
                if (image.When >= box.Low.Y && image.When < box.High.Y)
                    CopyRow(zero, x, image.From, x, image.To, image.Sign);
            }
        }

        foreach (Image image in _alongX)
        {
            if (image.When < box.Low.X || image.When >= box.High.X)
                continue;
            for (int y = box.Low.Y; y < box.High.Y; y++)
                CopyRow(zero, image.From, y, image.To, y, image.Sign);
            foreach (Image corner in _alongY)
            {
                if (corner.When >= box.Low.Y && corner.When < box.High.Y)
                    CopyRow(zero, image.From, corner.From, image.To, corner.To, image.Sign * corner.Sign);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRow<T>(T* zero, int fromX, int fromY, int toX, int toY, int sign)
        where T : unmanaged, INumber<T>
    {
        int start = _field.Extent.Low.Z - _layout.Halo.Z, count = _field.Extent.Size.Z + 2 * _layout.Halo.Z, z = 0;
        T* from = zero + _layout.Offset(fromX, fromY, start), to = zero + _layout.Offset(toX, toY, start);
        T factor = sign < 0 ? -T.One : T.One;
        for (; z <= count - Vector<T>.Count; z += Vector<T>.Count)
            (Vector.Load(from + z) * factor).Store(to + z);
        for (; z < count; z++)
            to[z] = from[z] * factor;
    }

    private Image[] Images(Grid grid, int axis)
    {
        List<Image> images = [];
        int low = _field.Extent.Low[axis], high = _field.Extent.High[axis], halo = _layout.Halo[axis];
        for (int k = 1; k <= halo; k++)
        {
            foreach (int index in (ReadOnlySpan<int>)[low - k, high - 1 + k])
            {
                (int from, int sign) = grid.Fold(axis, index, _field.Stagger[axis], _field.Parity[axis]);
                if ((index < 0 || index >= grid.Shape[axis]) && sign != 0 && from >= low && from < high)
                    images.Add(new Image(from, index, sign, from));
            }
        }

        // The last staggered node lies beyond its wall. Kernels sweep it, so it is replaced when its own turn comes.
        if (halo > 0 && grid.Fold(axis, high - 1, _field.Stagger[axis], _field.Parity[axis]) is var (inside, flip) && inside != high - 1)
            images.Add(new Image(inside, high - 1, flip, high - 1));
        return [.. images];
    }

    /// <summary>A copy that is made once row <paramref name="When"/> has been computed.</summary>
    private readonly record struct Image(int From, int To, int Sign, int When);
}
