using Temblor.Imaging;

namespace Temblor.Cli.Jobs;

/// <summary>Reads a job's top level and its plain tables.</summary>
internal static class SimulationReader
{
    private const int MovieFrames = 60;

    private static readonly string[] KnownFormats = [.. OutputFormat.All.Select(format => format.Name), "png"];

    /// <summary>Whatever could not be read gets a harmless stand-in, so that the rest can still be checked.</summary>
    public static Simulation Read(JobTable root, JobFiles files, out string[] formats)
    {
        Physics physics = root.Default("physics", "acoustic").Choice<Physics>("physics") ?? default;
        EarthModel model = ModelReader.Read(root.Section("model"), files);
        int? dimensions = model.KnownSize()?.Count is >= 1 and <= 3 and var count ? count : null;
        (Source source, Receivers receivers) = SurveyReader.Read(root.Section("source"), root.Section("receivers"), physics, files, dimensions);
        JobTable time = root.Section("time");
        double? duration = time.Need("duration", "2.0").Number("duration"), interval = time.Need("sample_interval", "0.004").Number("sample_interval");
        Solver solver = ReadSolver(root.Section("solver"));
        Boundary boundary = ReadBoundary(root.Section("boundary"));
        JobTable output = root.Section("output");
        formats = output.Default("formats", (string[])["npy", "segy", "png"]).Words("formats", KnownFormats) ?? [];
        if (output.Raw("formats")!.Items is [])
            output.Complain("formats", $"With no format nothing would be written. List any of {Names.Either(KnownFormats)}.");
        return new Simulation
        {
            Physics = physics,
            Model = model,
            Source = source,
            Receivers = receivers,
            Duration = duration ?? double.NaN,
            SampleInterval = interval ?? double.NaN,
            Solver = solver,
            Boundary = boundary,
            SnapshotTimes = output.Numbers("snapshots") ?? [],
            MovieFrames = output.Flag("movie") == true ? MovieFrames : 0,
        };
    }

    public static Inversion ReadInversion(JobTable table) => new()
    {
        Gradients = table.Integer("gradients") ?? new Inversion().Gradients,
        Bands = table.Numbers("bands", infinite: true),
        Bounds = table.Numbers("bounds"),
        WaterDepth = table.Number("water_depth"),
        LeastOffset = table.Number("least_offset"),
        EstimateWavelet = table.Flag("estimate_wavelet") ?? false,
    };

    private static Solver ReadSolver(JobTable table)
    {
        Solver defaults = new();
        return new Solver
        {
            Scheme = table.Default("scheme", defaults.Scheme).Word("scheme", [defaults.Scheme, .. SchemeFamily.All.Select(family => family.Name)]) ?? defaults.Scheme,
            Accuracy = table.Default("accuracy", defaults.Accuracy).Number("accuracy") ?? defaults.Accuracy,
            Order = table.Integer("order"),
            Eta = table.Number("eta"),
            Form = table.Choice<NadForm>("form"),
            Spacing = table.Numbers("spacing"),
            TimeStep = table.Number("time_step"),
            Precision = table.Default("precision", "single").Choice<Precision>("precision") ?? default,
            Weights = table.Choice<StencilWeights>("weights"),
            TimeCorrection = table.Flag("time_correction"),
        };
    }

    private static Boundary ReadBoundary(JobTable table) => new()
    {
        Type = table.Choice<BoundaryType>("type"),
        Cells = table.Integer("cells"),
        Damping = table.Number("damping"),
        Taper = table.Flag("taper") ?? false,
        Top = table.Choice<BoundaryType>("top"),
        Bottom = table.Choice<BoundaryType>("bottom"),
        Left = table.Choice<BoundaryType>("left"),
        Right = table.Choice<BoundaryType>("right"),
        Front = table.Choice<BoundaryType>("front"),
        Back = table.Choice<BoundaryType>("back"),
    };
}
