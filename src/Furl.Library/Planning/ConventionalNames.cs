using System.Text.Json;
using Furl.Resolution;

namespace Furl.Library.Planning;

/// <summary>Microbundle's file names: a stem from <c>main</c> or the entry, and each format's ending from its field.</summary>
internal sealed class ConventionalNames
{
    private readonly Package _package;
    private readonly LibraryOptions _options;
    private readonly bool _hasSeveralEntries;
    private readonly string _main;

    public ConventionalNames(Package package, LibraryOptions options, int entryCount)
    {
        (_package, _options, _hasSeveralEntries) = (package, options, entryCount > 1);
        var output = options.Output ?? package["main"].Text() ?? (Published(LibraryFormat.Cjs) ?? Published(LibraryFormat.Modern)) ?? "dist";
        var isFile = Path.GetExtension(output) is ".js" or ".mjs" or ".cjs" or ".ts" or ".tsx" or ".jsx" && !package.HasFolder(output);
        _main = package.At(isFile ? output : Path.Join(output, package.Name[(package.Name.LastIndexOf('/') + 1)..] + ".js"));
    }

    public string Folder => Path.GetDirectoryName(_main)!;

    /// <summary>A bundle's path without its extension and the word before it that names the format.</summary>
    public static string StemOf(string path)
    {
        var stem = Sources.WithoutExtension(path);
        return Path.GetExtension(stem) is ".umd" or ".cjs" or ".es" or ".esm" or ".m" or ".module" or ".modern" or ".iife" ? Sources.WithoutExtension(stem) : stem;
    }

    public string PathOf(string source, LibraryFormat format)
    {
        var isMain = !_hasSeveralEntries || Path.GetFileNameWithoutExtension(source) == "index" && IsFirstLevel(source);
        var stem = isMain ? StemOf(_main) : Path.Join(Folder, NameOf(source));
        if (!_options.UsesManifestNames)
            return isMain ? _main : stem + Path.GetExtension(_main);
        var named = FieldFor(format);
        if (named is not null && isMain && _options.Output is null)
            return _package.At(named);
        var name = Path.GetFileName(named);
        return stem + (name?.IndexOf('.') is > 0 and var dot ? name[dot..] : DefaultEnding(format));
    }

    private bool IsFirstLevel(string source) => _package.Relative(source).Count('/') <= 1;

    private static string NameOf(string source) =>
        Path.GetFileNameWithoutExtension(source) is var name && name == "index" ? Path.GetFileName(Path.GetDirectoryName(source)!) : name;

    private string? FieldFor(LibraryFormat format) => format switch
    {
        LibraryFormat.Modern => Published(format, "exports") ?? _package["syntax"].Field("esmodules").Text() ?? _package["esmodule"].Text(),
        LibraryFormat.Esm => BuiltFile("module") ?? BuiltFile("jsnext:main"),
        LibraryFormat.Umd => _package["umd:main"].Text() ?? _package["unpkg"].Text() ?? Published(format),
        LibraryFormat.Iife when _options.Formats?.Contains(LibraryFormat.Cjs) == true => null,
        LibraryFormat.System => null,
        _ => _package["cjs:main"].Text() ?? Published(LibraryFormat.Cjs, "main") ?? Published(LibraryFormat.Cjs),
    };

    // Older packages point these fields at their sources.
    private string? BuiltFile(string field) => _package[field].Text() is { } path && !path.Contains("src/", StringComparison.Ordinal) ? path : null;

    private string? Published(LibraryFormat format, string? field = null)
    {
        // A lone string in "exports" is the modern bundle, whatever its extension.
        if (format == LibraryFormat.Modern && _package["exports"].ValueKind == JsonValueKind.String && _package["exports"].Text() != _package["main"].Text())
            return _package["exports"].Text();
        return PublishedPath.AllIn(_package).Find(path =>
            path is { IsScript: true, Subpath: ".", Field: not "bin" } && (field ?? path.Field) == path.Field && path.FormatIn(_package) == format
            && !path.Conditions.Any(condition => condition is "development" or "production"))?.Target;
    }

    private string DefaultEnding(LibraryFormat format) => format switch
    {
        LibraryFormat.Modern => _package.IsModule ? ".modern.js" : ".modern.mjs",
        LibraryFormat.Esm => _package.IsModule ? ".esm.js" : ".esm.mjs",
        LibraryFormat.Umd => ".umd.js",
        LibraryFormat.System => ".system.js",
        LibraryFormat.Iife when _options.Formats?.Contains(LibraryFormat.Cjs) == true => ".iife.js",
        _ => _package.IsModule ? ".cjs" : ".js",
    };
}
