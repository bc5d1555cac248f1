using System.CommandLine;
using System.Diagnostics;
using Temblor.Cli.Jobs;
using Temblor.Cli.Output;
using Temblor.Imaging;

namespace Temblor.Cli.Commands;

internal static class ImagingCommands
{
    public static Command Migrate(Terminal terminal) => Create(terminal, new("migrate", "image", false), "Images observed gathers by reverse-time migration.", (run, place) =>
    {
        ModelArray image = run.Showing(place, run.Imager.Migrate);
        return (image, _ => { });
    });

    public static Command Gradient(Terminal terminal) => Create(terminal, new("gradient", "gradient", true), "Computes the misfit to observed gathers, and its derivative by each sample of vp.", (run, place) =>
    {
        GradientResult result = run.Showing(place, run.Imager.Gradient);
        terminal.Error.WriteLine($"The objective is {result.Objective:G8}.");
        return (result.Derivative, json => json.WriteNumber("objective", result.Objective));
    });

    public static Command Invert(Terminal terminal) => Create(terminal, new("invert", "vp", true), "Fits vp to observed gathers by full-waveform inversion.", (run, place) =>
    {
        var report = new InversionReport(run.Job, terminal);
        InversionResult result = run.Imager.Invert(run.Job.Inversion, report, place);
        terminal.OnLead(() => report.Write(result, run.Staged));
        return (result.Vp, json => InversionReport.WriteTo(json, result));
    });

    private static Command Create(Terminal terminal, ImagingKind kind, string description, ImagingRun.Work work)
    {
        var command = new Command(kind.Command, description);
        var arguments = new JobArguments(command);
        var folder = new FolderArguments(command, $".{kind.Command}.out");
        var data = new Option<string>("--data") { Description = "The observed pressure: SEG-Y, SU, RSF, .npy, or a run's folder.", HelpName = "GATHERS", Required = true };
        command.Add(data);
        command.SetAction(parsed =>
        {
            (var clock, ObservedData? observed) = (Stopwatch.StartNew(), null);
            terminal.Together(() => observed = new(terminal.Resolve(parsed.GetRequiredValue(data))));
            using (observed)
            {
                Job job = arguments.Load(parsed, terminal, new(observed!.Complete, (simulation, problems) =>
                {
                    problems.AddRange(Imager.Objections(simulation, kind.Differentiates));
                    return Imager.Prepared(simulation);
                }));
                new ImagingRun(kind, job, observed, terminal, clock).Run(folder.Path(parsed, arguments.JobPath(parsed), terminal), folder.Fresh(parsed), folder.CheckpointSeconds(parsed, terminal), work);
            }
        });
        return command;
    }
}
