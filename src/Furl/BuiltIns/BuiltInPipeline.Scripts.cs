using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;
using Furl.Transforms.Define;
using Furl.Transforms.Jsx;
using Furl.Transforms.Lowering;
using Furl.Transforms.TypeScript;

namespace Furl.BuiltIns;

// The steps that make a plain ES module of JavaScript and TypeScript, in order.
internal sealed partial class BuiltInPipeline
{
    private const string NodeEnv = "process.env.NODE_ENV";

    // A browser has no `process`, and packages ask it which of their builds to use.
    private readonly Definitions _definitions = new(options.Resolve.Platform == Platform.Browser ? options.Define.Prepend(new(NodeEnv, ModeOf(options))) : options.Define);

    /// <summary>Lets CommonJS packages run in a browser although the build did not say that it is for one.</summary>
    private Definitions NeutralDefinitions => field ??= new([new(NodeEnv, $"typeof process === \"undefined\" ? {ModeOf(options)} : {NodeEnv}")]);

    private ImportedTypes ImportedTypes => field ??= new(files, _resolver);

    public void Complete(ModuleGraph graph)
    {
        RefusePages(graph);
        new CommonJsLinker(graph, options.Resolve.Platform, module => IsDeclaredAsEsModule(_resolver.FileOf(module.Id))).Link();
        graph.NumberModules();
        new TypeExports(graph).Remove();
    }

    public bool IsCurrent(string id, BuiltInResult result) =>
        result.Script?.ConfigKey is { } key && key == _resolver.TsConfigOf(id)?.OptionsKey;

    /// <summary>For minified output, whose size matters: a package that keeps both of its builds is several times larger.</summary>
    public Log? FindUndecidedMode(Analysis analysis)
    {
        var undecided = analysis.Order.Modules.FirstOrDefault(module =>
            module.Loaded?.BuiltIn?.Script is { AsksForMode: true } && analysis.Live[module].IsIncluded);
        return options.Extension is null && undecided is not null ? Logs.UndecidedMode(undecided.Id) : null;
    }

    private static string ModeOf(BuiltInOptions options) => options.Resolve.Conditions.Contains("development") ? "\"development\"" : "\"production\"";

    private static string? HelperCode(string id, Platform platform) =>
        id == CommonJsHelpers.Id ? CommonJsHelpers.CodeFor(platform) : id == DecoratorHelpers.Id ? DecoratorHelpers.Code : null;

    /// <param name="module">The module.</param>
    /// <param name="file">Its id without a query.</param>
    private void TransformScript(BuiltInContext module, string file)
    {
        if (module.Id is CommonJsHelpers.Id or DecoratorHelpers.Id)
        {
            module.Replace(module.Code, null);
            return;
        }

        if (module.Bytes is not null && InputSourceMaps.Find(module.Code, file, files.FileSystem) is { } map)
            module.Result.OriginalMap = map;
        options.Extension?.Transform(module, ScriptStage.Source);
        var isTypeScript = ExtensionOf(module, file).ToString().ToLowerInvariant() is ".ts" or ".tsx" or ".mts"
            or ".cts" || options.Extension?.HasTypes(module) == true;
        if (isTypeScript)
            TransformTypeScript(module, file);
        options.Extension?.Transform(module, ScriptStage.WithoutTypes);
        var facts = TreeOf(module).Facts;
        // Only CommonJS can be kept sloppy. Any other such code would make a bundle that does not parse.
        var mustBeStrict = facts.HasModuleSyntax
            || (facts is { NeedsSloppyMode: true, IsScriptOnly: false }
                && (isTypeScript || IsDeclaredAsEsModule(file)));
        if (mustBeStrict && facts.FirstSloppySyntax is { } sloppy && module.Bytes is not null)
            throw new BuildException(Logs.ParseError(new(module.Id, module.Code, sloppy.Start, sloppy.Start), sloppy.Problem));
        if (facts.HasJsx && !isTypeScript)
            TransformJsx(module, file);
        if (_definitions.MayAppearIn(module.Code))
            Apply(module, _definitions.Apply(TreeOf(module), !facts.HasModuleSyntax && !IsDeclaredAsEsModule(file)));
        if (!facts.HasModuleSyntax && options.Resolve.Platform == Platform.Neutral)
            DefineForAnyPlatform(module);
        FollowReferences(module, file);
        if (module.Code.Bytes.AsSpan().IndexOf("require"u8) >= 0 && VariableRequires.AppearIn(TreeOf(module))
            && (isTypeScript || !IsDeclaredAsEsModule(file)))
        {
            Apply(module, VariableRequires.Replace(TreeOf(module), new(files, module, file)));
        }

        // CommonJS is converted later, from the tree that is found here.
        if ((input.Target ?? (isTypeScript ? ImpliedTargetOf(module) : null)) is { } target)
            ModuleLowering.Transform(module, target, () => TreeOf(module));
        options.Extension?.Transform(module, ScriptStage.Lowered);
        FindCommonJs(module, file, isScript: !facts.HasModuleSyntax, isTypeScript);
        // What a script means depends on package.json too.
        if (isTypeScript && facts is { HasModuleSyntax: true, HasDynamicImport: false } && file == module.Id)
            NoteConfig(module);
    }

