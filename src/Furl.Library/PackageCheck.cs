using Furl.Diagnostics;
using Furl.Files;
using Furl.Library.Planning;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Library;

/// <summary>Checks that each path in package.json exists, and holds the format that its extension and condition promise.</summary>
/// <param name="package">The library.</param>
/// <param name="built">The files of this build by path, with their formats where they are bundles.</param>
internal sealed class PackageCheck(Package package, IReadOnlyDictionary<string, LibraryFormat?> built)
{
    public IEnumerable<Log> Problems() => PublishedPath.AllIn(package).SelectMany(Check);

    private IEnumerable<Log> Check(PublishedPath path)
    {
        if (path.Field == "exports" && !path.Target.StartsWith("./", StringComparison.Ordinal))
            return [LibraryLogs.ExportNotRelative(path)];
        var files = FilesOf(path);
        if (files.Count == 0)
            return [LibraryLogs.PublishedPathMissing(path)];
        return path.IsScript ? files.Select(file => FormatProblem(path, file)).OfType<Log>().Take(1) : [];
    }

    private List<string> FilesOf(PublishedPath path)
    {
        var target = package.At(path.Target);
        if (target.Contains('*') || path.Target.EndsWith('/'))
        {
            var pattern = target.Contains('*') ? target : Path.Join(target, "*");
            var folder = Path.GetDirectoryName(pattern[..(pattern.IndexOf('*') + 1)])!;
            var onDisk = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories) : [];
            return [.. built.Keys.Concat(onDisk).Where(file => Glob.MatchesText(pattern, file)).Take(1)];
        }
        string[] candidates = path.Field == "exports" ? [target] : [target, target + (path.IsTypes ? ".d.ts" : ".js"), Path.Join(target, path.IsTypes ? "index.d.ts" : "index.js")];
        return [.. candidates.Where(file => built.ContainsKey(file) || File.Exists(file)).Take(1)];
    }

    private Log? FormatProblem(PublishedPath path, string file)
    {
        // Only bundlers read these, and they go by the content.
        var isForBundlers = path.Field == "module" || path.Conditions.Any(condition => condition is "module" or "browser");
        if (IsModule(file) is not { } isModule)
            return null;
        if (path.Field is "unpkg" or "umd:main" or "jsdelivr" || path.Conditions.Any(condition => condition is "umd" or "script"))
            return isModule && path.Field == "umd:main" ? LibraryLogs.WrongFormat(path, isModule) : null;
        if (isModule ? path.Conditions.Contains("require") : path.Field == "module" || path.Conditions.Contains("module"))
            return LibraryLogs.WrongFormat(path, isModule);
        return isForBundlers || isModule == IsModuleToNode(file) ? null : LibraryLogs.WrongExtension(path, isModule);
    }

    private bool IsModuleToNode(string file)
    {
        if (Path.GetExtension(file) is ".mjs" or ".cjs")
            return Path.GetExtension(file) == ".mjs";
        var folder = Path.GetDirectoryName(file)!;
        while (folder.Length > package.Root.Length && !File.Exists(Path.Join(folder, "package.json")))
            folder = Path.GetDirectoryName(folder)!;
        return folder.Length > package.Root.Length ? new Package(folder, DiskFileSystem.Instance).IsModule : package.IsModule;
    }

    /// <summary>Null for a file that would run either way, or not at all.</summary>
    private bool? IsModule(string file)
    {
        if (built.TryGetValue(file, out var format))
            return format is LibraryFormat.Modern or LibraryFormat.Esm;
        try
        {
            var source = new SourceText(TextDecoding.ToUtf8(File.ReadAllBytes(file)));
            if (Parser.Parse(source, new() { AllowReturnOutsideFunction = true }).Facts.HasModuleSyntax)
                return true;
            return source.Bytes.AsSpan().IndexOf("require("u8) >= 0 || source.Bytes.AsSpan().IndexOf("exports"u8) >= 0 ? false : null;
        }
        catch (Exception exception) when (exception is BuildException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
