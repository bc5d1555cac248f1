using System.Runtime.InteropServices;
using Temblor.Cli;

Launcher? launcher = Launcher.Find();
if (args is ["run", ..] && launcher is null)
    StartUp.CompileAhead();

using CancellationTokenSource interrupt = new();
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, Environment.CurrentDirectory, interrupt.Token);
return launcher is null ? App.Run(args, terminal) : RankedApp.Run(args, terminal, launcher);

// The first signal asks the run to stop cleanly; a second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
