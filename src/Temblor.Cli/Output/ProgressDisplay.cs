using System.Diagnostics;
using Spectre.Console;

namespace Temblor.Cli.Output;

/// <summary>A bar with the time left for a person, and an occasional line for a log.</summary>
internal static class ProgressDisplay
{
    public static void While(Terminal terminal, Action<IProgress<double>> work)
    {
        if (terminal.IsInteractive)
        {
            ShowBar(terminal, work);
            return;
        }

        var clock = Stopwatch.StartNew();
        double next = 10;
        work(new Listener(done =>
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (seconds < next)
                return;
            next = seconds + Math.Max(10, seconds / done / 50);
            terminal.Error.WriteLine($"{100 * done:0}% done, {PlanReport.Time(seconds * (1 - done) / done)} left");
        }));
    }

    private static void ShowBar(Terminal terminal, Action<IProgress<double>> work) => AnsiConsole
        .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes })
        .Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn())
        .Start(display =>
        {
            ProgressTask task = display.AddTask("left", maxValue: 1);
            work(new Listener(done => task.Value = done));
        });

    // Progress<T> would post to the thread pool, and so report late and out of order.
    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
