// read-lines COUNT PROGRAM ARGUMENTS...: starts a program on a pipe, as MiniZinc does, reads so many lines and closes
// the pipe. It succeeds if the lines came and the program then ends quietly.
using System.Diagnostics;
using System.Globalization;

var start = new ProcessStartInfo(args[1], args[2..]) { RedirectStandardOutput = true, RedirectStandardError = true };
using var program = Process.Start(start)!;
for (int left = int.Parse(args[0], CultureInfo.InvariantCulture); left > 0; left--)
    if (program.StandardOutput.ReadLine() is null) return 1;
program.StandardOutput.Close();
string errors = program.StandardError.ReadToEnd();
program.WaitForExit();
Console.Error.Write(errors);
return errors.Length > 0 ? 1 : program.ExitCode;
