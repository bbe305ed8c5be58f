using System.Text;
using Furl.Cli.Terminal;

namespace Furl.Cli.Options;

internal static class HelpText
{
    private const int HelpColumn = 34;

    public static string For(Dialect dialect, Palette palette)
    {
        var command = dialect == Dialect.Furl ? "furl" : "rollup";
        var text = new StringBuilder();
        text.Append(dialect == Dialect.Furl ? FurlIntroduction(palette) : RollupIntroduction(palette));
        foreach (var section in OptionTable.Sections)
            AppendSection(text, section, palette);
        text.Append('\n').Append($"""
            Every switch also has a --no- form, and names may be written with hyphens: --keep-names.
            With no --file or --dir, the bundle goes to standard output. {command} exits with 0 when it
            has built, and with 1 when it has failed.

            """);
        return text.ToString();
    }

    public static void AppendSection(StringBuilder text, OptionSection section, Palette palette)
    {
        text.Append('\n').Append(palette.Bold(section.Title)).Append('\n');
        foreach (var option in section.Options.Where(option => option.HasFlag && option.Takes != Takes.Group))
        {
            var usage = "  " + Usage(option);
            var gap = usage.Length + 2 <= HelpColumn ? new string(' ', HelpColumn - usage.Length) : '\n' + new string(' ', HelpColumn);
            text.Append(palette.Cyan(usage)).Append(gap).Append(option.Help).Append('\n');
        }
    }

    public static string Usage(Option option)
    {
        var flag = $"{(option.Letter == '\0' ? "" : $"-{option.Letter}, ")}--{(option.IsOnByDefault ? "[no-]" : "")}{option.Name}";
        var value = option.Placeholder ?? (option.Choices is null ? null : string.Join('|', option.Choices));
        return value is null ? flag : option.Accepts(Takes.Boolean) ? $"{flag} [{value}]" : $"{flag} {value}";
    }

    private static string FurlIntroduction(Palette palette) => $"""
        furl {Versions.Furl}: bundles JavaScript, with Rollup's output and options

        {palette.Bold("Usage")}
          furl ENTRY... [FLAGS]
          furl lib                                  build a library from its package.json; see furl lib --help

        {palette.Bold("Examples")}
          furl src/main.js -f iife -o bundle.js                    one script for a web page
          furl src/main.tsx -d dist --platform browser --minify    an app, in chunks
          furl cli.ts --platform node -o cli.mjs                   a program for Node
          furl src/main.js -d dist -m --watch                      rebuild after each change, with source maps
          furl -c                                                  what furl.json or rollup.config.js describes

        """;

    private static string RollupIntroduction(Palette palette) => $"""
        rollup version {Versions.Rollup}
        This is Furl {Versions.Furl}, acting as Rollup: its built-ins are off unless --builtins is given.

        {palette.Bold("Usage")}
          rollup ENTRY... [FLAGS]
          rollup -c [FILE] [FLAGS]

        """;
}
