namespace Temblor.Formats;

/// <summary>Numbers with no header, whose shape and type only the user knows.</summary>
internal static class RawFile
{
    public const string Name = "raw binary";

    public static bool Fits(long length, FileHints hints) => hints.Shape is not null && Count(hints) * (hints.Type?.Bytes ?? 4) == length;

    public static SampleFile Open(FileStream file, string path, FileHints hints)
    {
        NumberType type = (hints.Type ?? new('f', path.EndsWith(".f64", StringComparison.OrdinalIgnoreCase) ? 8 : 4, false)) with { BigEndian = hints.BigEndian ?? false };
        long held = file.Length / type.Bytes;
        if (hints.Shape is null && (held > Limits.TraceSamples || file.Length % type.Bytes != 0))
            throw new FileProblemException(path, $"This is in no format that states its shape. If it is raw binary, give its shape; it has {file.Length} bytes.");
        double count = hints.Shape is null ? held : Count(hints);

        // Fortran puts a record's length before and after it.
        long start = type.Bytes * count + 8 == file.Length && Look(file, 0, new('u', 4, type.BigEndian)) == file.Length - 8 ? 4 : 0;
        if (type.Bytes * count + 2 * start != file.Length)
        {
            throw new FileProblemException(path, $"A shape of [{string.Join(", ", hints.Shape!)}] needs {type.Bytes * count} bytes of {type.Name} values, but the file has {file.Length}. "
                + (8 * count == file.Length ? "It may hold 64-bit floats: set type = \"float64\"."
                : 2 * count == file.Length ? "It may hold 16-bit integers: set type = \"int16\"."
                : $"That is {held} values: correct the shape, or remove any header from the file."));
        }

        NumberType swapped = type with { BigEndian = !type.BigEndian };
        if (type.Kind == 'f' && Plausible(type) < 0.9 && Plausible(swapped) > 0.99)
            throw new FileProblemException(path, $"The values make sense only with their bytes swapped. Set endian = \"{(type.BigEndian ? "little" : "big")}\".");
        return new Opened(file, path, start, type, hints.FileShape(path) ?? [new(held)]);

        double Plausible(NumberType each) => Plausibility(file, start, (long)count, each);
    }

    /// <summary>The share of some values, from all over a run of them, whose size an earth property could have in any unit.</summary>
    public static double Plausibility(FileStream file, long start, long count, NumberType type)
    {
        const int Looks = 64;
        return Enumerable.Range(0, Looks).Average(i => Math.Abs(Look(file, start + count * i / Looks * type.Bytes, type)) is 0 or (> 1e-6 and < 1e13) ? 1.0 : 0);
    }

    public static double Look(FileStream file, long position, NumberType type)
    {
        Span<byte> bytes = stackalloc byte[8];
        RandomAccess.Read(file.SafeFileHandle, bytes, position);
        return type.Decode(bytes);
    }

    private static double Count(FileHints hints) => hints.Shape!.Aggregate(1.0, (product, length) => product * length);

    private sealed class Opened : BinaryFile
    {
        public Opened(FileStream file, string path, long start, NumberType type, FileAxis[] axes)
            : base(file, path, Name)
        {
            (Start, Type, Axes) = (start, type, axes);
            if (axes[^1].Count > Limits.TraceSamples)
                throw Problem($"The fastest axis may have at most {Limits.TraceSamples} samples. Correct the shape.");
        }
    }
}
