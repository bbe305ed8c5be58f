using System.Text.Json;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;

namespace Furl.Library.Planning;

/// <summary>Finds a library's entry modules.</summary>
internal sealed class Sources(Package package)
{
    private static readonly string[] Extensions = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

    /// <summary>The entry that a library has when nothing names one.</summary>
    public string? Default => Find("src/index") ?? Find("index");

    public static bool IsDeclaration(string path) => path.EndsWith(".d.ts", StringComparison.Ordinal) || path.EndsWith(".d.mts", StringComparison.Ordinal) || path.EndsWith(".d.cts", StringComparison.Ordinal);

    public static bool IsTypeScript(string path) => Path.GetExtension(path) is ".ts" or ".tsx" or ".mts" or ".cts";

    /// <summary>A file name without its extension, or a path without the last part's.</summary>
    public static string WithoutExtension(string path) => path[..^(IsDeclaration(path) ? 2 + Path.GetExtension(path).Length : Path.GetExtension(path).Length)];

    /// <summary>The entries that the command line names, or else those of the <c>source</c> field.</summary>
    public List<string> Named(IReadOnlyList<string> fromFlags)
    {
        var field = package["source"];
        var names = fromFlags.Count > 0 ? fromFlags
            : field.ValueKind == JsonValueKind.Array ? field.EnumerateArray().Select(item => item.Text()).OfType<string>()
            : field.Text() is { } only ? [only] : [];
        return [.. names.SelectMany(name => Expand(name) is { Count: > 0 } files ? files : throw new BuildException(LibraryLogs.MissingEntry(name))).Distinct()];
    }

    /// <summary>The module at a path that has no extension, or the index of the folder there.</summary>
    public string? Find(string path) =>
        Extensions.Select(extension => path + extension).Concat(Extensions.Select(extension => $"{path}/index{extension}")).Where(package.HasFile).Select(package.At).FirstOrDefault();

    /// <summary>For a pattern with one star and no extension: each source that fits, with what the star stands for.</summary>
    public IEnumerable<(string Source, string Star)> Matching(string pattern)
    {
        var whole = package.Relative(pattern);
        var (before, after) = (whole[..whole.IndexOf('*')], whole[(whole.IndexOf('*') + 1)..]);
        return from file in package.FilesBelow(before[..(before.LastIndexOf('/') + 1)])
               where IsLibraryModule(file)
               let stem = WithoutExtension(package.Relative(file))
               where stem.Length > before.Length + after.Length && stem.StartsWith(before, StringComparison.Ordinal) && stem.EndsWith(after, StringComparison.Ordinal)
               select (file, stem[before.Length..^after.Length]);
    }

    private bool IsLibraryModule(string file) =>
        Extensions.Contains(Path.GetExtension(file)) && !IsDeclaration(file)
        && Path.GetExtension(WithoutExtension(file)) is not (".test" or ".spec" or ".stories") && !package.Relative(file).Contains("/__", StringComparison.Ordinal);

    private List<string> Expand(string name)
    {
        if (package.HasFile(name))
            return [package.At(name)];
        var pattern = package.Relative(name);
        if (pattern.AsSpan().IndexOfAny("*?{[") is not (>= 0 and var wildcard))
            return Find(name) is { } found ? [found] : [];
        var glob = new Glob(pattern);
        return [.. package.FilesBelow(pattern[..(pattern.LastIndexOf('/', wildcard) + 1)]).Where(file => !IsDeclaration(file) && glob.IsMatch(package.Relative(file)))];
    }
}
