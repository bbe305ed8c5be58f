using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Furl.Writing;

/// <summary>
/// Names files as <c>.furl-MACHINE-PROCESS-RANDOM.tmp</c>, so that a later build can tell those of a killed build
/// from those of one that is writing to the same folder.
/// </summary>
internal static class TemporaryFiles
{
    private const string Prefix = ".furl-", Suffix = ".tmp";

    // Process ids are reused, and those of another machine or container cannot be looked up.
    private static readonly TimeSpan LongestWrite = TimeSpan.FromMinutes(10);

    private static readonly string Machine =
        XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(Environment.MachineName)).ToString("x", null);

    public static string NewPathIn(string? folder) =>
        Path.Join(folder, $"{Prefix}{Machine}-{Environment.ProcessId}-{Random.Shared.NextInt64():x}{Suffix}");

    public static void RemoveAbandoned(string folder)
    {
        try
        {
            foreach (var path in Directory.GetFiles(folder, $"{Prefix}*{Suffix}").Where(IsAbandoned))
                File.Delete(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Tidying is no reason to fail a build.
        }
    }

    private static string[] PartsOf(string path) => Path.GetFileName(path)[Prefix.Length..^Suffix.Length].Split('-');

    private static bool IsAbandoned(string path) => PartsOf(path) switch
    {
        // The first release named no owner.
        [var random] => random.Length > 0 && random.All(char.IsAsciiHexDigit),
        [var machine, var owner, _] when int.TryParse(owner, CultureInfo.InvariantCulture, out var process) =>
            (machine == Machine && !IsRunning(process))
            || DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LongestWrite,
        _ => false,
    };

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
