using System.Globalization;
using System.Text.RegularExpressions;

namespace Temblor.Tests.Planning;

public class PlannerTests
{
    [Fact]
    public void An_unstable_step_is_refused_with_a_limit_that_works()
    {
        Simulation simulation = Jobs.Uniform(2) with { Solver = new() { Scheme = "fd", Order = 2, Spacing = [10], TimeStep = 0.0036 } };
        Problem problem = simulation.Refusal();
        Assert.Equal("solver.time_step", problem.Key);
        Assert.Contains("0.00353 s", problem.Message); // h / (c sqrt 2)
        Assert.Equal(0.00353, (simulation with { Solver = simulation.Solver with { TimeStep = 0.00353 } }).Run(Jobs.Alone).Plan.TimeStep);
    }

    [Fact]
    public void A_coarse_grid_warns_with_the_misfit_and_a_spacing_that_does()
    {
        Simulation simulation = Jobs.Uniform(2) with { Model = new() { Size = [900, 700], Vp = 1500 }, Duration = 0.8, Solver = new() { Spacing = [25] } };
        simulation = simulation with { Source = simulation.Source! with { Wavelet = Wavelet.Ricker(30) } };
        Problem warning = Assert.Single(simulation.Plan().Warnings);
        Assert.Equal("solver.spacing", warning.Key);
        Assert.Contains("predicted misfit", warning.Message);
        double spacing = double.Parse(Regex.Match(warning.Message, @"spacing of ([\d.]+) m").Groups[1].Value, CultureInfo.InvariantCulture);
        Jobs.Below(0.01, (simulation with { Solver = new() { Spacing = [spacing] } }).MisfitToExact());
    }

    [Theory]
    [InlineData(200)]
    [InlineData(201)]
    [InlineData(202)]
    [InlineData(205)]
    [InlineData(206)]
    [InlineData(208)]
    public void Random_jobs_keep_the_promise(int seed)
    {
        Simulation job = Benchmarks.RandomJobs.Make(seed).Job;
        Jobs.Below(job.Solver.Accuracy, Benchmarks.RandomJobs.Misfit(job.Plan(Jobs.Alone)));
    }

    [Fact]
    public void The_plan_does_not_depend_on_the_machine()
    {
        Simulation job = Benchmarks.RandomJobs.Make(201).Job;
        (Plan first, Plan second) = (job.Plan(Jobs.Alone with { VectorBits = 128 }), job.Plan(new() { Threads = 7 }));
        Assert.Equal((first.Scheme, first.Order, first.Spacing[0], first.TimeStep, first.Steps), (second.Scheme, second.Order, second.Spacing[0], second.TimeStep, second.Steps));
    }

    [Fact]
    public void An_accuracy_out_of_reach_is_refused_with_the_best_that_can_be_had()
    {
        Simulation job = Jobs.Uniform(1) with { Solver = new() { Accuracy = 1e-8 } };
        Problem problem = job.Refusal();
        Assert.Contains("double", problem.Message);
        double best = double.Parse(Regex.Match(problem.Message, @"about (\S+) is").Groups[1].Value, CultureInfo.InvariantCulture);
        Jobs.Below(best, (job with { Solver = new() { Accuracy = best } }).MisfitToExact());
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("staggered")]
    [InlineData("enad-frk")]
    public void Skipping_quiet_cells_saves_work_and_leaves_no_trace(string scheme)
    {
        Plan plan = (Jobs.Uniform(2).To(new Position(1900, 100)) with { Model = new() { Size = [3000, 2500], Vp = 2000 }, Duration = 1.1, Solver = new() { Scheme = scheme } }).Plan(Jobs.Alone);
        using var team = new WorkerTeam(1);
        using var program = new CompiledProgram(plan.Program, plan.Options.VectorBits, team);
        using var everyCell = new Running.ShotRunner(plan, program, team, tiles: null);
        Jobs.Below(1e-4, Misfit.Of(plan.Simulation, Running.SurveyRunner.Collect(plan).Shots[0], everyCell.Run(0, _ => { })));
        Jobs.Below(0.4, new Running.ActiveRegion(plan, team).Boxes(0).Average(box => box.Count) / plan.Grid.Swept.Count);
    }

