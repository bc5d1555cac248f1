namespace Temblor.Formats;

/// <summary>Reads positions and wavelets from users' files.</summary>
internal static class SurveyFiles
{
    private static readonly string[][] Headings = [["x", "easting"], ["y", "northing"], ["z", "depth"]];

    public static int ColumnOf(NumberTable table, int axis) => table.Find(Headings[axis]);

    /// <summary>Columns named x, y and z (or depth) in any order, or else just those columns in that order.</summary>
    public static Position[] Positions(string path, int dimensions)
    {
        var table = new NumberTable(path);
        int[] axes = Axis.Of(dimensions), columns = [.. axes.Select(axis => ColumnOf(table, axis))];
        if (columns.Contains(-1) && (table.Width != dimensions || table.HasHeadings || table.Find("elevation") >= 0 || Axis.Of(3).Any(axis => ColumnOf(table, axis) >= 0)))
        {
            throw new FileProblemException(
                path, $"The model is {dimensions}D, so positions need the columns {string.Join(", ", axes.Select(Axis.Name))}, with z down. Name them so in a header line, or give just those, in that order.");
        }

        double[][] values = [.. columns.Select((column, i) => table.Column(columns.Contains(-1) ? i : column, Units.Metres))];
        return [.. values[0].Select((_, row) => new Position(Vec3.Of([.. values.Select(column => column[row])]), dimensions))];
    }

    /// <summary>One column of samples, or two of time and value, or a file of any other format with one trace.</summary>
    public static Wavelet Wavelet(string path, double? interval, double? delay)
    {
        (double[] samples, FileAxis time) = SampleFiles.IsText(path) && !path.EndsWith(".rsf", StringComparison.OrdinalIgnoreCase) ? Columns(path) : Trace(path);
        if (time.Step is { } step && Math.Abs((interval ?? step) - step) > 1e-3 * step)
            throw new FileProblemException(path, $"The times are {step:G6} s apart, but sample_interval is {interval}. Remove the key, or give the times in seconds.");
        if (samples.Length is < 2 or > Limits.WaveletSamples || !(Spans.Peak(samples) is > 0 and < double.PositiveInfinity))
            throw new FileProblemException(path, $"A wavelet needs from 2 to {Limits.WaveletSamples} finite samples, not all zero.");
        return Acquisition.Wavelet.Sampled(
            samples, interval ?? time.Step ?? throw new FileProblemException(path, "The file gives no times. Add sample_interval, in seconds."), (delay ?? 0) + time.First);
    }

    private static (double[], FileAxis) Columns(string path)
    {
        var table = new NumberTable(path);
        int time = table.Find("t", "time", "seconds");
        int[] columns = time >= 0 ? [time, .. table.NumericBeside(time)] : [.. Enumerable.Range(0, table.Width)];
        if (columns.Length > 2 || (time >= 0 && columns.Length == 1))
            throw new FileProblemException(path, $"A wavelet has one column of samples, or two of time and value; this file has {table.Width}. With decimal commas, separate the columns by semicolons.");
        if (columns.Length == 1)
            return (table.Column(0), new(table.RowCount));
        double[] times = table.Column(columns[0], Units.Seconds);
        double step = (times[^1] - times[0]) / (times.Length - 1);
        int uneven = step > 0 ? Enumerable.Range(0, times.Length).FirstOrDefault(i => Math.Abs(times[i] - times[0] - i * step) > 0.05 * step, -1) : 0;
        return uneven < 0
            ? (table.Column(columns[1]), FileAxis.Time(times.Length, (double)(decimal)Math.Min(step, 1e20), times[0]))
            : throw new FileProblemException(path, $"Line {table.LineOf(uneven)}: the times do not rise in equal steps. Resample the wavelet; if the file is one column with decimal commas, use points.");
    }

    private static (double[], FileAxis) Trace(string path)
    {
        using SampleFile file = SampleFiles.Open(path);
        if (file.Axes.Count(axis => axis.Count > 1) != 1 || file.TraceCount * file.SampleCount > Limits.WaveletSamples)
            throw file.Problem($"A wavelet is one trace of at most {Limits.WaveletSamples} samples, but this file's shape is {file.Shape}.");
        var samples = new double[file.TraceCount * file.SampleCount];
        file.Read<double>(0, samples);
        double unit = Units.Seconds(file.Axes[^1].Unit) ?? 1;
        return (samples, FileAxis.Time(samples.Length, file.Axes[^1].Step * unit, file.Axes[^1].First * unit));
    }
}
