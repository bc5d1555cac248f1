using ScottPlot;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;
using Temblor.Cli.Plots;
using Temblor.Running;

namespace Temblor.Cli.Experiments;

/// <summary>A run that has been made, and the seconds that its stepping took.</summary>
internal sealed record Trial(string Name, Plan Plan, Shot Shot, double Seconds)
{
    public double FieldBytes => FieldStore.BytesFor(Plan.Program, true) + FieldStore.BytesFor(Plan.Program, false);

    public double MisfitTo(Shot truth) => Misfit.Of(Plan.Simulation, Shot, truth);
}

/// <summary>Where one experiment runs: it writes the job files, runs them, and keeps the figures and the report.</summary>
internal sealed class Lab(string folder, Report report, PublicModels models, RunOptions options, Terminal terminal)
{
    private const double QuickSize = 0.2;

    public bool IsQuick { get; init; }

    public Report Report => report;

    public PublicModels Models => models;

    public RunOptions Options => options;

    /// <summary>Writes a job file, and reads it as <c>temblor run</c> would.</summary>
    public Plan Plan(Setup setup, string name)
    {
        string path = Path.Combine(folder, $"{name}.toml");
        File.WriteAllText(path, (IsQuick ? setup.Shrunk(QuickSize) : setup).ToToml($"{Path.GetFileName(folder)}: {name}"));
        return Job.Load(path, [], options).Plan;
    }

    public Trial Run(Setup setup, string? name = null, bool timed = false) => Run(Plan(setup, name ?? setup.Method.Name), name ?? setup.Method.Name, timed);

    /// <summary>A short run whose time is to be compared is made three times, and the best counts.</summary>
    public Trial Run(Plan plan, string name, bool timed = false)
    {
        terminal.Error.WriteLine($"  {name}: {PlanReport.Headline(plan)}");
        (Shot? shot, double seconds) = (null, double.PositiveInfinity);
        for (int round = 0; round == 0 || (timed && !IsQuick && round < 3 && seconds < 3); round++)
            ProgressDisplay.While(terminal, progress => seconds = Math.Min(seconds, SurveyRunner.Run(plan, [0], each => shot = each, progress, terminal.Interrupt)));
        return new(name, plan, shot!, seconds);
    }

    /// <summary>Null, with the reason in the report, if Temblor refuses the run or it diverges.</summary>
    public Trial? TryRun(Setup setup)
    {
        try
        {
            return Run(setup);
        }
        catch (Exception error) when (error is RefusalException or DivergenceException)
        {
            report.AddText($"`{setup.Method.Name}`", "", error is DivergenceException ? "diverges" : "refused");
            report.Explain($"`{setup.Method.Name}`: {error.Message[(error.Message.IndexOf("solver.scheme: ", StringComparison.Ordinal) is >= 0 and var at ? at + 15 : 0)..]}");
            return null;
        }
    }

    /// <summary>The exact solution for a run's survey, as if no side were there.</summary>
    public static Shot Exact(Trial trial) => ExactSolution.Of(trial.Plan.Simulation with { Boundary = new(), SnapshotTimes = [] });

    /// <summary>The same experiment by the planner's best scheme, far more accurately than it is judged.</summary>
    public Shot Converged(Setup setup, string name = "reference", double accuracy = 0.003) =>
        Run(setup with { Snapshots = [], Method = new("auto") { Accuracy = IsQuick ? 0.05 : accuracy }, Sides = setup.Sides.Contains("rigid", StringComparison.Ordinal) ? setup.Sides : "" }, name).Shot;

    /// <summary>
    /// Finds what each method needs to reach one misfit, with its spacing and step chosen by the planner and checked by
    /// measurement, and reports its time over the first one's.
    /// </summary>
    public void CompareAtEqualMisfit(Setup setup, Shot truth, double misfit, params Method[] methods)
    {
        misfit = IsQuick ? 0.3 : misfit;
        report.Chose("At equal misfit the runs take no snapshot, so every scheme skips the cells from which no wave can reach a receiver in time.");
        double? first = null;
        foreach (Method method in methods)
        {
            List<(Method Asked, Trial Trial, double Misfit)> tries = [];
            for (double asked = Math.Min(0.5, 1.4 * misfit); tries.Count < (IsQuick ? 1 : 5) && !tries.Exists(each => each.Misfit <= misfit && (each.Misfit > 0.8 * misfit || each.Asked.Accuracy == 0.5));)
            {
                Trial trial = Run(setup with { Snapshots = [], Method = method with { Accuracy = asked } }, $"equal-{method.Name}", timed: true);
                tries.Add((method with { Accuracy = asked }, trial, trial.MisfitTo(truth)));
                asked = Math.Min(0.5, Names.RoundedDown(asked * Math.Clamp(0.92 * misfit / tries[^1].Misfit, 0.3, 3)));
            }

            (Method chosen, Trial best, double measured) = tries.OrderBy(each => Math.Max(misfit, each.Misfit)).ThenBy(each => each.Trial.Seconds).First();
            Plan(setup with { Snapshots = [], Method = chosen }, best.Name);
            first ??= best.Seconds;
            report.Add(
                $"At a misfit of {Report.Percent(misfit)}: time of `{method.Name}` over `{methods[0].Name}`",
                "",
                best.Seconds / first.Value,
                $"{best.Seconds / first:G3} ({best.Seconds:G3} s; {best.Plan.Spacing.Max():G3} m, {1000 * best.Plan.TimeStep:G3} ms, {Report.Percent(measured)})");
        }
    }

    public void Save(string name, int columns, IEnumerable<Plot> plots, int width = 640, int height = 540)
    {
        Figure.Sheet(Path.Combine(folder, $"{name}.png"), columns, width, height, [.. plots]);
        report.Figures.Add($"{name}.png");
    }
}
