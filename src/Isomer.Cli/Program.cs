using System.CommandLine;
using Isomer.Cli;

AddressSpace.Widen(args);
var clock = new ProcessClock();
try
{
    StandardStreams.UseUnicode();
    var parsed = Commands.Parse(args, clock);
    return parsed.Invoke(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception error)
{
    var (message, exitCode) = error switch
    {
        UserError or UnauthorizedAccessException => (error.Message, 1),
        IOException => ($"cannot write: {error.Message}", 1),
        OutOfMemoryException => ("out of memory", 1),
        _ => ($"internal error: {error.Message}", 2),
    };
    StandardStreams.Complain(message);
    return exitCode;
}
