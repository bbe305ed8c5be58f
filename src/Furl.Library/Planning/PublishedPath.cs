using System.Text.Json;
using Furl.Resolution;

namespace Furl.Library.Planning;

/// <summary>A path that package.json promises.</summary>
/// <param name="Field">The top-level field that names it.</param>
/// <param name="Subpath">What is imported or run to reach it: <c>.</c>, <c>./utils</c>, <c>./icons/*</c>, or a command's name.</param>
/// <param name="Conditions">The export conditions that lead to it, outermost first.</param>
/// <param name="Target">The path as written.</param>
internal sealed record PublishedPath(string Field, string Subpath, string[] Conditions, string Target)
{
    public bool IsTypes => Field is "types" or "typings" || Conditions.Any(condition => condition.StartsWith("types", StringComparison.Ordinal)) || Sources.IsDeclaration(Target);

    public bool IsSource => Conditions.Contains("source");

    public bool IsScript => !IsTypes && !IsSource && (Path.GetExtension(Target) is ".js" or ".mjs" or ".cjs" || (Field == "bin" && !Path.HasExtension(Target)));

    /// <summary>Where it stands in package.json, for messages.</summary>
    public string Place => Field + (Field is "exports" or "bin" && Subpath != "." ? $"[\"{Subpath}\"]" : "") + string.Concat(Conditions.Select(condition => $".{condition}"));

    public static List<PublishedPath> AllIn(Package package)
    {
        var paths = new List<PublishedPath>();
        AddExports(paths, package["exports"], ".", []);
        foreach (var field in (string[])["main", "module", "unpkg", "umd:main", "jsdelivr", "types", "typings", "bin"])
        {
            if (package[field].Text() is { Length: > 0 } target)
                paths.Add(new(field, ".", [], target));
        }
        paths.AddRange(package["bin"].Fields().Select(command => new PublishedPath("bin", command.Key, [], command.Value.Text() ?? "")));
        return paths;
    }

    /// <summary>The format that the field, the conditions and the extension call for.</summary>
    public LibraryFormat FormatIn(Package package)
    {
        if (Field is "unpkg" or "umd:main" or "jsdelivr" || Conditions.Any(condition => condition is "umd" or "script") || Target.Contains(".umd.", StringComparison.Ordinal))
            return LibraryFormat.Umd;
        if (Field == "module" || Conditions.Contains("module"))
            return LibraryFormat.Esm;
        if (Conditions.Contains("require") || Target.EndsWith(".cjs", StringComparison.Ordinal))
            return LibraryFormat.Cjs;
        return Conditions.Contains("import") || IsModuleToNode(package) ? LibraryFormat.Modern : LibraryFormat.Cjs;
    }

    public bool IsModuleToNode(Package package) => Path.GetExtension(Target) is ".mjs" or ".mts" || (Path.GetExtension(Target) is not (".cjs" or ".cts") && package.IsModule);

    private static void AddExports(List<PublishedPath> paths, JsonElement value, string subpath, string[] conditions)
    {
        if (value.Text() is { } target)
            paths.Add(new("exports", subpath, conditions, target));
        if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0)
            AddExports(paths, value[0], subpath, conditions);
        foreach (var member in value.Fields())
        {
            var isSubpath = member.Key.StartsWith('.');
            AddExports(paths, member.Value, isSubpath ? member.Key : subpath, isSubpath ? conditions : [.. conditions, member.Key]);
        }
    }
}