    /// <summary>Lets a rebuild that is not told of every change reuse a module that only needed its settings.</summary>
    private void NoteConfig(BuiltInContext module)
    {
        if (options.Extension is null && module.Source is { } source
            && module.Findings is { OriginalMap: null, Script: { MetadataImports: null } script }
            && source.Code.Bytes.AsSpan() is var code && code.IndexOf("import.meta"u8) < 0
            && code.IndexOf("require"u8) < 0)
        {
            script.ConfigKey = _resolver.TsConfigOf(module.Id)?.OptionsKey;
        }
    }

    /// <summary>The current code, parsed once until it changes. What is no module may still be a CommonJS script.</summary>
    private static SyntaxTree TreeOf(BuiltInContext module)
    {
        var parseOptions = new ParseOptions { File = module.Id, Jsx = true };
        try
        {
            if (module.Tree is not null)
                return module.Tree;
            var tree = Parser.Parse(module.Code, parseOptions);
            // Only a script can declare `await`, and there `await(a)` is a call.
            if (tree.Facts is { HasModuleSyntax: true, FirstSloppySyntax: { } sloppy } && HasVariableNamedAwait(tree))
                throw new BuildException(Logs.ParseError(new(module.Id, module.Code, sloppy.Start, sloppy.Start),
                    sloppy.Problem));
            return module.Tree = tree;
        }
        catch (BuildException asModule) when (!module.Id.EndsWith(".mjs", StringComparison.Ordinal))
        {
            try
            {
                module.Tree = Parser.Parse(module.Code, parseOptions with { IsScript = true, AllowReturnOutsideFunction = true, AllowImportsInScript = module.Findings is { Maps.Count: > 0 } });
                module.Tree.Facts.IsScriptOnly = true;
                return module.Tree;
            }
            catch (BuildException asScript) when (asScript.Log.Location!.Start <= asModule.Log.Location!.Start || IsAtModuleSyntax(asScript.Log.Location))
            {
                throw new BuildException(asModule.Log);
            }
        }
    }

    private static bool HasVariableNamedAwait(SyntaxTree tree) =>
        new NameIndex(tree).Declarations.Any(static name => name.Name.Text == "await");

    private static bool IsAtModuleSyntax(Location place) =>
        place.Source.Bytes.AsSpan(place.Start) is var rest && (rest.StartsWith("import"u8) || (rest.StartsWith("export"u8) && !rest.StartsWith("exports"u8)));

    private static SyntaxTree TreeWithCommentsOf(BuiltInContext module)
    {
        var isScript = TreeOf(module).Facts.IsScriptOnly;
        return Parser.Parse(module.Code, new() { Jsx = true, CollectComments = true, IsScript = isScript, AllowReturnOutsideFunction = isScript, AllowImportsInScript = isScript });
    }

