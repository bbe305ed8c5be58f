using Furl.Cli.Commands;
using Furl.Cli.Library;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Cli.Watching;

namespace Furl.Cli;

/// <summary>The native <c>furl</c> command.</summary>
internal static class FurlCommand
{
    /// <summary>Returns the exit status: 0 built, 1 failed.</summary>
    public static int Run(string[] arguments)
    {
        try
        {
            return Dispatch(arguments);
        }
        catch (Exception exception)
        {
            Reporter.PrintError(exception);
            return 1;
        }
    }

    private static int Dispatch(string[] arguments)
    {
        if (LibraryCommand.IsAskedFor(arguments))
            return LibraryCommand.Run(arguments[1..]);
        var invocation = new Invocation(arguments, Dialect.Furl, hasPipedInput: arguments.Length == 0 && Console.IsInputRedirected);
        if (invocation.HelpOrVersion(StandardStream.Output.Palette) is { } text)
        {
            StandardStream.Output.Write(text);
            return 0;
        }
        if (invocation.FeatureThatNeedsNode is { } feature)
            return NodeHandover.Run(arguments, feature);

        var flags = invocation.Flags;
        if (flags.Unknown is [var unknown, ..])
            throw CliLogs.UnknownFlag(unknown).ToException();
        new OptionChecker().CheckFlags(flags.Input, flags.Output, flags.Command);
        foreach (var setting in flags.Command["environment"].Texts())
            Environment.SetEnvironmentVariable(setting.Split(':')[0], setting.Split(':', 2).ElementAtOrDefault(1) ?? "true");

        var file = invocation.ConfigurationPath;
        if (flags.Watches)
            return WatchCommand.Run(flags, () => Bundle.Plan(file, flags), file is null ? [] : [file]);
        return BuildCommand.Run(flags, Bundle.Plan(file, flags));
    }
}
