namespace Temblor.Formats;

/// <summary>NumPy's <c>.npy</c>. An array in Fortran order is presented with the shape that NumPy gives it.</summary>
internal static class NpyFile
{
    private const string Name = "NumPy";

    public static SampleFile Open(FileStream file, string path)
    {
        NpyHeader header = NpyHeader.Read(file, path);
        FileAxis[] axes = [.. header.Shape.DefaultIfEmpty(1).Select(count => new FileAxis(count))];
        return header.FortranOrder && axes.Length > 1
            ? new ColumnMajor(new BinaryFile(file, path, Name, file.Position, header.Type, [.. axes.Reverse()]))
            : new BinaryFile(file, path, Name, file.Position, header.Type, axes);
    }

    internal sealed class ColumnMajor : SampleFile
    {
        public ColumnMajor(BinaryFile stored)
            : base(stored.Path, Name)
        {
            (Stored, Type, Axes) = (stored, stored.Type, [.. stored.Axes.Reverse()]);
            if (Axes[^1].Count > Limits.TraceSamples)
                throw Problem($"The last axis may have at most {Limits.TraceSamples} samples. Save the array with its true shape.");
        }

        /// <summary>The same array with its axes reversed, which reads in sequence.</summary>
        public BinaryFile Stored { get; }

        /// <summary>Every block takes a pass over the file, so they are large.</summary>
        public override int Block => 16 * base.Block;

        public override void Read<T>(long trace, Span<T> values)
        {
            (long Place, int Trace)[] wanted = [.. Enumerable.Range(0, values.Length / SampleCount).Select(i => (PlaceOf(trace + i), i)).Order()];
            var window = new T[Math.Min(1 << 16, TraceCount)];
            for (int sample = 0; sample < SampleCount; sample++)
            {
                long first = -window.Length, plane = sample * TraceCount;
                foreach ((long place, int i) in wanted)
                {
                    if (place >= first + window.Length)
                        Stored.ReadFlat(plane + (first = place), window.AsSpan(0, (int)Math.Min(window.Length, wanted[^1].Place + 1 - place)));
                    values[i * SampleCount + sample] = window[place - first];
                }
            }
        }

        public override void Dispose()
        {
            Stored.Dispose();
            base.Dispose();
        }

        private long PlaceOf(long trace)
        {
            long place = 0;
            for (int axis = Axes.Length - 2; axis >= 0; trace /= Axes[axis--].Count)
                place = place * Axes[axis].Count + trace % Axes[axis].Count;
            return place;
        }
    }
}