    [Fact]
    public void Verifying_measures_the_misfit_of_a_poor_run()
    {
        using Workspace folder = new();
        Outcome outcome = folder.Run(Workspace.SmallJob, "--verify", "--set", "solver={ scheme = 'fd', order = 4, spacing = 15, time_step = 0.002 }");
        Simulation job = Temblor.Cli.Jobs.Job.Load(folder["job.toml"], [], new()).Plan.Simulation;
        double truth = Misfit.Of(job, new Shot(job, 0, [folder.Traces()], []), ExactSolution.Of(job));
        Assert.InRange(truth, 0.02, 0.3);
        Assert.Equal(truth, folder.Record().GetProperty("measured_misfit").GetDouble(), 0.001);
        Assert.Contains("measured misfit", outcome.Error);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Receivers_that_are_all_near_the_source_refine_the_grid_or_warn(int dimensions)
    {
        Simulation job = Jobs.Uniform(dimensions) with { Model = new() { Size = new Vec3(300, 300, 300).ToArray(dimensions), Vp = 2000 }, Duration = 0.3 };
        Jobs.Below(0.01, job.To(Jobs.At(dimensions, 211, 203.7, 117.7), Jobs.At(dimensions, 151.3, 203.7, 191)).MisfitToExact());
        Assert.Equal("receivers.positions", Assert.Single(job.To(Jobs.At(dimensions, 155, 203.7, 117.7)).Plan().Warnings).Key);
    }

    [Fact]
    public void A_memory_limit_picks_a_slower_plan_that_fits()
    {
        Simulation job = Jobs.Uniform(2) with { Model = new() { Size = [9000, 7000], Vp = 2000 }, Solver = new() { Accuracy = 0.3 } };
        Plan free = job.Plan(Jobs.Alone), held = job.Plan(Jobs.Alone with { MaxMemoryBytes = free.MemoryBytes - 1 });
        Assert.InRange(held.MemoryBytes, 1, free.MemoryBytes - 1);
        Assert.True(held.Order > free.Order && held.Chosen.CoreSeconds > free.Chosen.CoreSeconds);
        Jobs.Below(0.3, held.PredictedMisfit);
    }

    [Fact]
    public void Given_settings_are_held()
    {
        Plan plan = (Jobs.Uniform(2) with { Solver = new() { Order = 14, Spacing = [9, 7], TimeStep = 0.0007 }, Boundary = new() { Cells = 17 } }).Plan();
        Assert.Equal((14, 0.0007), (plan.Order, plan.TimeStep));
        Assert.Equal([9, 7], plan.Spacing);
        Assert.All(plan.Numerics.Layers, layer => Assert.Equal(17, layer.Cells));
    }

    [Theory]
    [InlineData(0.3, 0.1, 4)]
    [InlineData(0.7, 0.002, 351)]
    [InlineData(0.7009, 0.002, 351)]
    [InlineData(0.6999, 0.002, 350)]
    public void Traces_have_the_stated_number_of_samples(double duration, double interval, int count) =>
        Assert.Equal(count, (Jobs.Uniform(1) with { Duration = duration, SampleInterval = interval }).Shoot()[Quantity.P].SampleCount);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_weak_reflection_is_right_when_a_free_top_cancels_the_direct_wave(bool gridded)
    {
        float[] speeds = [.. Enumerable.Range(0, 200 * 100).Select(i => i % 100 < 50 ? 1800f : 2000f)];
        var job = new Simulation
        {
            Model = gridded ? new() { Vp = Distribution.Gridded(speeds, [200, 100], [10]) } : new() { Size = [2000, 1000], Vp = 1800, Layers = [new(495) { Vp = 2000 }] },
            Source = new() { Wavelet = Wavelet.Ricker(12), Positions = [new(500, 15)] },
            Receivers = new() { Positions = Position.Line(new(0, 15), new(1990, 15), 40) },
            Duration = 1.3,
            SampleInterval = 0.004,
            Boundary = new() { Top = BoundaryType.Free },
        };
        Jobs.Below(job.Solver.Accuracy, Benchmarks.RandomJobs.Misfit(job.Plan(Jobs.Alone)));
    }

    [Fact]
    public void A_job_that_cannot_fit_is_refused_at_once()
    {
        Problem problem = (Jobs.Uniform(3) with { Solver = new() { Spacing = [0.01] } }).Refusal();
        Assert.Equal("solver.spacing", problem.Key);
        Assert.Contains("TB of memory", problem.Message);
    }

    [Fact]
    public void Conventional_differences_refuse_a_varying_density()
    {
        Simulation simulation = Jobs.Uniform(2) with { Model = new() { Size = [900, 700], Vp = 2000, Rho = Distribution.Gradient(1000, 1) } };
        Assert.Contains("staggered", (simulation with { Solver = new() { Scheme = "fd" } }).Refusal().Message);
        Assert.Equal("staggered", simulation.Plan().Scheme);
    }

    [Fact]
    public void A_run_that_diverges_stops_and_names_the_step()
    {
        Plan plan = (Jobs.Uniform(2) with { Duration = 20, Solver = new() { Scheme = "fd", Order = 2, Spacing = [10] } }).Plan(Jobs.Alone);
        DivergenceException error = Assert.Throws<DivergenceException>(() => plan.ShootWith(numerics => numerics with { TimeStep = 0.0036 }));
        Assert.InRange(int.Parse(Regex.Match(error.Message, @"step (\d+)").Groups[1].Value, CultureInfo.InvariantCulture), 1, 600);
    }

    [Fact]
    public void Progress_ends_at_one_and_cancelling_stops_the_run()
    {
        List<double> reports = [];
        Simulation simulation = Jobs.Uniform(2).From(new(100, 100), new(200, 100), new(300, 100));
        simulation.Run(new() { Threads = 2 }, new Listener(reports.Add));
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1], 1e-12);

        using CancellationTokenSource source = new();
        Assert.Throws<OperationCanceledException>(() => simulation.Run(new() { Threads = 2 }, new Listener(_ => source.Cancel()), source.Token));
    }

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
