using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph;

/// <summary>An <c>import()</c> and what it loads: a module, replacement text for its argument, or neither.</summary>
internal sealed class DynamicImport(DynamicRequest request, Node node)
{
    public DynamicRequest Request { get; } = request;

    public Node Node { get; } = node;

    public ModuleBase? Target { get; set; }

    public string? ReplacementText { get; set; }
}

/// <summary>A wished-for chunk name. One names the chunk; the others get facades if user-defined.</summary>
internal readonly record struct ChunkName(string Name, bool IsUserDefined);

/// <summary>A bundled module, as loading and the built-ins leave it. No later step changes it.</summary>
internal sealed class Module(string id) : ModuleBase(id)
{
    private const int FewDependencies = 16;

    /// <summary>The code at each step of loading, and what the built-ins found in it.</summary>
    public ParsedModule? Loaded { get; set; }

    /// <summary>Set by <see cref="SetTree"/>. Other builds, and copies of this module, may share it.</summary>
    public BoundTree Tree { get; private set; } = null!;

    public ModuleSyntax Syntax => Tree.Syntax;

    /// <summary>The code after all transforms.</summary>
    public SourceText Source => Tree.Source;

    /// <summary>The code as it was loaded.</summary>
    public SourceText OriginalSource { get => field ?? Source; set; }

    /// <summary>The map that came with <see cref="OriginalSource"/>.</summary>
    public SourceMap? OriginalMap { get => field ?? Loaded?.BuiltIn?.OriginalMap?.Value; set; }

    /// <summary>One step for each transform, oldest first.</summary>
    public IReadOnlyList<SourceMapStep> SourceMapChain { get; set; } = [];

    /// <summary>The code that stands for a top-level <c>this</c>.</summary>
    public string Context { get; set; } = "undefined";

    public SyntheticExports SyntheticExports { get; set; }

    /// <summary>The module for each specifier in <see cref="ModuleSyntax.Requests"/>.</summary>
    public Dictionary<string, ModuleBase> Resolutions { get; } = [];

    /// <summary>Static dependencies in source order, each once.</summary>
    public List<ModuleBase> Dependencies { get; } = [];

    /// <summary>One for each of <see cref="ModuleSyntax.DynamicRequests"/>. The loader sets their targets.</summary>
    public DynamicImport[] DynamicImports { get; private set; } = [];

    public bool IsEntry { get; set; }

    /// <summary>Named in <c>input</c>, as opposed to emitted by a plugin.</summary>
    public bool IsUserDefinedEntry { get; set; }

    public EntrySignature PreserveSignature { get; set; }

    public List<ChunkName> ChunkNames => field ??= [];

    /// <summary>The exact file names that <c>emitFile</c> asked for, each once.</summary>
    public List<string> ChunkFileNames => field ??= [];

    public List<Module> ImplicitlyLoadedAfter => field ??= [];

    public List<Module> ImplicitlyLoadedBefore => field ??= [];

    public ModuleGraph Graph { get; set; } = null!;

    /// <summary>The file's name as an identifier, for a default export or namespace that has no other.</summary>
    public string VariableName
    {
        get
        {
            var file = Id[(Id.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
            var dot = file.LastIndexOf('.');
            return Identifiers.MakeLegal(dot < 0 || dot == file.Length - 1 ? file : file[..dot]);
        }
    }

    public SymbolId SymbolAt(int slot) => new(Number, slot);

    /// <summary>Gives the module its code. Safe on a worker.</summary>
    public void SetTree(BoundTree tree)
    {
        Tree = tree;
        var requests = tree.Syntax.DynamicRequests;
        DynamicImports = requests.Count == 0
            ? []
            : [.. requests.Select(request => new DynamicImport(request, new(tree, request.Node.Index)))];
    }

    /// <summary>Swaps the code for code whose imports are all in <see cref="Resolutions"/>.</summary>
    public void ReplaceCode(ParsedModule parsed)
    {
        var earlier = DynamicImports;
        parsed.Fill(this);
        ListDependencies();
        for (var index = 0; index < DynamicImports.Length; index++)
        {
            var import = DynamicImports[index];
            var same = import.Request.Specifier is { } specifier
                ? Array.Find(earlier, other => other.Request.Specifier == specifier)
                : earlier.Length == DynamicImports.Length ? earlier[index] : null;
            (import.Target, import.ReplacementText) = (same?.Target, same?.ReplacementText);
        }
    }

    /// <summary>Brings <see cref="Dependencies"/> in line with <see cref="Resolutions"/>.</summary>
    public void ListDependencies()
    {
        Dependencies.Clear();
        HashSet<ModuleBase>? listed = Syntax.Requests.Count > FewDependencies ? [] : null;
        foreach (var request in Syntax.Requests)
        {
            var dependency = Resolutions[request.Specifier];
            if (listed?.Add(dependency) ?? !Dependencies.Contains(dependency))
                Dependencies.Add(dependency);
        }
    }

    public void Warn(Log log, Node at) => Graph.Report(LogLevel.Warning, log, this, at);

    public BuildException Error(Log log, Node at) => new(Graph.Place(log, this, at.Start, at.End));
}
