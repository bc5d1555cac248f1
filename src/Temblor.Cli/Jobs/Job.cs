namespace Temblor.Cli.Jobs;

/// <summary>A job file that has been read, checked and planned.</summary>
internal sealed class Job
{
    private const long LargestBytes = 64 << 20;
    private readonly List<Problem> _found = [];

    private Job(JobValue document, Plan plan, string[] formats, IReadOnlyList<string> inputs) => (Document, Plan, Formats, Inputs) = (document, plan, formats, inputs);

    /// <summary>The job as written, with overrides and defaults filled in.</summary>
    public JobValue Document { get; }

    public Plan Plan { get; }

    public string[] Formats { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IEnumerable<string> Warnings => Plan.Warnings.Concat(_found).Select(warning => Locate(Document, warning));

    /// <summary>Adds a warning that only running could give, and returns it with its place.</summary>
    public string Warn(Problem warning)
    {
        _found.Add(warning);
        return Locate(Document, warning);
    }

    /// <exception cref="RefusalException">With every mistake that could be found.</exception>
    public static Job Load(string path, IEnumerable<string> overrides, RunOptions options)
    {
        JobValue document = JobParser.Parse(TextFile.Read(path, LargestBytes), path);
        foreach (string setting in overrides)
            JobParser.Override(document, setting);

        List<Problem> problems = [];
        var root = new JobTable(document, "", problems);
        var files = new JobFiles(path);
        Simulation? simulation = SimulationReader.Read(root, files, out string[] formats);
        bool whole = problems.Count == 0;
        root.ComplainOfUnknownKeys();
        try
        {
            // With a value missing, the library's checks would only repeat that mistake in other words.
            Plan? plan = whole ? simulation?.Plan(options) : null;
            if (plan is not null && formats.Contains("segy"))
                problems.AddRange(SegyWriter.Objections(plan));
            if (problems.Count == 0)
                return new Job(document, plan!, formats, files.Used);
        }
        catch (InvalidInputException refusal)
        {
            problems.AddRange(refusal.Problems);
        }

        throw new RefusalException([.. problems.Select(problem => Locate(document, problem))]);
    }

    private static string Locate(JobValue document, Problem problem)
    {
        // The library knows only positions; the job may have given them as a line, a grid or a file.
        if (problem.Key.Split('.') is [var table, "positions"] && SurveyReader.PositionKeys.FirstOrDefault(key => document.Nearest(table).Table?.ContainsKey(key) == true) is { } given)
            problem = problem with { Key = $"{table}.{given}" };
        return $"{document.Nearest(problem.Key).Place}: {problem}";
    }
}