    private TsConfig? TsConfigFor(BuiltInContext module)
    {
        var config = _resolver.TsConfigOf(module.Id);
        foreach (var file in config?.Files ?? [])
            module.AddWatchFile(file);
        return config;
    }

    /// <summary>TypeScript compiles standard decorators and <c>using</c> for every target but the next, so its users expect them to run.</summary>
    private Target? ImpliedTargetOf(BuiltInContext module) =>
        TreeOf(module).Facts.HasDecoratorsOrUsing && !IsForNextTarget(_resolver.TsConfigOf(module.Id))
            ? new("tsconfig.json", Feature.Decorator | Feature.Using)
            : null;

    private static bool IsForNextTarget(TsConfig? config) =>
        string.Equals(config?.GetString("target"), "esnext", StringComparison.OrdinalIgnoreCase);

    private static bool MayHavePragmas(BuiltInContext module) => module.Code.Bytes.AsSpan().IndexOf("@jsx"u8) >= 0;

    private JsxSettings JsxSettingsFor(SyntaxTree tree, string file, TsConfig? config) =>
        JsxSettings.For(tree, files.Paths.ToForwardSlashes(files.Paths.Relative(files.CurrentDirectory, file)), input.Jsx, config, options.Extension?.JsxFor(config));

    private void TransformTypeScript(BuiltInContext module, string file)
    {
        // Declarations describe code that is somewhere else.
        if (file.AsSpan(0, Math.Max(0, file.LastIndexOf('.'))).EndsWith(".d"))
        {
            module.Replace(new("export {};"), null);
            return;
        }

        var config = TsConfigFor(module);
        var settings = TypeScriptSettings.From(config);
        var allowsJsx = !ExtensionOf(module, file).EndsWith("ts");
        var tree = Parser.ParseBriefly(module.Code, new()
        {
            File = module.Id,
            TypeScript = true,
            Jsx = allowsJsx,
            CollectComments = allowsJsx && MayHavePragmas(module),
            CollectTypeAnnotations = settings.EmitsDecoratorMetadata,
        });
        var jsx = tree.Facts.HasJsx ? JsxSettingsFor(tree, file, config) : null;
        var transform = new TypeScriptTransform(tree, module.Id, settings, jsx)
        {
            ImportedType = settings.EmitsDecoratorMetadata ? ImportedTypeFor(module) : null,
            LowersDecorators = input.Target?.Lacks(Feature.Decorator) ?? !IsForNextTarget(config),
        };
        transform.Run();
        Apply(module, transform.Edits.HasEdits ? transform.Edits : null);
        module.Result.Script = new() { IsTypeScript = true, MetadataImports = settings.EmitsDecoratorMetadata ? transform.MetadataImports : null };
    }

    private Func<string, string, KnownType?> ImportedTypeFor(BuiltInContext module) =>
        (specifier, path) => ImportedTypes.Find(module, specifier, path);

    private void TransformJsx(BuiltInContext module, string file)
    {
        var tree = MayHavePragmas(module) ? TreeWithCommentsOf(module) : TreeOf(module);
        var settings = JsxSettingsFor(tree, file, TsConfigFor(module));
        if (settings.IsLeftToRenderer)
            return;
        var edits = new SourceEdits(module.Code);
        new JsxTransform(tree, edits, settings, new NameIndex(tree).NewFreshNames()).Run();
        Apply(module, edits);
    }

    private void DefineForAnyPlatform(BuiltInContext module)
    {
        if (!NeutralDefinitions.MayAppearIn(module.Code) || !CommonJsModule.MentionsCommonJs(TreeOf(module), onlyRequire: false)
            || NeutralDefinitions.Apply(TreeOf(module), isCommonJs: true) is not { } edits)
            return;
        Apply(module, edits);
        (module.Result.Script ??= new()).AsksForMode = true;
    }
}
