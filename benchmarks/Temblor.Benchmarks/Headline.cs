using Temblor.Running;

namespace Temblor.Benchmarks;

/// <summary>Whole processes at 1% misfit, against the yardstick's bare kernel on the cheapest conventional recipe.</summary>
internal static class Headline
{
    public const string Cube = """
        [model]
        size = [1800, 1500, 1200]
        vp = { top = 1800, gradient = 0.5 }
        [[model.layers]]
        top = 710
        vp = 3100
        [source]
        wavelet = { type = "ricker", frequency = 10 }
        line = { from = [300, 750, 100], to = [1500, 750, 100], count = 8 }
        [receivers]
        line = { from = [0, 700, 100], to = [1800, 800, 100], count = 61 }
        [time]
        duration = 1.2
        sample_interval = 0.004
        """;

    public static string MarmousiJob(string path, int shots) => $$"""
        [model]
        vp = { file = '{{path}}', shape = [384, 122], spacing = 24 }
        [source]
        wavelet = { type = "ricker", frequency = 10 }
        line = { from = [96, 24], to = [9096, 24], count = {{shots}} }
        [receivers]
        line = { from = [0, 24], to = [9192, 24], count = 384 }
        [time]
        duration = 3.0
        sample_interval = 0.004
        """;

    public static void Run()
    {
        Measure.Header("Job", "Temblor's plan", "Seconds", "Conventional recipe", "Yardstick's seconds", "Times faster");
        if (Models.MarmousiPath() is { } path)
            Race("Marmousi, 64 shots", MarmousiJob(path, 64), 64, "acoustic 8 5000 616 223");

        Race("3D acoustic, 8 shots", Cube, 8, Cheapest(Cube, "fd", "acoustic"));

        const string Solid = """
            physics = "elastic"
            [model]
            size = [6000, 3000]
            vp = { top = 2600, gradient = 0.4 }
            vs = { top = 1500, gradient = 0.25 }
            rho = 2100
            [[model.layers]]
            top = 1610
            vp = 4200
            vs = 2400
            rho = 2500
            [source]
            type = "force"
            direction = [0, 1]
            wavelet = { type = "ricker", frequency = 10 }
            line = { from = [1500, 200], to = [4500, 200], count = 16 }
            [receivers]
            line = { from = [0, 100], to = [6000, 100], count = 201 }
            [time]
            duration = 3.0
            sample_interval = 0.004
            """;
        Race("2D elastic, 16 shots", Solid, 16, Cheapest(Solid, "staggered", "elastic"));
    }

    public static void Start()
    {
        const string Tiny = """
            [model]
            size = [600, 400]
            vp = 2000
            [source]
            wavelet = { type = "ricker", frequency = 10 }
            positions = [[100, 100]]
            [receivers]
            positions = [[500, 300]]
            [time]
            duration = 0.5
            sample_interval = 0.004
            """;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("temblor-");
        string empty = Tool.EmptyProgram(folder.FullName);
        double[] seconds = Measure.Interleaved(15, () => Tool.Run(Tiny), () => Tool.Time(empty));
        folder.Delete(recursive: true);
        Measure.Header("A tiny job", "An empty program", "Ratio");
        Measure.Row($"{1000 * seconds[0]:0} ms", $"{1000 * seconds[1]:0} ms", $"{seconds[0] / seconds[1]:0.0}");
    }

    private static void Race(string name, string job, int shots, string recipe)
    {
        double[] seconds = Measure.Interleaved(3, () => Tool.Run(job), () => Enumerable.Range(0, shots).Sum(_ => Measure.Yardstick("seconds", recipe)));
        Measure.Row(
            name, $"`{Tool.Recorded("scheme")}` {Tool.Recorded("order")}, {Tool.Recorded("spacing")} m, {Tool.Recorded("steps")} steps", $"{seconds[0]:0.00}", $"`{recipe}`", $"{seconds[1]:0.0}", $"{seconds[1] / seconds[0]:0.0}");
    }

    // Order 8, Taylor weights and plain leapfrog. Grid and step are widened for as long as the measured misfit stays under 1%.
    private static string Cheapest(string job, string scheme, string physics)
    {
        string path = Path.Combine(Tool.Folder, "recipe.toml");
        File.WriteAllText(path, job);
        Plan auto = Cli.Jobs.Job.Load(path, [], new()).Plan;
        Shot truth = First(Verification.Finer(auto, 1.5));
        Simulation named = auto.Simulation with { Solver = new() { Scheme = scheme, Order = 8 } };
        Plan start = named.Plan(), best = start;
        foreach (double wider in (double[])[1.2, 1.1, 1.3, 1])
        {
            // Only steps that would beat the best so far are tried.
            double spacing = wider * start.Spacing[0], limit = 0.95 * wider * StepLimit.Of(start.Numerics, start.Demand.Summary.FastestSpeed);
            for (double step = 1.12 * start.TimeStep * Cost(start) / Cost(best) / Math.Pow(wider, start.Grid.Dimensions); step < limit; step *= 1.2)
            {
                Plan trial = (named with { Solver = named.Solver with { Spacing = [spacing], TimeStep = step } }).Plan();
                if (Misfit.Of(named, First(trial), truth) > 0.01)
                    break;
                best = trial;
            }
        }

        return $"{physics} 8 {(int)(named.Duration / best.TimeStep)} {string.Join(' ', best.Grid.Axes.Select(axis => best.Grid.Shape[axis]))}";

        static double Cost(Plan plan) => (double)plan.Grid.Nodes.Count * plan.Steps;
    }

    private static Shot First(Plan plan)
    {
        Shot? first = null;
        SurveyRunner.Run(plan, [0], shot => first = shot, null, default);
        return first!;
    }
}
