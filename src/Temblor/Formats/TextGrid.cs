namespace Temblor.Formats;

/// <summary>A model as text: a list of values, a table of them, or columns named x, (y,) z beside one of values.</summary>
internal sealed class TextGrid : SampleFile
{
    private readonly List<double> _values;

    public TextGrid(string path, FileAxis[]? shape, long start = 0)
        : base(path, "text")
    {
        var table = new NumberTable(path, start);
        int[] named = [.. Axis.Of(3).Select(axis => SurveyFiles.ColumnOf(table, axis))];
        int[] axes = [.. Axis.Of(3).Where(axis => named[axis] >= 0)];
        Type = new('f', 8, false);
        if (axes.Length > 0 && axes.SequenceEqual(Axis.Of(axes.Length)))
        {
            (Axes, _values) = Scattered(table, [.. axes.Select(axis => named[axis])]);
            return;
        }

        _values = table.All();
        int ragged = Enumerable.Range(0, table.RowCount).FirstOrDefault(row => table.WidthOf(row) != table.Width, -1);
        Axes = ragged < 0 && table.Width > 1 && table.RowCount > 1 ? [new(table.RowCount), new(table.Width)] : [new(_values.Count)];
        if (shape is null && ragged >= 0)
            throw Problem($"Line {table.LineOf(ragged)} has {table.WidthOf(ragged)} values, and the first row {table.Width}. Correct it; or, if the values only run on from line to line, give the shape.");

        // A table that is the shape turned round keeps its own, so that the mix-up is reported and not scrambled.
        if (shape is null || (shape.Length == 2 && shape[0].Count != shape[1].Count && Axes.Reverse().Select(axis => axis.Count).SequenceEqual(shape.Select(axis => axis.Count))))
            return;
        Axes = shape;
        if (shape.Aggregate(1.0, (product, axis) => product * axis.Count) is var needed && needed != _values.Count)
            throw Problem($"A shape of {Shape} needs {needed} values, but the file has {_values.Count}. Correct the shape; with decimal commas, separate the values by semicolons.");
    }

    public override void Read<T>(long trace, Span<T> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateTruncating(_values[(int)(trace * SampleCount + i)]);
    }

    private (FileAxis[], List<double>) Scattered(NumberTable table, int[] columns)
    {
        int[] others = table.NumericBeside(columns);
        double[] values = others is [var only] ? table.Column(only)
            : throw Problem($"Beside its coordinates a model needs exactly one column of values, but this file has {others.Length}. Keep just the one.");
        double[][] places = [.. columns.Select(column => table.Column(column, Units.Metres))];
        FileAxis[] axes = [.. places.Select((all, i) => all.Distinct().Count() is var count
            ? FileAxis.Metres(count, count > 1 ? (all.Max() - all.Min()) / (count - 1) : null, all.Min(), Axis.Of(columns.Length)[i]) : null!)];
        if (axes.Aggregate(1.0, (product, axis) => product * axis.Count) != values.Length)
            throw Problem($"The coordinates span a grid of {string.Join(" x ", axes.Select(axis => axis.Count))}, but there are {values.Length} rows. Give one row for each of its nodes.");
        List<double> ordered = [.. values.Select(_ => double.NaN)];
        for (int row = 0; row < values.Length; row++)
        {
            long index = 0;
            foreach ((FileAxis axis, double[] all) in axes.Zip(places))
            {
                double at = (all[row] - axis.First) / (axis.Step ?? 1);
                index = Math.Abs(at - Math.Round(at)) < 0.02 ? index * axis.Count + (long)Math.Round(at)
                    : throw Problem($"Line {table.LineOf(row)}: {axis.Label} = {all[row]} is off the even grid. Resample the model, or give it as layers.");
            }

            ordered[(int)index] = double.IsNaN(ordered[(int)index]) ? values[row] : throw Problem($"Line {table.LineOf(row)} repeats a place. Remove it.");
        }

        return (axes, ordered);
    }
}
