using System.Text.RegularExpressions;
using Furl.BuiltIns;
using Furl.Graph.Loading;
using Furl.Library.Declarations;
using Furl.Library.Planning;
using Furl.Minifying;
using Furl.Output;
using Furl.Resolution;
using Furl.Text.SourceMaps;
using Furl.Transforms.Css;

namespace Furl.Library.Bundling;

/// <summary>The engine's options for one group of artifacts.</summary>
internal sealed partial class GroupOptions(Package package, LibraryOptions options, LibraryPlan plan, BundleGroup group)
{
    private const string NodeEnv = "process.env.NODE_ENV";

    private LibraryFormat Format => group.First.Format;

    public bool IsMinified => group.First.IsMinified ?? options.Compresses ?? !options.IsForNode;

    public IReadOnlyList<EntryPoint> Entries =>
        [.. group.Artifacts.Select(artifact => new EntryPoint(artifact.Source, Sources.WithoutExtension(Path.GetRelativePath(group.Folder, artifact.Path)).Replace('\\', '/')))];

    public string GlobalName => options.Name is { } name && !options.IsTsdx ? name : package["amdName"].Text() ?? Externals.VariableFor(options.Name ?? package.Name);

    public IReadOnlyList<string> SyntaxTargets => options.SyntaxTargets.Count > 0 ? options.SyntaxTargets : Format == LibraryFormat.Modern ? ["es2017"] : ["es2015"];

    public IReadOnlyList<KeyValuePair<string, string>> Define
    {
        get
        {
            var mode = group.First.Mode;
            var defined = new OrderedDictionary<string, string>();
            // The consumer's bundler chooses the mode. A script may have no bundler, and no `process` either.
            defined[NodeEnv] = mode is not null ? JsonText.Quote(mode) : group.First.StandsAlone ? $"typeof process === \"undefined\" ? \"production\" : {NodeEnv}" : NodeEnv;
            if (options.IsTsdx)
                defined["__DEV__"] = mode is null ? TsdxRewrites.IsDevelopment : mode == "production" ? "false" : "true";
            foreach (var (name, expression) in options.Define)
                defined[name] = expression;
            return [.. defined];
        }
    }

    public BuiltInOptions BuiltIns(IBuiltInExtension steps) => new()
    {
        Extension = steps,
        Define = Define,
        Resolve = new()
        {
            Platform = options.IsForNode || group.Artifacts.All(artifact => artifact.IsCommand) ? Platform.Node : Platform.Browser,
            Aliases = [.. options.Aliases.Where(alias => !alias.Key.StartsWith('.') && !alias.Value.StartsWith('.') && !Specifier.IsOrIsBelow(alias.Value, alias.Key))],
            Conditions = group.First.Mode is { } mode ? [mode] : [],
            TsConfig = options.TsConfig is { } path ? package.At(path) : null,
        },
        Css = new()
        {
            Minify = options.Compresses ?? true,
            Modules = options.CssModules switch { null or "null" => CssModuleFiles.Auto, "false" => CssModuleFiles.None, _ => CssModuleFiles.All },
            ModuleNames = options.CssModules is { } pattern and not ("null" or "true" or "false") ? HashPlaceholder().Replace(pattern, "[hash${length}]")
                : options.IsWatching ? "_[name]__[local]__[hash:5]" : "_[hash:5]",
        },
    };

    public OutputOptions Output(Externals externals, MinifyOptions minify, bool marksEsModule)
    {
        var preservesModules = options.PreservesModules && !group.First.StandsAlone;
        var extension = Path.GetExtension(group.First.Path);
        return new()
        {
            Format = Format switch
            {
                LibraryFormat.Cjs => OutputFormat.Cjs,
                LibraryFormat.Umd => OutputFormat.Umd,
                LibraryFormat.Iife => OutputFormat.Iife,
                LibraryFormat.System => OutputFormat.System,
                _ => OutputFormat.Es,
            },
            WorkingDirectory = package.Root,
            Dir = group.Folder,
            EntryFileNames = new FileNamePattern<OutputChunk>(chunk => IsArtifact(chunk) ? $"[name]{extension}" : PreservedName(chunk)),
            ChunkFileNames = $"[name]-[hash]{group.Ending}",
            HashCharacters = HashCharacters.Hex,
            PreserveModules = preservesModules,
            PreserveModulesRoot = preservesModules ? DeclarationLayout.CommonFolder(plan.Sources) : null,
            InlineDynamicImports = group.First.StandsAlone,
            HoistTransitiveImports = false,
            Name = group.First.StandsAlone ? GlobalName : null,
            Globals = externals.GlobalOf,
            Paths = options.IsTsdx && Format is LibraryFormat.Esm or LibraryFormat.Modern ? LodashAsModules : null,
            Exports = options.IsTsdx ? ExportMode.Named : ExportMode.Auto,
            EsModule = marksEsModule ? EsModuleMarker.Always : plan.FollowsExports ? EsModuleMarker.IfDefaultProp : EsModuleMarker.Never,
            InteropOf = _ => Interop.Compat,
            Strict = options.IsStrict || options.IsTsdx || plan.FollowsExports,
            Freeze = false,
            Sourcemap = options.Sourcemap,
            Minifier = IsMinified ? new OutputMinifier(minify with { KeepAnnotations = !group.First.StandsAlone }) : null,
            KeepNames = IsMinified && minify.KeepNames,
        };
    }

    /// <summary>The file for a module of its own. npm would leave a folder named node_modules out of the package.</summary>
    private string PreservedName(OutputChunk chunk) =>
        (chunk.Name.Contains("node_modules", StringComparison.Ordinal) ? chunk.Name.Replace("node_modules", "_vendor", StringComparison.Ordinal) : "[name]") + group.Ending;

    private bool IsArtifact(OutputChunk chunk) => group.Artifacts.Any(artifact => artifact.Source == chunk.FacadeModuleId);

    private static string? LodashAsModules(string id) => Specifier.IsOrIsBelow(id, "lodash") && !Specifier.IsOrIsBelow(id, "lodash/fp") ? "lodash-es" + id["lodash".Length..] : null;

    [GeneratedRegex(@"\[(?:content)?hash(?::[a-z]\w*)*(?<length>:\d+)?\]")]
    private static partial Regex HashPlaceholder();
}
