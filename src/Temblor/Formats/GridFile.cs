namespace Temblor.Formats;

/// <summary>What a job says of a model file. Whatever the file holds itself may be left out.</summary>
/// <param name="Shape">Samples along x, (y,) z.</param>
/// <param name="Axes">The file's axes from slowest to fastest, such as <c>zx</c>.</param>
/// <param name="BigEndian">A raw file's byte order.</param>
/// <param name="Scale">Turns the file's unit into SI.</param>
internal sealed record GridHints(int[]? Shape = null, string? Axes = null, bool? BigEndian = null, double Scale = 1);

/// <summary>Reads a gridded property from raw 32-bit floats or <c>.npy</c>, into the order x, y, z with z fastest.</summary>
internal static class GridFile
{
    public static (float[] Values, int[] Shape) Read(string path, GridHints hints)
    {
        using FileStream file = FileProblemException.OpenRead(path);
        if (!NpyHeader.Starts(file) && !path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
            return ReadRaw(file, path, hints);

        NpyHeader header = NpyHeader.Read(file, path);
        if (hints.BigEndian is not null)
            throw new FileProblemException(path, "A .npy file states its own byte order. Remove endian.");
        if (header.Shape.Length is < 1 or > 3 || header.Count == 0 || header.Count > Array.MaxLength)
            throw new FileProblemException(path, $"A model has one to three axes and up to {Array.MaxLength} samples, but this array's shape is ({string.Join(", ", header.Shape)}).");
        int[] order = Order(path, hints.Axes, header.Shape.Length), shape = [.. Enumerable.Range(0, order.Length).Select(axis => (int)header.Shape[Array.IndexOf(order, axis)])];
        if (hints.Shape is not null && !hints.Shape.SequenceEqual(shape))
        {
            throw new FileProblemException(
                path, $"The array's shape is [{string.Join(", ", shape)}], not [{string.Join(", ", hints.Shape)}]. Remove shape; if depth is the array's first axis, add axes = \"{(shape.Length == 3 ? "zyx" : "zx")}\".");
        }

        return (Load(file, header.Type, shape, header.FortranOrder ? [.. order.Reverse()] : order, hints.Scale), shape);
    }

    private static (float[], int[]) ReadRaw(FileStream file, string path, GridHints hints)
    {
        if (hints.Shape is not { } shape)
            throw new FileProblemException(path, $"A raw file does not state its shape. Add shape = [nx, nz]; it holds {file.Length / 4} 32-bit floats.");
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (4 * count != file.Length || count > Array.MaxLength)
        {
            throw new FileProblemException(path, $"A shape of [{string.Join(", ", shape)}] needs {4 * count} bytes of 32-bit floats, but the file has {file.Length}. "
                + (8 * count == file.Length ? "It may hold 64-bit floats: save them as .npy." : "Correct the shape, or remove any header from the file."));
        }

        var type = new NumberType('f', 4, hints.BigEndian ?? false);
        if (Plausible(file, type) < 0.9 && Plausible(file, type with { BigEndian = !type.BigEndian }) > 0.99)
            throw new FileProblemException(path, $"The values make sense only with their bytes swapped. Set endian = \"{(type.BigEndian ? "little" : "big")}\".");
        return (Load(file, type, shape, Order(path, hints.Axes, shape.Length), hints.Scale), shape);
    }

    // The share of some values, from all over the file, whose size an earth property could have in any unit.
    private static double Plausible(FileStream file, NumberType type)
    {
        const int Looks = 64;
        Span<double> value = stackalloc double[1];
        int good = 0;
        for (int i = 0; i < Looks; i++)
        {
            file.Position = file.Length / 4 * i / Looks * 4;
            type.Read(file, value);
            good += value[0] == 0 || Math.Abs(value[0]) is > 1e-6 and < 1e13 ? 1 : 0;
        }

        file.Position = 0;
        return (double)good / Looks;
    }

    // For each of the file's axes, slowest first, its place in [x, (y,) z].
    private static int[] Order(string path, string? axes, int dimensions)
    {
        string natural = string.Concat(Axis.Of(dimensions).Select(Axis.Name));
        int[] order = [.. (axes ?? natural).ToLowerInvariant().Select(letter => natural.IndexOf(letter, StringComparison.Ordinal))];
        return order.Order().SequenceEqual(Enumerable.Range(0, dimensions))
            ? order
            : throw new FileProblemException(path, $"The samples are {dimensions}D, so axes must be the letters \"{natural}\" in some order, slowest first.");
    }

    private static float[] Load(Stream stream, NumberType type, int[] shape, int[] order, double scale)
    {
        int[] strides = [.. shape.Select((_, axis) => shape.Skip(axis + 1).Aggregate(1, (product, length) => product * length))];
        var values = new float[strides[0] * shape[0]];
        var row = new double[shape[order[^1]]];
        for (int index = 0; index < values.Length / row.Length; index++)
        {
            int start = 0, stride = strides[order[^1]];
            for (int k = order.Length - 2, rest = index; k >= 0; rest /= shape[order[k--]])
                start += rest % shape[order[k]] * strides[order[k]];
            type.Read(stream, row);
            for (int i = 0; i < row.Length; i++)
                values[start + i * stride] = (float)(scale * row[i]);
        }

        return values;
    }
}
