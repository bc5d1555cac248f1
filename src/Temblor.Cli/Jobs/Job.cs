using Temblor.Cli.Output;
using Temblor.Imaging;

namespace Temblor.Cli.Jobs;

/// <summary>What a command other than <c>run</c> does to a job.</summary>
/// <param name="Complete">Fills in keys that the job may leave out.</param>
/// <param name="Adapt">Changes what is asked, and notes what the command cannot do.</param>
internal sealed record JobPurpose(Action<JobValue> Complete, Func<Simulation, List<Problem>, Simulation> Adapt);

/// <summary>A job file that has been read, checked and planned.</summary>
internal sealed class Job
{
    private readonly List<Problem> _found = [];

    private Job(JobValue document, Plan plan, string[] formats, JobFiles files) => (Document, Plan, Formats, Files) = (document, plan, formats, files);

    /// <summary>The job as written, with overrides and defaults filled in.</summary>
    public JobValue Document { get; }

    public Plan Plan { get; private set; }

    public string[] Formats { get; }

    public JobFiles Files { get; }

    public Inversion Inversion { get; private init; } = new();

    public IEnumerable<string> Warnings => Files.Warnings.Concat(Plan.Warnings).Concat(_found).Select(warning => Locate(Document, warning));

    /// <exception cref="RefusalException">With every mistake that could be found.</exception>
    public static Job Load(string path, IEnumerable<string> overrides, RunOptions options, JobPurpose? purpose = null)
    {
        JobValue document = JobParser.Parse(TextFile.Read(path, Limits.JobBytes), path);
        foreach (string setting in overrides)
            JobParser.Override(document, setting);

        purpose?.Complete(document);
        List<Problem> problems = [];
        var root = new JobTable(document, "", problems);
        var files = new JobFiles(path);
        Simulation simulation = SimulationReader.Read(root, files, out string[] formats);
        Inversion inversion = root.Table("inversion") is { } table ? SimulationReader.ReadInversion(table) : new();
        simulation = purpose?.Adapt(simulation, problems) ?? simulation;
        Problem[] unread = [.. problems];
        root.ComplainOfUnknownKeys();
        Plan? plan = null;
        try
        {
            if (unread.Length == 0)
                plan = simulation.Plan(options);
            else
                Validation.Check(simulation, options, []);
        }
        catch (InvalidInputException refusal)
        {
            problems.AddRange(refusal.Problems.Where(problem => !unread.Any(earlier => Follows(problem, earlier))));
        }

        if (purpose is null && !problems.Exists(problem => problem.Key.StartsWith("time", StringComparison.Ordinal)))
            problems.AddRange(ResultWriter.Objections(simulation, formats));
        return problems.Count == 0
            ? new Job(document, plan!, formats, files) { Inversion = inversion }
            : throw new RefusalException([.. problems.Select(problem => Locate(document, problem))]) { Warnings = [.. files.Warnings.Select(warning => Locate(document, warning))] };
    }

    /// <summary>Adds a warning that only running could give, and returns it with its place.</summary>
    public string Warn(Problem warning)
    {
        _found.Add(warning);
        return Locate(Document, warning);
    }

    /// <summary>Refuses the job, if anything is wrong with it.</summary>
    public void Refuse(IEnumerable<Problem> problems)
    {
        if (problems.Select(problem => Locate(Document, problem)).ToArray() is [_, ..] lines)
            throw new RefusalException(lines);
    }

    /// <summary>Plans again, with more held than the job holds.</summary>
    public void Hold(Solver solver) => Plan = (Plan.Simulation with { Solver = solver }).Plan(Plan.Options);

    // A value that could not be read makes the library repeat that mistake in other words, in its own table and in those that lean on it.
    private static bool Follows(Problem problem, Problem earlier) => (problem.Key.Split('.', '[')[0], earlier.Key.Split('.', '[')[0]) switch
    {
        (_, "physics") or ("source" or "receivers", "source" or "receivers") when problem.Key.EndsWith("positions", StringComparison.Ordinal) && !problem.Message.StartsWith("There are no", StringComparison.Ordinal) => false,
        (_, "physics") or ("source" or "receivers", "source" or "receivers") or ("output", "time") => true,
        ("source" or "receivers", "model") => problem.Message.StartsWith("There are no", StringComparison.Ordinal),
        ("time", "time") => problem.Key == earlier.Key,
        var (table, other) => table == other,
    };

    private static string Locate(JobValue document, Problem problem)
    {
        // The library knows only positions; the job may have given them as a line, a grid or a file.
        if (problem.Key.Split('.') is [var table, "positions"])
        {
            string[] keys = [.. SurveyReader.PositionKeys.Select(key => $"{table}.{key}"), "receivers.file"];
            problem = problem with { Key = keys.FirstOrDefault(key => document.Nearest(key.Split('.')[0]).Table?.ContainsKey(key.Split('.')[1]) == true) ?? problem.Key };
        }

        return $"{document.Nearest(problem.Key).Place}: {problem}";
    }
}
