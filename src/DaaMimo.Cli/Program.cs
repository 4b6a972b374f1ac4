using System.Text;
using DaaMimo.Cli;
using DaaMimo.Cli.Output;
using var signals = new Signals();
var messages = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true, NewLine = "\n" };
return CommandLine.Run(args, new Terminal(Console.OpenStandardInput(), Console.OpenStandardOutput(), messages) { IsProcess = true });
