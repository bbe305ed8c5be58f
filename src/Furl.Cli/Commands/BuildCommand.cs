using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Files;

namespace Furl.Cli.Commands;

internal static class BuildCommand
{
    /// <summary>Runs each job in turn, and stops at the first that fails.</summary>
    public static int Run(Flags flags, IReadOnlyList<IJob> jobs)
    {
        var reporter = new Reporter(flags);
        try
        {
            foreach (var job in jobs)
                job.Run(new(reporter, DiskFileSystem.Instance));
        }
        finally
        {
            reporter.Flush();
        }
        if (flags.IsOn("failAfterWarnings") && reporter.WarningCount > 0)
            throw CliLogs.FailedAfterWarnings(reporter.WarningCount).ToException();
        return 0;
    }
}
