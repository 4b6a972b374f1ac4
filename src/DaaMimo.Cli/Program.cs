using System.Text;
using DaaMimo.Cli;
using DaaMimo.Cli.Output;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var messages = new StreamWriter(StandardStreams.OpenError(), utf8) { AutoFlush = true, NewLine = "\n" };
var input = Posix.WasClosed(0) ? Stream.Null : Console.OpenStandardInput();
var terminal = new Terminal(input, StandardStreams.OpenOutput(), messages) { IsProcess = true };
using var interrupt = terminal.Signals.HandleInterrupt();
using var terminate = terminal.Signals.HandleTerminate();
return CommandLine.Run(args, terminal);
