namespace Temblor.Formats;

/// <summary>Reads positions and wavelets from users' files.</summary>
internal static class SurveyFiles
{
    /// <summary>Columns named x, y and z (or depth) in any order, or else just those columns in that order.</summary>
    public static Position[] Positions(string path, int dimensions)
    {
        var table = new NumberTable(path);
        int[] axes = Axis.Of(dimensions), columns = [.. axes.Select(axis => axis == Axis.Z ? table.Find("z", "depth") : table.Find($"{Axis.Name(axis)}"))];
        if (columns.Contains(-1) && (table.Width != dimensions || table.Find("x", "y", "z", "depth", "elevation") >= 0))
        {
            throw new FileProblemException(
                path, $"The model is {dimensions}D, so positions need the columns {string.Join(", ", axes.Select(Axis.Name))}. Name them in a header line, or give just those, in that order.");
        }

        double[][] values = [.. columns.Select((column, i) => table.Column(columns.Contains(-1) ? i : column))];
        return [.. values[0].Select((_, row) => new Position(Vec3.Of([.. values.Select(column => column[row])]), dimensions))];
    }

    /// <summary>One column of samples, or two of time and value, or a 1D <c>.npy</c> array.</summary>
    public static Wavelet Wavelet(string path, double? interval, double? delay)
    {
        (double[] samples, double[]? times) = path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase) ? (Array(path), null) : Columns(path);
        if (times is { Length: > 1 })
        {
            double step = (times[^1] - times[0]) / (times.Length - 1);
            if (!(step > 0) || times.Where((time, i) => Math.Abs(time - times[0] - i * step) > 0.05 * step).Any())
                throw new FileProblemException(path, "The times do not rise in equal steps. Resample the wavelet.");
            if (Math.Abs((interval ?? step) - step) > 1e-3 * step)
                throw new FileProblemException(path, $"The times are {step:G6} s apart, but sample_interval is {interval}. Remove the key, or give the times in seconds.");
            (interval, delay) = (interval ?? step, (delay ?? 0) + times[0]);
        }

        if (samples.Length < 2 || !(Spans.Peak(samples) is > 0 and < double.PositiveInfinity))
            throw new FileProblemException(path, "A wavelet needs two or more finite samples, not all zero.");
        return Acquisition.Wavelet.Sampled(
            samples, interval ?? throw new FileProblemException(path, "The file has no column of times. Add sample_interval, in seconds."), delay ?? 0);
    }

    private static (double[], double[]?) Columns(string path)
    {
        var table = new NumberTable(path);
        int time = Math.Max(0, table.Find("t", "time"));
        return table.Width switch
        {
            1 => (table.Column(0), null),
            2 => (table.Column(1 - time), table.Column(time)),
            _ => throw new FileProblemException(path, $"A wavelet has one column of samples, or two of time and value; this file has {table.Width}."),
        };
    }

    private static double[] Array(string path)
    {
        using FileStream file = FileProblemException.OpenRead(path);
        NpyHeader header = NpyHeader.Read(file, path);
        if (header.Shape.Count(length => length != 1) != 1 || header.Count > 1 << 22)
            throw new FileProblemException(path, $"A wavelet is one row of at most {1 << 22} samples, but this array's shape is ({string.Join(", ", header.Shape)}).");
        var samples = new double[header.Count];
        header.Type.Read(file, samples);
        return samples;
    }
}
