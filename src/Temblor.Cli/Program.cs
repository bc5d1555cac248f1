using System.Runtime.InteropServices;
using Temblor.Cli;

if (args is ["run", ..])
    StartUp.CompileAhead();

using CancellationTokenSource interrupt = new();
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return App.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, Environment.CurrentDirectory, interrupt.Token));

// The first signal asks the run to stop cleanly; a second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
