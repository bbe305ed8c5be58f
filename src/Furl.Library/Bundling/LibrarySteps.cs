using System.Text.RegularExpressions;
using Furl.Binding;
using Furl.BuiltIns;
using Furl.Graph.Loading;
using Furl.Library.Planning;
using Furl.Resolution;
using Furl.Transforms.Jsx;

namespace Furl.Library.Bundling;

/// <summary>What a library's build adds to the built-ins: aliases, externals, source rewrites and the project's Babel.</summary>
internal sealed partial class LibrarySteps(Package package, LibraryOptions options, Externals externals, SourceRewrites rewrites, Babel babel) : IBuiltInExtension
{
    public bool NeedsEs5 { get; init; }

    public ResolveResult? Resolve(ResolveRequest request, Func<ResolveRequest, ResolveResult?> resolve)
    {
        if (request.Importer is null)
            return resolve(request);
        var (from, to) = options.Aliases.FirstOrDefault(alias => Specifier.IsOrIsBelow(request.Specifier, alias.Key));
        var specifier = from is null ? request.Specifier : to + request.Specifier[from.Length..];
        if (externals.Contains(specifier))
            return new(specifier) { External = Externality.External };

        // A relative alias counts from the importer, as in Microbundle, or else from the project.
        var resolved = resolve(request with { Specifier = specifier })
            ?? (from is not null && specifier.StartsWith('.') ? resolve(request with { Specifier = package.At(specifier) }) : null);
        var isInlined = options.InlinesCss && resolved is { External: Externality.Bundled } && resolved.Id.EndsWith(".css", StringComparison.Ordinal);
        return isInlined ? resolved! with { Id = resolved!.Id + "?inline" } : resolved;
    }

    /// <summary>Flow's common annotations are also TypeScript's. A project that uses others has a Babel config for them.</summary>
    public bool HasTypes(BuiltInContext module) => babel.Config is null && IsOwn(module) && module.Code.Bytes.AsSpan(0, Math.Min(module.Code.Length, 2000)).IndexOf("@flow"u8) >= 0;

    public JsxSettings? JsxFor(TsConfig? config)
    {
        if (options.JsxImportSource is { } source)
            return new() { ImportSource = source };
        if (options.JsxFactory is null && JsxNames.IsAutomatic(config))
            return null;
        var (factory, fragment) = JsxNames.Of(options, config);
        return new() { Mode = JsxMode.Classic, Factory = factory, Fragment = fragment };
    }

    public void Transform(BuiltInContext module, ScriptStage stage)
    {
        if (stage == ScriptStage.Lowered && NeedsEs5)
            babel.LowerToEs5(module);
        if (!IsOwn(module))
            return;
        // Babel's plugins may add syntax, so they come first; but they expect types to be gone.
        if (stage == (Sources.IsTypeScript(module.Id) ? ScriptStage.WithoutTypes : ScriptStage.Source))
            ApplyBabel(module);
        if (stage == ScriptStage.Source)
            rewrites.Apply(module);
    }

    private static bool IsOwn(BuiltInContext module) => !module.Id.Contains('\0') && !TsConfigCache.IsInstalled(module.Id);

    [GeneratedRegex("""\bfrom\s*['"][^'"]*[./]macro(\.c?js)?['"]""")]
    private static partial Regex MacroImport();

    private void ApplyBabel(BuiltInContext module)
    {
        if (module.Code.Bytes.AsSpan().IndexOf("macro"u8) >= 0 && MacroImport().IsMatch(module.Code.ToString()))
            babel.ExpandMacros(module);
        if (babel.Config is not null)
            babel.ApplyConfig(module);
    }
}
