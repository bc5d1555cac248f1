namespace Temblor.Cli.Jobs;

/// <summary>Reads <c>[source]</c> and <c>[receivers]</c>.</summary>
internal static class SurveyReader
{
    public static readonly string[] PositionKeys = ["positions", "line", "grid", "file"];

    public static (Source Source, Receivers Receivers) Read(JobTable sources, JobTable receivers, Physics physics, JobFiles files, int? dimensions)
    {
        Mechanism? mechanism = ReadMechanism(sources.Default("type", physics == Physics.Elastic ? "explosion" : "pressure"));
        Wavelet? wavelet = sources.Need("wavelet", "{ type = \"ricker\", frequency = 10 }").Table("wavelet") is { } shape ? ReadWavelet(shape, files) : null;
        double amplitude = sources.Default("amplitude", 1.0).Number("amplitude") ?? 1;
        bool simultaneous = sources.Default("simultaneous", false).Flag("simultaneous") ?? false;

        // Trace headers give the shots too, unless the job places them itself.
        RecordedShot[] recorded = Places(receivers, files, dimensions);
        Position[] fired = PositionKeys.Any(sources.Has) || recorded is [{ Traces: [] }] ? [.. Places(sources, files, dimensions).SelectMany(shot => shot.Traces.Count == 0 ? shot.Receivers : [shot.Source])]
            : [.. recorded.Select(shot => shot.Source)];
        var spread = new Receivers { Relative = receivers.Default("relative", false).Flag("relative") ?? false, Record = receivers.Choices<Quantity>("record") };
        return (
            new Source { Wavelet = wavelet ?? Wavelet.Ricker(1), Mechanism = mechanism, Positions = fired, Amplitude = amplitude, Simultaneous = simultaneous },
            recorded.All(shot => shot.Receivers.SequenceEqual(recorded[0].Receivers))
                ? spread with { Positions = recorded.FirstOrDefault()?.Receivers ?? [] }
                : spread with { PerShot = [.. recorded.Select(shot => shot.Receivers)] });
    }

    private static Mechanism? ReadMechanism(JobTable table)
    {
        switch (table.Word("type", ["pressure", "explosion", "force", "moment"]))
        {
            case "pressure":
                return Mechanism.Pressure;
            case "explosion":
                return Mechanism.Explosion;
            case "force":
                return Mechanism.Force(table.Need("direction", "[0, 1]").Numbers("direction") ?? []);
            case "moment" when table.Need("moment", "{ xz = 1 } or { strike = 30, dip = 60, rake = 90 }").Table("moment") is { } moment:
                double Angle(string key) => moment.Need(key, "45").Number(key) ?? 0;
                double Part(string key) => moment.Number(key) ?? 0;
                return moment.Has("strike") | moment.Has("dip") | moment.Has("rake")
                    ? Mechanism.DoubleCouple(Angle("strike"), Angle("dip"), Angle("rake"))
                    : Mechanism.Moment(Part("xx"), Part("yy"), Part("zz"), Part("xy"), Part("xz"), Part("yz"));
            default:
                return null;
        }
    }

    // A plain list of places comes back as the receivers of one shot that has no traces.
    private static RecordedShot[] Places(JobTable table, JobFiles files, int? dimensions)
    {
        string[] given = [.. PositionKeys.Where(table.Has)];
        if (given.Length != 1)
        {
            table.Complain(given.ElementAtOrDefault(1) ?? "", $"Give exactly one of {Names.Either(PositionKeys)}, as in positions = [[100, 20]].");
            return Plain([]);
        }

        return given[0] switch
        {
            "positions" => Plain(table.Positions("positions")),
            "file" => (dimensions is { } known ? table.FromFile("file", files, path => SampleFiles.IsText(path) ? Plain(SurveyFiles.Positions(path, known)) : FromHeaders(path, known)) : null) ?? [],
            _ => Plain(table.Table(given[0]) is { } spread ? Spread(spread, isLine: given[0] == "line") : null),
        };

        static RecordedShot[] Plain(Position[]? positions) => [new(default, [.. positions ?? []], [])];

        RecordedShot[] FromHeaders(string path, int known)
        {
            using SampleFile file = SampleFiles.Open(path);
            List<RecordedShot> shots = Geometry.Read(file, known);
            if (!Geometry.HasPlaces(shots))
                throw file.Problem("The coordinates (bytes 73 to 88) and depths (41 to 52) are all zero. Give the positions in the job, or in a CSV file.");
            files.Note(table.KeyOf("file"), file.Paths, file.Warnings, Geometry.Digest(shots));
            return [.. shots];
        }
    }

