namespace Temblor.Formats;

/// <summary>A gridded property in a file of any format, seen in the order x, y, z with z fastest, and in SI units.</summary>
internal sealed class GridFile : IDisposable
{
    // A larger model stays in its file, and is read a few columns at a time.
    private const long LargestHeld = 8 << 20;

    private readonly SampleFile _file;
    private readonly FileHints _hints;
    private readonly int[] _order;

    public GridFile(string path, FileHints hints)
    {
        (_file, _hints) = (SampleFiles.Open(path, hints), hints);
        try
        {
            _file = _file.AsModel();
            FileAxis[] axes = _file.Axes;
            if (axes.Length > 3 || axes.Any(axis => axis.Count > int.MaxValue) || axes.Where((_, i) => i < axes.Length - 1).Aggregate(1.0, (product, axis) => product * axis.Count) > int.MaxValue)
                throw _file.Problem($"A model has one to three axes, but this file's shape is {_file.Shape}.");

            // A line of traces with no line numbers may be a cube that only the job knows the shape of.
            if (_file is SegyModel && hints.FileShape(path) is [var slow, var fast, var deep] && axes.Length == 2 && slow.Count * fast.Count == axes[0].Count && deep.Count == axes[1].Count)
                axes = [slow, fast, deep];
            int[] labelled = [.. axes.Select(axis => Array.IndexOf(Axis.Of(axes.Length), axis.Direction ?? -1))];
            _order = hints.Axes is not null ? hints.Order(path, axes.Length) : !labelled.Contains(-1) && labelled.Distinct().Count() == axes.Length ? labelled : hints.Order(path, axes.Length);
            Axes = [.. Enumerable.Range(0, axes.Length).Select(axis => axes[Array.IndexOf(_order, axis)])];
            Shape = [.. Axes.Select(axis => (int)axis.Count)];
            if (hints.Shape is not null && !hints.Shape.SequenceEqual(Shape))
            {
                throw _file.Problem($"The file's shape is [{string.Join(", ", Shape)}], not [{string.Join(", ", hints.Shape)}]. Remove shape; "
                    + $"if depth is its slowest axis, add axes = \"{(Shape.Length == 3 ? "zyx" : "zx")}\".");
            }

            Warnings.AddRange(_file.Warnings);
            if (_file is NpyFile.ColumnMajor turned)
                (_file, _order) = (turned.Stored, [.. _order.Reverse()]);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public int[] Shape { get; }

    public FileAxis[] Axes { get; }

    public List<string> Warnings { get; } = [];

    public IReadOnlyList<string> Paths => _file.Paths;

    /// <summary>Where the file puts its first sample, in metres.</summary>
    public double[] Origin => [.. Axes.Select(axis => axis.First * (Units.Metres(axis.Unit) ?? 1))];

    private long Count => Shape.Aggregate(1L, (product, length) => product * length);

    private bool IsInOrder => _order.SequenceEqual(_order.Order());

    /// <summary>The samples with depth fastest, and without the scale: the file itself if it has them so.</summary>
    public SampleFile InOrder() => IsInOrder ? _file : new SampleArray(_file.Path, Axes, Values());

    /// <summary>Metres between samples along each axis: the user's if given, and else the file's.</summary>
    public double[] Spacing()
    {
        double?[] own = [.. Axes.Select(axis => axis.Step * (axis.Unit.Length == 0 ? 1 : Units.Metres(axis.Unit)))];
        if (_hints.Spacing is { } given)
        {
            if ((given.Length != 1 && given.Length != Shape.Length) || !given.All(step => step > 0))
                throw _file.Problem($"The spacing is one positive length in metres, or one for each of the file's {Shape.Length} axes.");
            double[] spacing = [.. Shape.Select((_, i) => given[given.Length == 1 ? 0 : i])];
            if (Axes.All(axis => axis.Unit.Length > 0) && own.All(step => step is not null) && own.Where((step, i) => Math.Abs(step!.Value - spacing[i]) > 1e-3 * spacing[i]).Any())
                Warnings.Add($"The file gives a spacing of [{string.Join(", ", own)}] m. The one in the job is used.");
            return spacing;
        }

        if (own.Any(step => !(step > 0)))
            throw _file.Problem("The file does not give a positive spacing in a unit of length for every axis. Add spacing, in metres, as in spacing = 10.");
        if (Axes.FirstOrDefault(axis => axis.Unit.Length == 0 && axis.Step < 0.5) is { } doubtful)
            throw _file.Problem($"The file gives a spacing of {doubtful.Step} with no unit, which may be km. Add spacing, in metres.");
        if (Axes.Any(axis => axis.Unit.Length == 0) && _hints.Scale is Units.Foot or 1000 * Units.Foot or 1000)
            throw _file.Problem($"The file gives a spacing of {Axes[0].Step} with no unit, and its values are not in SI units either. Add spacing, in metres.");
        if (_file is SegyModel { GuessesDepthStep: true })
            Warnings.Add($"SEG-Y has no field for a depth step, so the sample interval was read as thousandths, giving {own[^1]} m. Add spacing to confirm or correct that.");
        return [.. own.Select(step => step!.Value)];
    }

    /// <summary>The property. A large one keeps the file open for as long as it lives.</summary>
    public SampleGrid ToProperty(Interpolation interpolation = default)
    {
        if (Count > LargestHeld && IsInOrder)
            return new SampleGrid(new ColumnCache(ReadTraces, (int)(Count / Shape[^1]), Shape[^1]), Shape, Spacing(), interpolation);
        using (this)
            return new SampleGrid(Values(), Shape, Spacing(), interpolation);
    }

    public float[] Values()
    {
        if (Count > Math.Min(Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8))
            throw _file.Problem($"A model of {Count} samples is too large to reorder in memory. Store it with the axes x, y, z, so that depth runs fastest.");
        int[] strides = [.. Shape.Select((_, axis) => Shape.Skip(axis + 1).Aggregate(1, (product, length) => product * length))];
        int length = Shape[_order[^1]], traces = (int)(Count / length), stride = strides[_order[^1]];
        float[] values = new float[Count], block = new float[Math.Min(traces, _file.Block) * length];
        for (int trace = 0; trace < traces; trace++)
        {
            if (trace % _file.Block == 0)
                ReadTraces(trace, block.AsSpan(0, Math.Min(_file.Block, traces - trace) * length));
            int start = 0, from = trace % _file.Block * length;
            for (int k = _order.Length - 2, rest = trace; k >= 0; rest /= Shape[_order[k--]])
                start += rest % Shape[_order[k]] * strides[_order[k]];
            for (int i = 0; i < length; i++)
                values[start + i * stride] = block[from + i];
        }

        if (Shape.Length == 2 && _file.Format is RawFile.Name or "text" && Scrambled(values))
            Warnings.Add($"The model looks transposed: it is far smoother with the axes the other way round. Check the shape, or set axes = \"{(_order[0] == 0 ? "zx" : "xz")}\".");
        return values;
    }

    public void Dispose() => _file.Dispose();

    private void ReadTraces(int first, Span<float> values)
    {
        _file.Read(first, values);
        for (int i = 0; _hints.Scale != 1 && i < values.Length; i++)
            values[i] = (float)(_hints.Scale * values[i]);
    }

    // Neighbouring traces are alike only if their length is right.
    private bool Scrambled(float[] values)
    {
        (int slow, int fast) = (Shape[_order[0]], Shape[_order[1]]);
        return slow != fast && Math.Min(slow, fast) >= 8 && Change(slow) < 0.4 * Change(fast);

        float Stored(int i) => values[_order[0] == 0 ? i : i % fast * slow + i / fast];
        double Change(int lag) => Enumerable.Range(0, (values.Length - lag) / 7).Average(i => Math.Abs(Stored(7 * i + lag) - Stored(7 * i)));
    }
}
