using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Diagnostics;

namespace Furl.Cli;

/// <summary>The catalogue of the command's own messages.</summary>
internal static class CliLogs
{
    private const string InvalidOption = "INVALID_OPTION";
    private const string UnknownOption = "UNKNOWN_OPTION";

    public static Log UnknownFlag(string name) =>
        new(UnknownOption, $"there is no flag {(name.Length == 1 ? "-" : "--")}{name}") { Hint = OptionHints.ForFlag(name) };

    public static Log UnknownLibraryFlag(string name, string? closest) =>
        new(UnknownOption, $"furl lib has no flag {(name.Length == 1 ? "-" : "--")}{name}") { Hint = closest is null ? "furl lib --help lists the flags" : $"did you mean --{closest}?" };

    public static Log NoSuchFolder(string folder) => new(InvalidOption, $"--cwd names {folder}, which is not a folder");

    public static Log ProjectNameMissing() => new("MISSING_OPTION", "furl lib create needs one name") { Hint = "write: furl lib create my-library" };

    public static Log MissingFlagValue(Option option) =>
        new(InvalidOption, $"--{option.Name} needs a value") { Hint = $"write {HelpText.Usage(option)}; join a value that starts with a hyphen to the flag by =" };

    public static Log FlagInsideBundle(Option option, string argument) =>
        new(InvalidOption, $"-{option.Letter} needs a value, so it cannot be followed by other letters in {argument}")
        {
            Hint = argument.Length > 3 && OptionTable.Find(argument[1..]) is not null ? $"did you mean -{argument}?" : $"write {HelpText.Usage(option)}",
        };

    public static Log InvalidPair(Option option, string pair) =>
        new(InvalidOption, $"--{option.Name} takes pairs, and \"{pair}\" is not one") { Hint = $"write {HelpText.Usage(option)}" };

    public static Log FileLimitBelowCores(int cores) =>
        new("UNSUPPORTED_OPTION", $"each of Furl's {cores} threads has one file open at a time, and maxParallelFileOps cannot lower that")
        {
            Hint = "set the environment variable DOTNET_PROCESSOR_COUNT to use fewer threads",
        };

    public static Log EntriesGivenTwice() =>
        new("DUPLICATE_IMPORT_OPTIONS", "some entries follow --input and others stand alone") { Hint = "put --input before every entry, or before none" };

    public static Log EntryNameUsedTwice(string name) =>
        new(InvalidOption, $"two entries are named \"{name}\"") { Hint = "give each its own name: NAME=FILE" };

    public static Log EmptyDestination() =>
        new(InvalidOption, "the name of the output file or folder is empty") { Hint = "if it comes from a shell variable, check that the variable is set" };

    public static Log VisibleIndent(string indent) =>
        new(InvalidOption, $"--indent would put \"{indent}\" before each line of code") { Hint = "give the white space itself, as in --indent '  '" };

    public static Log NoEntry() =>
        new("MISSING_OPTION", "there is nothing to bundle") { Hint = "name an entry module, as in: furl src/main.js" };

    public static Log NoDefaultConfiguration(string[] names) =>
        new("MISSING_CONFIG", $"this folder has no {Spelling.Alternatives(names)}") { Hint = "name the configuration: --config FILE" };

    public static Log SourceMapOnStandardOutput() =>
        new("ONLY_INLINE_SOURCEMAPS", "a bundle on standard output has nowhere to put a source map file")
        {
            Hint = "use --sourcemap inline, or write to a --file or --dir",
        };

    public static Log BinaryOnStandardOutput(string name) =>
        new(InvalidOption, $"the bundle includes {name}, which is not text and cannot share standard output") { Hint = "write to a folder with --dir" };

    public static Log SeveralFilesOnStandardOutput(int count) =>
        new("SEVERAL_FILES_ON_STDOUT", $"the bundle is {count} files, which standard output shows one after another")
        {
            Hint = "to use them, write them to a folder with --dir",
        };

    public static Log FailedAfterWarnings(int count) =>
        new("FAIL_AFTER_WARNINGS", $"the build gave {Display.Count(count, "warning")}, and --failAfterWarnings is set");

    public static Log WatchNeedsDestination() =>
        new("MISSING_OPTION", "a watched build needs a place to write to") { Hint = "add --file FILE or --dir FOLDER" };

    public static Log NothingToWatch() =>
        new(InvalidOption, "every configuration has \"watch\": false, so there is nothing to watch") { Hint = "leave out --watch" };

    public static Log InputInsideOutput(string input, string folder) =>
        new(InvalidOption, $"the entry {input} is inside the output folder {folder}, so each build could set off the next")
        {
            Hint = "choose another folder, or pass --watch.allowInputInsideOutputPath",
        };

    public static Log WatchingByPolling(string reason) =>
        new("WATCH_POLLING", $"the system will not report changes ({reason}), so files are checked once a second")
        {
            Hint = OperatingSystem.IsLinux() ? "raise fs.inotify.max_user_watches and max_user_instances with sysctl" : null,
        };

    public static Log HookFailed(string hook, string reason) => new("WATCH_HOOK_FAILED", $"the command of watch.{hook} {reason}");

    public static Log NodeMissing(string feature) =>
        new("NODE_REQUIRED", $"{feature} needs Node.js, which is not on the PATH")
        {
            Hint = "install Node.js 20 or later and run: npm install --save-dev furl-bundler. Plain options can go in furl.json instead",
        };

    public static Log PackageMissing(string feature) =>
        new("NODE_REQUIRED", $"{feature} needs Furl's npm package, which this project does not have")
        {
            Hint = "run: npm install --save-dev furl-bundler. Plain options can go in furl.json instead",
        };
}
