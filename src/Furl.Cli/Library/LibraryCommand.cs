using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Furl.Cli.Commands;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Cli.Watching;
using Furl.Files;
using Furl.Library;
using Furl.Library.Projects;

namespace Furl.Cli.Library;

/// <summary><c>furl lib</c> and its subcommands.</summary>
internal static class LibraryCommand
{
    /// <summary>A module named lib is written <c>./lib</c>.</summary>
    public static bool IsAskedFor(string[] arguments) => arguments is ["lib", ..];

    public static int Run(string[] arguments)
    {
        if (arguments is ["test" or "lint", .. var forwarded])
        {
            var tools = new ProjectTools(new Package(Environment.CurrentDirectory, DiskFileSystem.Instance));
            return WaitFor(arguments[0] == "test" ? tools.StartTests(forwarded) : tools.StartLinter(forwarded));
        }

        var subcommand = arguments is ["build" or "watch" or "create", ..] ? arguments[0] : null;
        var flags = new LibraryFlags(subcommand is null ? arguments : arguments[1..]);
        if (flags.IsOn("help") || flags.IsOn("version"))
        {
            StandardStream.Output.Write(flags.IsOn("help") ? Help(StandardStream.Output.Palette) : $"furl {Versions.Furl}\n");
            return 0;
        }
        if (flags.TextOf("cwd") is { } folder)
            Environment.CurrentDirectory = Directory.Exists(folder) ? folder : throw CliLogs.NoSuchFolder(folder).ToException();
        if (subcommand == "create")
            return Create(flags);

        var isWatching = subcommand == "watch" || flags.IsOn("watch");
        IJob[] jobs = [new LibraryJob(flags, flags.ToOptions(isWatching))];
        return isWatching ? WatchCommand.Run(flags.Shared(), () => jobs, []) : BuildCommand.Run(flags.Shared(), jobs);
    }

    private static int Create(LibraryFlags flags)
    {
        var name = flags.Words is [var only] ? only : throw CliLogs.ProjectNameMissing().ToException();
        var folder = Template.Create(Environment.CurrentDirectory, name, flags.TextOf("template") ?? "basic");
        // No registry has Furl, so a dependency on it would break `npm install`.
        new Reporter(flags.Shared()).Print($"""
            Created {name}. To start:

              cd {folder}
              npm install
              npm test
              npm run build

            Its scripts run the furl on your PATH. For a copy of its own, install the {NodeRuntime.NpmPackageName} tarball there with --save-dev.

            """);
        return 0;
    }

    private static int WaitFor(Process tool)
    {
        // Ctrl-C reaches the tool too, which decides what it means.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => tool.Kill(entireProcessTree: true));
        tool.WaitForExit();
        return tool.ExitCode;
    }

    private static string Help(Palette palette)
    {
        var text = new StringBuilder($"""
            furl lib: builds a publishable library from its package.json

            {palette.Bold("Usage")}
              furl lib [build] [ENTRY...] [FLAGS]   build once
              furl lib watch [ENTRY...] [FLAGS]     build after each change
              furl lib create NAME                  start a new library
              furl lib test [ARGUMENTS]             run the project's Vitest or Jest
              furl lib lint [ARGUMENTS]             run the project's ESLint

            """);
        foreach (var section in LibraryFlags.Sections)
            HelpText.AppendSection(text, section, palette);
        return text.ToString();
    }
}