    private static Position[]? Spread(JobTable table, bool isLine)
    {
        Position? start = table.Need("from", "[0, 20]").Position("from"), end = table.Need("to", "[4000, 20]").Position("to");
        int[]? counts = table.Need("count", isLine ? "101" : "[21, 21, 1]").Counts("count");
        if (start is not { } from || end is not { } to || counts is null)
            return null;

        // A grid's counts may leave out the axes along which it has no extent.
        int[] all = Axis.Of(from.Dimensions), axes = counts.Length == all.Length ? all : [.. all.Where(axis => from.Place[axis] != to.Place[axis])];
        if (from.Dimensions != to.Dimensions)
            table.Complain("to", "Both ends need the same number of coordinates.");
        else if (counts.Length != (isLine ? 1 : axes.Length))
            table.Complain("count", isLine ? "A line's count is one number." : $"A grid's count has one number for each of its {all.Length} axes, as in [21, 21, 1].");
        else if (counts.Aggregate(1.0, (product, count) => product * count) > Limits.Positions / 10)
            table.Complain("count", $"At most {Limits.Positions / 10} positions are taken. Split the survey.");
        else if (isLine)
            return Position.Line(from, to, counts[0]);
        else
            return Lattice(from, to, Index3.From(axis => axes.Contains(axis) ? counts[Array.IndexOf(axes, axis)] : 1));
        return null;
    }

    private static Position[] Lattice(Position from, Position to, Index3 count) => [.. Enumerable.Range(0, (int)count.Product).Select(i =>
    {
        var node = new Index3(i / count.Z / count.Y, i / count.Z % count.Y, i % count.Z);
        return new Position(Vec3.From(axis => Position.Between(from.Place[axis], to.Place[axis], node[axis], count[axis])), from.Dimensions);
    })];

    private static Wavelet? ReadWavelet(JobTable table, JobFiles files)
    {
        double? delay = table.Number("delay");
        try
        {
            if (table.Has("file"))
            {
                double? interval = table.Number("sample_interval");
                return table.FromFile("file", files, path => SurveyFiles.Wavelet(path, interval, delay));
            }

            string? type = table.Default("type", "ricker").Word("type", ["ricker", "gaussian", "gaussian-derivative", "gabor", "ormsby"]);
            if (type is null)
            {
                table.Abandon();
                return null;
            }

            if (type == "ormsby")
            {
                double[]? corners = table.Need("frequencies", "[5, 10, 40, 50]").Numbers("frequencies");
                if (corners is { Length: not 4 })
                    table.Complain("frequencies", "An Ormsby wavelet has four frequencies, as in [5, 10, 40, 50].");
                return corners is [var f1, var f2, var f3, var f4] ? Wavelet.Ormsby(f1, f2, f3, f4, delay) : null;
            }

            double frequency = table.Need("frequency", "10").Number("frequency") ?? 1;
            return type switch
            {
                "ricker" => Wavelet.Ricker(frequency, delay),
                "gaussian" => Wavelet.Gaussian(frequency, delay),
                "gaussian-derivative" => Wavelet.GaussianDerivative(frequency, delay),
                _ => Wavelet.Gabor(frequency, delay, table.Number("gamma") ?? 4, table.Number("phase") ?? 0),
            };
        }
        catch (ArgumentOutOfRangeException error)
        {
            table.Complain("", error.Message.Split(" (Parameter")[0]);
            return null;
        }
    }
}
