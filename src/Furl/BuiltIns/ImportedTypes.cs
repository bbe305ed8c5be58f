using System.Collections.Concurrent;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Transforms.TypeScript;

namespace Furl.BuiltIns;

/// <summary>
/// Tells decorator metadata what an imported name is, from the TypeScript that exports it. This cannot wait for the
/// graph, because an import that only brings types must not load its module.
/// </summary>
internal sealed class ImportedTypes(FileCache files, Resolver resolver)
{
    private readonly ConcurrentDictionary<string, Lazy<ExportedTypes?>> _exports = new();

    /// <summary>Null for what is, or may be, a class.</summary>
    public KnownType? Find(BuiltInContext module, string specifier, string path)
    {
        var constructor = "Object";
        HashSet<(string File, string Path)> seen = [];
        Stack<(string Importer, string Specifier, string Path)> pending = new([(module.Id, specifier, path)]);
        while (pending.TryPop(out var next))
        {
            var resolved = resolver.Resolve(next.Specifier, next.Importer);
            if (resolved.Kind == ResolvedKind.NotFound && HasOnlyDeclarations(next.Specifier, next.Importer))
                continue;
            var file = resolved.Id;
            if (resolved.Kind != ResolvedKind.File
                || files.Paths.Extension(file) is not (".ts" or ".tsx" or ".mts" or ".cts"))
                return null;
            if (!seen.Add((file, next.Path)))
                continue;
            module.AddWatchFile(file);
            if (_exports.GetOrAdd(file, _ => new(() => Read(file))).Value is not { } exports)
                return null;
            var name = next.Path.Split('.')[0];
            if (exports.Values.ContainsKey(name))
                return exports.Values.GetValueOrDefault(next.Path);
            constructor = exports.Aliases.GetValueOrDefault(next.Path) ?? constructor;
            if (exports.PassedOn.TryGetValue(name, out var source))
                pending.Push((file, source.Specifier, source.Name + next.Path[name.Length..]));
            else if (name != "default")
                exports.Stars.ForEach(star => pending.Push((file, star, next.Path)));
        }

        return new(constructor);
    }

    private bool HasOnlyDeclarations(string specifier, string importer)
    {
        var extension = files.Paths.ExtName(specifier);
        string[] candidates = extension is ".js" or ".mjs" or ".cjs"
            ? [$"{specifier[..^extension.Length]}.d{extension[..^2]}ts"]
            : [specifier + ".d.ts", specifier + "/index.d.ts", $"@types/{specifier}/index.d.ts"];
        return Array.Exists(candidates, candidate => resolver.Resolve(candidate, importer).Kind == ResolvedKind.File);
    }

    private ExportedTypes? Read(string file)
    {
        if (files.FileSystem.ReadFile(file, out _) is not { } bytes)
            return null;
        try
        {
            var options = new ParseOptions { TypeScript = true, Jsx = file[^1] == 'x', CollectTypeAnnotations = true };
            var tree = Parser.Parse(new(TextDecoding.ToUtf8(bytes)), options);
            var settings = TypeScriptSettings.From(resolver.TsConfigOf(file));
            return new TypeScriptTransform(tree, file, settings, null).DescribeExports();
        }
        catch (BuildException)
        {
            // The file's own turn reports it, unless a plugin mends it first.
            return null;
        }
    }
}
