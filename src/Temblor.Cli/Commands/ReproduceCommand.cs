using System.CommandLine;
using System.Diagnostics;
using Temblor.Cli.Experiments;

namespace Temblor.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "An experiment; sspc, enad, pcm or pml for one paper's; or all. Without it they are listed.", HelpName = "NAME", Arity = ArgumentArity.ZeroOrOne };
        var output = new Option<string>("--out") { Description = "The folder for the reports. Default: reproduce.out, with a folder for each.", HelpName = "DIR" };
        var data = new Option<string>("--data") { Description = "A folder that holds Marmousi and the salt section.", HelpName = "DIR" };
        var quick = new Option<bool>("--quick") { Description = "Shrinks each experiment fivefold, to test it." };
        name.CompletionSources.Add([.. Experiment.All.Select(experiment => experiment.Name), "all"]);
        var command = new Command("reproduce", "Reruns published experiments, and reports printed and measured values side by side.") { name, output, data, quick };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is not { } wanted)
            {
                terminal.Out.Write(string.Concat(Experiment.All.Select(experiment => $"{experiment.Name,-18}{experiment.Subject}: {experiment.Paper}\n")));
                return;
            }

            Experiment[] chosen = [.. Experiment.All.Where(experiment => wanted == "all" || wanted == experiment.Name || wanted == experiment.Name.Split('-')[0])];
            string? folder = parsed.GetValue(data) is { } given ? terminal.Resolve(given) : null;
            if (chosen.Length == 0)
                throw new RefusalException($"There is no experiment \"{wanted}\". List them with: temblor reproduce");
            if (folder is not null && !Directory.Exists(folder))
                throw new RefusalException($"--data {folder}: There is no such folder. Check the path.");
            var models = new PublicModels(folder);
            foreach (Experiment experiment in chosen)
            {
                string root = terminal.Resolve(parsed.GetValue(output) ?? "reproduce.out");
                string? lack = experiment.Lacks(models) is { } source ? $"{experiment.Name} needs a public model that is not shipped. Put it in a folder, and name that with --data. {source}" : null;
                if (lack is null)
                    Run(experiment, chosen.Length == 1 && parsed.GetValue(output) is not null ? root : Path.Combine(root, experiment.Name), models, parsed.GetValue(quick), terminal);
                else
                    terminal.Warn(chosen.Length > 1 ? $"Skipped: {lack}" : throw new RefusalException(lack));
            }
        });
        return command;
    }

    private static void Run(Experiment experiment, string folder, PublicModels models, bool quick, Terminal terminal)
    {
        terminal.Error.WriteLine($"{experiment.Name}: {experiment.Subject}");
        (string text, string json) = (Path.Combine(Directory.CreateDirectory(folder).FullName, "report.md"), Path.Combine(folder, "report.json"));

        // An old report must not outlive the figures that it describes.
        File.Delete(text);
        File.Delete(json);
        (var clock, var report) = (Stopwatch.StartNew(), new Report(experiment, quick));
        experiment.Run(new Lab(Path.TrimEndingDirectorySeparator(folder), report, models, new(), terminal) { IsQuick = quick });
        string markdown = report.ToMarkdown(clock.Elapsed.TotalSeconds);
        File.WriteAllText(json, report.ToJson(clock.Elapsed.TotalSeconds));
        File.WriteAllText(text, markdown + string.Concat(report.Figures.Select(figure => $"\n![{Path.GetFileNameWithoutExtension(figure)}]({figure})\n")));
        terminal.Out.WriteLine(markdown);
        terminal.Error.WriteLine($"The report, figures and job files are in {folder}");
    }
}
