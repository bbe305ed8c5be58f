using Furl.Text.SourceMaps;

namespace Furl.Library.Planning;

/// <summary>TSDX's files: an ES module, and every other format once for development and once, minified, for production.</summary>
internal static class TsdxPlan
{
    public static LibraryPlan For(Package package, LibraryOptions options, List<string> entries)
    {
        var folder = package.At(options.Output ?? "dist");
        var artifacts = new List<Artifact>();
        var switches = new List<KeyValuePair<string, string>>();
        foreach (var entry in entries)
        {
            var isMain = entry == entries[0];
            var name = isMain ? FileNameOf(options.Name ?? package.Name) : Path.GetFileNameWithoutExtension(entry);
            foreach (var format in options.Formats ?? [LibraryFormat.Cjs, LibraryFormat.Esm])
            {
                var stem = $"{name}.{format.ToString().ToLowerInvariant()}";
                if (format is LibraryFormat.Esm or LibraryFormat.Modern)
                {
                    artifacts.Add(new(entry, format, Path.Join(folder, $"{stem}.js")) { IsMinified = options.Compresses ?? false });
                    continue;
                }
                var extension = format == LibraryFormat.Cjs && package.IsModule ? "cjs" : "js";
                var (development, production) = ($"{stem}.development.{extension}", $"{stem}.production.min.{extension}");
                artifacts.Add(new(entry, format, Path.Join(folder, development)) { Mode = "development", IsMinified = false });
                artifacts.Add(new(entry, format, Path.Join(folder, production)) { Mode = "production", IsMinified = options.Compresses ?? true });
                if (format == LibraryFormat.Cjs)
                    switches.Add(new(Path.Join(folder, $"{(isMain ? "index" : name)}.{extension}"), Switch(development, production)));
            }
        }
        return new(artifacts, folder) { Extras = switches };
    }

    private static string FileNameOf(string packageName) =>
        string.Concat(packageName[(packageName.LastIndexOf('/') + 1)..].ToLowerInvariant().Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_'));

    // Bundlers and Node's scan for named exports both recognise this shape.
    private static string Switch(string development, string production) => $$"""
        'use strict';

        if (process.env.NODE_ENV === 'production') {
          module.exports = require({{JsonText.Quote("./" + production)}});
        } else {
          module.exports = require({{JsonText.Quote("./" + development)}});
        }

        """;
}
