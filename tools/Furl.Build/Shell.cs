using System.Diagnostics;

namespace Furl.Tasks;

internal sealed class TaskFailedException(string message) : Exception(message);

/// <summary>Starts programs. Paths count from the repository's root, where the build script starts.</summary>
internal static class Shell
{
    public static string? Find(string program)
    {
        string[] extensions = OperatingSystem.IsWindows() ? [".exe", ".cmd"] : [""];
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(directory => extensions.Select(extension => Path.Combine(directory, program + extension)))
            .FirstOrDefault(File.Exists);
    }

    public static void Run(string program, params string[] arguments) => RunIn(".", program, arguments);

    public static void RunIn(string directory, string program, params string[] arguments)
    {
        if (!SucceedsIn(directory, program, arguments))
            throw new TaskFailedException($"`{program} {string.Join(' ', arguments)}` failed.");
    }

    public static bool Succeeds(string program, params string[] arguments) => SucceedsIn(".", program, arguments);

    public static void Announce(string step) => Console.Error.WriteLine($"==> {step}");

    private static bool SucceedsIn(string directory, string program, string[] arguments)
    {
        var path = Find(program) ?? throw new TaskFailedException($"This task needs `{program}`, which is not on the PATH.");
        using var process = Process.Start(new ProcessStartInfo(path, arguments) { WorkingDirectory = Path.GetFullPath(directory) })!;
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
