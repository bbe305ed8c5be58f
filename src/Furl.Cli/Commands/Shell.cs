using System.ComponentModel;
using System.Diagnostics;

namespace Furl.Cli.Commands;

/// <summary>Runs commands that the user wrote for a shell. Nothing else is ever put into them.</summary>
internal static class Shell
{
    /// <summary>Waits for the command, and returns how it failed, or null.</summary>
    public static string? Run(string command)
    {
        try
        {
            using var process = Start(command);
            process.WaitForExit();
            return process.ExitCode == 0 ? null : $"failed with status {process.ExitCode}";
        }
        catch (Win32Exception exception)
        {
            return $"could not start: {exception.Message}";
        }
    }

    public static Process Start(string command) => OperatingSystem.IsWindows()
        ? Process.Start(Environment.GetEnvironmentVariable("ComSpec") ?? "cmd.exe", $"/d /s /c \"{command}\"")
        : Process.Start("/bin/sh", ["-c", command]);
}
