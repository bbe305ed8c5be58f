using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph.Linking;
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

    public bool IsIncluded => Node.IsIncluded;
}

/// <summary>A wished-for chunk name. One names the chunk; the others get facades if user-defined.</summary>
internal readonly record struct ChunkName(string Name, bool IsUserDefined);

/// <summary>A bundled module. The loader fills in the first group of members, linking the second, tree-shaking the third.</summary>
internal sealed partial class Module(string id) : ModuleBase(id)
{
    /// <summary>Set by <see cref="SetTree"/>.</summary>
    public ModuleTree Tree { get; private set; } = null!;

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

    /// <summary>Answers questions about exports. Not thread-safe: ask from the flow that coordinates the build.</summary>
    public ModuleExports Exports => field ??= new(this);

    /// <summary>Numbers of the import cycles that this module is part of.</summary>
    public List<int>? Cycles { get; set; }

    /// <summary>For each imported variable, the modules that its import passes through.</summary>
    public Dictionary<Variable, Route> ImportRoutes { get; } = [];

    /// <summary>The module runs: it is an entry, or it is imported and may have effects or has a used export.</summary>
    public bool IsExecuted { get; set; }

    /// <summary>The kept code does something when it runs.</summary>
    public bool HasEffects { get; set; }

    /// <summary>Variables of other modules that kept code refers to, in order of discovery.</summary>
    public HashSet<Variable> IncludedImports { get; } = [];

    /// <summary>A module that is not tree-shaken imports it, and keeps that import even if it is empty.</summary>
    public bool IsImportedByWholeModule { get; set; }

    public bool IsIncluded => Tree.Root.IsIncluded || IsImportedByWholeModule || Exports.IsNamespaceIncluded || Exports.Shim is { IsIncluded: true };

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

    /// <summary>Gives the module its code. Safe on a worker; the bound tree may be shared with other builds.</summary>
    public void SetTree(BoundTree tree)
    {
        Tree = new ModuleTree(tree, this);
        DynamicImports = [.. tree.Syntax.DynamicRequests.Select(request => new DynamicImport(request, new Node(Tree, request.Node.Index)))];
    }

    public void Warn(Log log, Node at) => Graph.Report(LogLevel.Warning, log, this, at);

    public BuildException Error(Log log, Node at) => new(Graph.Place(log, this, at.Start, at.End));
}
