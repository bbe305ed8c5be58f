using Furl.Binding;
using Furl.Diagnostics;
using Furl.Memory;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph.Loading;

/// <summary>All that follows from a module's code alone. It never changes, so rebuilds reuse it.</summary>
internal sealed class ParsedModule
{
    private const int FewImports = 16;

    private Dictionary<string, int>? _indices;
    private Rewrite? _rewrite;

    private sealed record Rewrite(SourceText From, UInt128 Spans, ParsedModule Result);

    private ParsedModule(ModuleSource source, BoundTree tree, BuiltInResult? builtIn)
    {
        Source = source;
        Tree = tree;
        BuiltIn = builtIn;
        Maps = MapsOf(source, builtIn);
        StaticImports = DistinctImports(tree.Syntax.Requests);
        foreach (var request in tree.Syntax.Requests)
        {
            if (request.Phase == ImportPhase.Source)
                (SourcePhaseSpecifiers ??= []).Add(request.Specifier);
        }
    }

    public ModuleSource Source { get; }

    public BoundTree Tree { get; }

    /// <summary>The code that the tree stands for, without the appendix of a <see cref="SuppliedAst"/>.</summary>
    public SourceText Code => HasSuppliedTree ? Source.Code : Tree.Source;

    public BuiltInResult? BuiltIn { get; }

    /// <summary>Where rendering keeps its results, so that rebuilds share those too.</summary>
    public object? Renderings { get; set; }

    private bool HasSuppliedTree { get; init; }

    /// <summary>The plugins' transforms, then the built-in ones.</summary>
    public IReadOnlyList<SourceMapStep> Maps { get; private init; }

    /// <summary>The first mention of each specifier.</summary>
    public IReadOnlyList<ModuleRequest> StaticImports { get; }

    /// <summary>What <c>import source</c> asks for, if anything.</summary>
    public HashSet<string>? SourcePhaseSpecifiers { get; }

    /// <summary>The static imports, then the dynamic ones. Lists that have an item for each import keep this order.</summary>
    public int ImportCount => StaticImports.Count + Tree.Syntax.DynamicRequests.Count;

    public bool HasReexports => Tree.Syntax.Reexports.Count + Tree.Syntax.StarExports.Count > 0;

    /// <summary>Runs the built-in transforms, then parses and binds. Safe on any thread.</summary>
    public static ParsedModule Of(ModuleSource source, InputOptions options)
    {
        NativeHeap.NoteSource(source.Code.Length);
        BuiltInContext? module = null;
        try
        {
            if (source.Ast?.TreeUnlessJavaScript(source.Code, options.Jsx is not null) is { } supplied)
                return new(source, Binder.Bind(supplied, source.Id, options.Jsx), null) { HasSuppliedTree = true };
            if (options.BuiltIns is not null || options.Target is not null)
                module = new(source.Id, source.Code, source.Code == source.Original ? source.Bytes : null) { Source = source };
            if (!Transforms.Lowering.Lowerer.IsHelpers(source.Id))
                options.BuiltIns?.Transform(module!);
            if (options.Target is { } target)
                ModuleLowering.Transform(module!, target, () => module!.Tree ??= Parser.Parse(module.Code, new() { File = source.Id, Jsx = options.Jsx is not null }));
            var tree = module?.Tree ?? Parser.Parse(module?.Code ?? source.Code, new() { File = source.Id, Jsx = options.Jsx is not null });
            return new(source, Binder.Bind(tree, source.Id, options.Jsx), module?.Findings);
        }
        catch (BuildException error) when (error.Log.Location?.Source == (module?.Code ?? source.Code))
        {
            var log = error.Log.Code == "PARSE_ERROR" ? Logs.UnparsableModule(error.Log, source.Id, options.BuiltIns is not null) : error.Log;
            throw new BuildException(LogTracing.Trace(log, source, MapsOf(source, module?.Findings)));
        }
        catch (InsufficientExecutionStackException)
        {
            throw new BuildException(Logs.ModuleTooDeep(source.Id));
        }
    }

    public static IReadOnlyList<SourceMapStep> MapsOf(ModuleSource source, BuiltInResult? builtIn) =>
        builtIn is { Maps.Count: > 0 } ? [.. source.Maps, .. builtIn.Maps] : source.Maps;

    /// <summary>The index of a request's specifier in <see cref="StaticImports"/>.</summary>
    public int IndexOf(ModuleRequest request)
    {
        if (StaticImports.Count > FewImports)
        {
            _indices ??= StaticImports.Index().ToDictionary(static at => at.Item.Specifier, static at => at.Index);
            return _indices[request.Specifier];
        }

        var index = 0;
        while (StaticImports[index].Specifier != request.Specifier)
            index++;
        return index;
    }

    /// <summary>The dynamic import at an index, or null for a static one.</summary>
    public DynamicRequest? DynamicImportAt(int index) => index < StaticImports.Count ? null : Tree.Syntax.DynamicRequests[index - StaticImports.Count];

    /// <summary>The specifier is empty for a dynamic import whose argument is not constant.</summary>
    public ResolveRequest RequestAt(int index) => DynamicImportAt(index) is { } dynamic
        ? new(SpecifierFor(dynamic.Specifier ?? ""), Source.Id, ImportAttributes.Of(dynamic.Attributes)) { IsDynamic = true }
        : new(SpecifierFor(StaticImports[index].Specifier), Source.Id, ImportAttributes.Of(StaticImports[index].Attributes))
        {
            IsRequire = BuiltIn?.Requires?.Contains(StaticImports[index].Specifier) == true,
        };

    /// <summary>The module after edits that depend on the graph. A rebuild with the same edits reuses it.</summary>
    public ParsedModule With(SourceEdits edits, InputOptions options)
    {
        using var spans = edits.ToSpans();
        var key = spans.Fingerprint();
        if (_rewrite is { } earlier && earlier.Spans == key && earlier.From.Bytes.SequenceEqual(spans.Source.Bytes))
            return earlier.Result;
        var tree = Parser.Parse(spans.ToSourceText(out var map), new() { File = Source.Id, Jsx = true });
        ParsedModule result = new(Source, Binder.Bind(tree, Source.Id, options.Jsx), BuiltIn)
        {
            Maps = [.. Maps, new(map)],
        };
        _rewrite = new(spans.Source, key, result);
        return result;
    }

    /// <summary>Gives a build's module this code. Safe on any thread.</summary>
    public void Fill(Module module)
    {
        module.SetTree(Tree);
        module.Loaded = this;
        module.OriginalSource = Source.Original;
        module.OriginalMap = Source.OriginalMap;
        module.SourceMapChain = Maps;
    }

    private string SpecifierFor(string written) => Source.Ast?.Specifiers.GetValueOrDefault(written) ?? written;

    private static List<ModuleRequest> DistinctImports(List<ModuleRequest> requests)
    {
        if (requests.Count <= FewImports && !HasRepeats(requests))
            return requests;
        var seen = new HashSet<string>(requests.Count);
        var distinct = requests.FindAll(request => seen.Add(request.Specifier));
        return distinct.Count == requests.Count ? requests : distinct;
    }

    private static bool HasRepeats(List<ModuleRequest> requests)
    {
        for (var later = 1; later < requests.Count; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
            {
                if (requests[earlier].Specifier == requests[later].Specifier)
                    return true;
            }
        }

        return false;
    }
}
