using System.Text.Json;
using Temblor.Cli.Experiments;

namespace Temblor.Tests.Cli;

public sealed class ReproduceTests : IDisposable
{
    private readonly Workspace _folder = new();

    public static TheoryData<string> Names => [.. Experiment.All.Select(experiment => experiment.Name)];

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void An_experiment_leaves_its_report_its_figures_and_jobs_that_can_be_planned(string name)
    {
        bool needsData = Experiment.All.Single(experiment => experiment.Name == name).Lacks(new(null)) is not null;
        if (needsData)
            Assert.Contains("github.com", _folder.Temblor("reproduce", name).Error);
        Outcome outcome = _folder.Temblor(["reproduce", name, "--quick", "--out", "found", .. needsData ? ["--data", Workspace.Data("")] : (string[])[]]);
        Assert.True(outcome.Status == 0, outcome.Error);
        JsonElement report = JsonElement.Parse(File.ReadAllText(_folder["found/report.json"]));
        Assert.All(report.GetProperty("rows").EnumerateArray(), row => Assert.True(row.TryGetProperty("value", out _) || row.GetProperty("measured").GetString() is "refused" or "diverges", $"{row}"));
        Assert.NotEmpty(report.GetProperty("figures").EnumerateArray());
        Assert.All(report.GetProperty("figures").EnumerateArray(), figure => Assert.True(new FileInfo(_folder[$"found/{figure}"]).Length > 10_000));
        Assert.All(Directory.GetFiles(_folder["found"], "reference*.toml").Take(1), job => Assert.Equal(0, _folder.Temblor("plan", job).Status));
    }
}
