namespace Temblor.Cli.Jobs;

/// <summary>Reads <c>[model]</c>, with its layers, bodies and files.</summary>
internal static class ModelReader
{
    private static readonly Dictionary<string, double> SpeedUnits = new() { ["m/s"] = 1, ["km/s"] = 1000, ["ft/s"] = 0.3048, ["kft/s"] = 304.8 };
    private static readonly Dictionary<string, double> DensityUnits = new() { ["kg/m3"] = 1, ["g/cm3"] = 1000, ["g/cc"] = 1000 };
    private static readonly Dictionary<string, double> ModulusUnits = new() { ["Pa"] = 1, ["kPa"] = 1e3, ["MPa"] = 1e6, ["GPa"] = 1e9 };
    private static readonly Dictionary<string, double> AngleUnits = new() { ["degrees"] = 1, ["radians"] = 180 / Math.PI };
    private static readonly Dictionary<string, double> RatioUnits = new() { ["1"] = 1, ["%"] = 0.01 };

    /// <summary>Every unit of a value, with its size in SI.</summary>
    public static IEnumerable<KeyValuePair<string, double>> AllUnits => [.. SpeedUnits, .. DensityUnits, .. ModulusUnits, .. AngleUnits, .. RatioUnits];

    public static EarthModel Read(JobTable table, JobFiles files) => WithProperties(
        new EarthModel
        {
            Size = table.Numbers("size"),
            Origin = table.Numbers("origin"),
            Layers = [.. table.Tables("layers").Select(layer => WithProperties(ReadLayer(layer), layer, files))],
            Bodies = [.. table.Tables("bodies").Select(body => WithProperties(ReadBody(body), body, files))],
        },
        table,
        files);

    private static T WithProperties<T>(T shape, JobTable table, JobFiles files)
        where T : Medium => (T)((Medium)shape with
        {
            Vp = ReadProperty(table, "vp", SpeedUnits, files),
            Rho = ReadProperty(table, "rho", DensityUnits, files),
            Vs = ReadProperty(table, "vs", SpeedUnits, files),
            Lambda = ReadProperty(table, "lambda", ModulusUnits, files),
            Mu = ReadProperty(table, "mu", ModulusUnits, files),
            Epsilon = ReadProperty(table, "epsilon", RatioUnits, files),
            Delta = ReadProperty(table, "delta", RatioUnits, files),
            Gamma = ReadProperty(table, "gamma", RatioUnits, files),
            Tilt = ReadProperty(table, "tilt", AngleUnits, files),
            Azimuth = ReadProperty(table, "azimuth", AngleUnits, files),
            Stiffness = Parameters.All.Where(parameter => parameter >= Parameter.C11)
                .Select(parameter => (Key: parameter.Key(), Value: ReadProperty(table, parameter.Key(), ModulusUnits, files)))
                .Where(entry => entry.Value is not null).ToDictionary(entry => entry.Key, entry => entry.Value!),
        });

    private static Layer ReadLayer(JobTable table) =>
        table.Need("top", "500").Raw("top")?.Items is null ? new Layer(table.Number("top") ?? 0) : new Layer(table.Positions("top") ?? []);

    private static Body ReadBody(JobTable table) => table.Has("polygon")
        ? new Body(table.Positions("polygon") ?? [])
        : new Body(table.Need("centre", "[2000, 800]").Position("centre") ?? default, table.Need("radii", "[400, 200]").Numbers("radii") ?? []);

    private static Distribution? ReadProperty(JobTable owner, string key, Dictionary<string, double> units, JobFiles files)
    {
        if (owner.Raw(key)?.Content is string name && !double.TryParse(name, out _))
            owner.Complain(key, $"This must be a number, a gradient or a file. For a file, write {key} = {{ file = \"{name}\", spacing = 10 }}.");
        else if (owner.Raw(key)?.Table is null)
            return owner.Number(key) is { } value ? value : null;
        else if (owner.Table(key) is { } table)
            return table.Has("file") ? ReadGrid(table, units, files) : Distribution.Gradient(table.Need("top", "1500").Number("top") ?? 0, table.Need("gradient", "0.8").Number("gradient") ?? 0);
        return null;
    }

    private static SampleGrid? ReadGrid(JobTable table, Dictionary<string, double> units, JobFiles files)
    {
        var hints = new FileHints(
            table.Counts("shape"),
            table.Text("axes"),
            table.Word("endian", ["little", "big"]) is { } endian ? endian == "big" : null,
            table.Word("unit", [.. units.Keys]) is { } unit ? units[unit] : 1)
        {
            Spacing = table.Numbers("spacing"),
            Type = table.Word("type", [.. NumberType.Plain.Select(type => type.Name)]) is { } name ? NumberType.Plain.First(type => type.Name == name) : null,
        };
        Interpolation interpolation = table.Choice<Interpolation>("interpolation") ?? default;
        return table.FromFile("file", files, path =>
        {
            var file = new GridFile(path, hints);
            SampleGrid property = file.ToProperty(interpolation);
            if (!table.JobHas("model.origin") && file.Origin.Any(first => first != 0))
                file.Warnings.Add($"The file's first sample is at [{string.Join(", ", file.Origin)}] m, and is put at zero. To keep its place, set that as origin in [model].");
            files.Note(table.KeyOf("file"), file.Paths, file.Warnings);
            return property;
        });
    }
}
