using System.Text.Json;

namespace Temblor.Tests.Analysis;

public class SchemeAnalysisTests
{
    [Theory]
    [InlineData(1, new[] { 0.626, 0.640, 0.655, 0.672, 0.691, 0.714, 0.741, 0.775, 0.821, 0.884, 0.968 })]
    [InlineData(2, new[] { 0.556, 0.568, 0.582, 0.597, 0.614, 0.634, 0.658, 0.689, 0.729, 0.786, 0.860 })]
    public void Courant_limits_match_table_2_of_Yang_2012(int dimensions, double[] printed)
    {
        foreach ((int i, double limit) in printed.Index())
            Assert.Equal(limit, new SchemeAnalysis("sspc", dimensions, eta: i / 10.0).MaxCourant, 0.002);
    }

    [Theory]
    [InlineData("irk-pcm", 3, 4, 0.495)]
    [InlineData("enad-frk", 1, 8, 0.6255)]
    [InlineData("enad-frk", 2, 8, 0.6255)]
    [InlineData("enad-frk", 3, 8, 0.53)]
    [InlineData("nad-rk4", 1, 4, 0.73)]
    [InlineData("nad-rk4", 2, 4, 0.6485)]
    [InlineData("nad-rk4", 3, 4, 0.5774)] // sqrt(8 / 24)
    [InlineData("fd", 3, 2, 0.57735)]
    [InlineData("staggered", 2, 4, 0.6061)] // 6 / (7 sqrt 2)
    [InlineData("lwc", 1, 4, 1.5)]
    public void Other_limits_are_the_known_ones(string scheme, int dimensions, int order, double limit) =>
        Assert.Equal(limit, new SchemeAnalysis(scheme, dimensions, order).MaxCourant, 0.001);

    [Theory]
    [InlineData("enad-frk", new[] { 0.024230, 0.025160, 0.028331, 0.033784, 0.037653, 0.027902 })]
    [InlineData("staggered", new[] { 0.178835, 0.171797, 0.159290, 0.139844, 0.110501 })]
    public void Phase_errors_match_table_1_of_Zhang_2016(string scheme, double[] printed)
    {
        var analysis = new SchemeAnalysis(scheme, 2, 8);
        foreach ((int i, double error) in printed.Index())
            Assert.Equal(error, analysis.MaxPhaseError((i + 1) / 10.0), 2e-5);
    }

    [Theory]
    [InlineData("fd", 2, 2)]
    [InlineData("staggered", 8, 2)]
    [InlineData("lwc", 8, 2)]
    [InlineData("sspc", 4, 1)]
    [InlineData("sspc", 4, 2)]
    [InlineData("sspc", 8, 2)]
    [InlineData("irk-dsm", 4, 2)]
    [InlineData("irk-pcm", 4, 3)]
    [InlineData("enad-frk", 8, 2)]
    [InlineData("enad-frk", 8, 3)]
    [InlineData("nad-rk4", 4, 2)]
    public void Real_runs_are_stable_just_under_the_limit_and_grow_just_over_it(string scheme, int order, int dimensions)
    {
        double limit = new SchemeAnalysis(scheme, dimensions, order).MaxCourant * 10 / 2000;
        Simulation simulation = Jobs.Uniform(dimensions).From(Jobs.At(dimensions, 33, 47, 61)).To(Jobs.At(dimensions, 100, 100, 100)) with
        {
            Model = new() { Size = Vec3.All(160).ToArray(dimensions), Vp = 2000 },
            Duration = 1500 * limit,
            Solver = new() { Scheme = scheme, Order = order, Spacing = [10], TimeStep = 0.98 * limit },
            Boundary = new() { Type = BoundaryType.Periodic },
        };
        double[] trace = simulation.Shoot()[Quantity.P].Values;
        Jobs.Below(3, Spans.Peak(trace.AsSpan(trace.Length / 2)) / Spans.Peak(trace.AsSpan(0, trace.Length / 8)));
        Assert.Throws<DivergenceException>(() => simulation.Plan(Jobs.Alone).ShootWith(numerics => numerics with { TimeStep = 1.03 * limit }));
        Assert.Equal("solver.time_step", (simulation with { Solver = simulation.Solver with { TimeStep = 1.03 * limit } }).Refusal().Key);
    }

    [Fact]
    public void The_command_prints_figures_and_draws_several_schemes_together()
    {
        using Workspace folder = new();
        JsonElement figures = JsonElement.Parse(folder.Temblor("analyze", "enad-frk", "--dimensions", "2", "--courant", "0.5", "--json").Out);
        Assert.Equal(0.6255, figures.GetProperty("max_courant").GetDouble(), 0.001);
        Assert.Equal(0.037653, figures.GetProperty("max_phase_error").GetDouble(), 2e-5);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));

        Assert.Equal(0, folder.Temblor("analyze", "sspc", "lwc:8", "--eta", "0.5", "--dimensions", "2").Status);
        Assert.Equal(["curves.csv", "direction.png", "dispersion.png", "dissipation.png"], Directory.GetFiles(folder["analysis.out"]).Select(Path.GetFileName).Order());
        Assert.Equal(2, folder.Temblor("analyze", "fd", "--eta", "0.5", "--dimensions", "2").Status);
    }
}
