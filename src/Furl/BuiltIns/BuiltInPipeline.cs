using System.Text.Unicode;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Resolution;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Json;

namespace Furl.BuiltIns;

/// <summary>The built-ins of one build: it resolves imports, and picks the transforms that each module needs.</summary>
internal sealed partial class BuiltInPipeline(FileCache files, BuiltInOptions options, InputOptions input) : IBuiltIns
{
    private readonly Resolver _resolver = new(files, options.Resolve);

    public IReadOnlyList<string> ConfigFiles => _resolver.ConfigFiles;

    public IEnumerable<Log> ConfigWarnings => _resolver.ConfigWarnings;

    public ResolveResult? Resolve(ResolveRequest request) => options.Extension is { } extension ? extension.Resolve(request, ResolveAlone) : ResolveAlone(request);

    private ResolveResult? ResolveAlone(ResolveRequest request)
    {
        if (TryResolveForScripts(request, out var result))
            return result;
        var resolved = _resolver.Resolve(request.Specifier, request.Importer);
        if (resolved.Kind == ResolvedKind.File && request.Attributes.Count > 0 && _resolver.FileOf(resolved.Id) == resolved.Id)
            resolved = resolved with { Id = resolved.Id + ModuleTypes.QueryFor(request.Attributes.GetValueOrDefault("type"), files.Paths.Extension(resolved.Id)) };
        return Answer(resolved, request);
    }

    public byte[]? Load(string id)
    {
        if (HelperCode(id, options.Resolve.Platform) is { } helpers)
            return Wtf8.Encode(helpers);
        if (id == Resolved.EmptyModuleId)
            return Wtf8.Encode(Resolved.EmptyModuleCode);
        var file = _resolver.FileOf(id);
        return file.Length == id.Length ? null : files.FileSystem.ReadFile(file, out _);
    }

    public void Transform(BuiltInContext module)
    {
        var file = _resolver.FileOf(module.Id);
        if (file.Length < module.Id.Length)
            module.AddWatchFile(file);
        var extension = ExtensionOf(module, file);
        var type = ModuleTypes.Of(extension, module.Id.AsSpan(file.Length));
        if (type == ModuleType.Script || (module.Source?.Extension is null && IsScriptAlready(module, type)))
        {
            TransformScript(module, file);
            return;
        }
        if (type is ModuleType.Json or ModuleType.Text)
            CheckEncoding(module, file);
        if (type == ModuleType.Json)
            Apply(module, JsonModule.Transform(file, module.Code, allowsComments: extension is ".jsonc"));
        else if (type is ModuleType.Css or ModuleType.CssText or ModuleType.CssObject)
            StyleModules.Transform(module, file, type, new(files, _resolver, options.Css), options.Css, Assets);
        else if (type == ModuleType.Foreign)
            throw new BuildException(Logs.NeedsPlugin(file, files.Paths.ExtName(file)));
        else
            Assets.Transform(module, file, type);
    }

    /// <summary>Adds the CSS files of an output whose chunks are finished. A chunk's facade is the module that it stands for.</summary>
    public void ExtractStyles(Analysis analysis, OutputFolder bundle, IEnumerable<(Module? Facade, OutputChunk Chunk)> chunks)
    {
        if (!analysis.Graph.Modules.Exists(module => StyleOrder.SheetOf(module) is not null))
            return;
        var extraction = new StyleExtraction(analysis.Live, bundle, files, options.Css.Minify || bundle.Options.Minifier is not null);
        foreach (var (facade, chunk) in chunks)
        {
            if (facade is { IsEntry: true })
                extraction.Add(facade, chunk);
        }
    }

    private ReadOnlySpan<char> ExtensionOf(BuiltInContext module, string file) =>
        module.Source?.Extension ?? files.Paths.Extension(file);

    private AssetModules Assets => new(files, _resolver);

    private ResolveResult? Answer(Resolved resolved, ResolveRequest request)
    {
        switch (resolved.Kind)
        {
            // A program may expect a dynamic import to fail, so that one only gets the warning for what is not found.
            case ResolvedKind.NotFound:
            case ResolvedKind.Refused when request.IsDynamic:
                return null;
            case ResolvedKind.External:
                // A library should not keep an unused import of one of Node's modules, which would tie it to Node.
                var isDroppable = options.Resolve.PackageExternals is not null && NodeModules.IsBuiltIn(resolved.Id);
                return new(resolved.Id) { External = Externality.External, Options = new(isDroppable ? SideEffects.None : null) };
            case ResolvedKind.Refused:
                var problem = resolved.Problem!;
                var importer = request.Importer is null ? "" : $" It is imported by {ModuleIds.Display(request.Importer)}.";
                throw new BuildException(new(problem.Code, problem.Message + importer) { Hint = problem.Hint, ["id"] = request.Importer, ["exporter"] = request.Specifier });
            // Any name can be imported from it, and is undefined.
            case ResolvedKind.Empty:
                return new(resolved.Id) { Options = new(SyntheticExports: SyntheticExports.FromDefault) };
            default:
                return new(resolved.Id) { Options = new(resolved.HasSideEffects switch { true => SideEffects.Possible, false => SideEffects.None, null => null }) };
        }
    }

    /// <summary>A plugin may have made JavaScript of the file, or its extension may just be unusual.</summary>
    private static bool IsScriptAlready(BuiltInContext module, ModuleType type)
    {
        if (module.Bytes is not null)
            return type == ModuleType.Other && (module.Code.Bytes is [(byte)'#', (byte)'!', ..] || MayBeModule(module.Code.Bytes)) && TryParse(module) is { } tree
                && (tree.Facts.HasModuleSyntax || module.Code.Bytes[0] == '#' || module.Code.Bytes.AsSpan().IndexOf("module.exports"u8) >= 0);
        if (type == ModuleType.Json)
            return !JsonModule.IsJson(module.Code);
        // `a\n{ color: red }` is both CSS and JavaScript, but no plugin writes a block after a bare name.
        return type is not (ModuleType.Css or ModuleType.CssText or ModuleType.CssObject) || (TryParse(module) is { } script
            && !(script.Root.Statements.Count > 1 && script.Root.Statements[1].Kind == NodeKind.BlockStatement));
    }

    private static bool MayBeModule(ReadOnlySpan<byte> text) => text.IndexOf("export"u8) >= 0 || text.IndexOf("import"u8) >= 0;

    private static SyntaxTree? TryParse(BuiltInContext module)
    {
        try
        {
            return Utf8.IsValid(module.Code.Bytes) ? Parser.Parse(module.Code, new() { File = module.Id }) : null;
        }
        catch (BuildException)
        {
            return null;
        }
    }

    /// <summary>Reading has put U+FFFD in the place of stray bytes, which would change the data.</summary>
    private static void CheckEncoding(BuiltInContext module, string file)
    {
        if (HasStrayBytes(module) && module.Code.Bytes.AsSpan().IndexOf("\uFFFD"u8) is >= 0 and var at)
            throw new BuildException(Logs.NotUtf8().At(new(file, module.Code, at, at + 3)));
    }

    private static bool HasStrayBytes(BuiltInContext module) =>
        module is { Bytes: { } bytes, Source: { } source } && bytes != source.Original.Bytes && !Utf8.IsValid(TextDecoding.ToUtf8(bytes));

    private static void Apply(BuiltInContext module, SourceEdits? edits)
    {
        if (edits is null)
            return;
        module.Replace(edits.ToSourceText(out var map), map);
        edits.Clear();
    }
}
