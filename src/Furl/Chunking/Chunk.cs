using Furl.Graph;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>One output file of code. A chunk without modules is a facade, which only passes on an entry's exports.</summary>
internal sealed partial class Chunk(ChunkGraph graph, List<Module> modules, string? alias) : ChunkBase
{
    /// <summary>In execution order.</summary>
    public List<Module> Modules { get; } = modules;

    public string? ManualAlias { get; } = alias;

    /// <summary>What options and plugins see of this chunk.</summary>
    public OutputChunk Output { get; set; } = null!;

    public List<Module> EntryModules { get; } = [];

    public List<Module> ImplicitEntryModules { get; } = [];

    /// <summary>The modules that another chunk loads with <c>import()</c>.</summary>
    public List<Module> DynamicEntryModules { get; } = [];

    /// <summary>The module that this chunk stands for, if any.</summary>
    public Module? FacadeModule { get; set; }

    /// <summary>The chunk exports what its facade module exports, and nothing else.</summary>
    public bool IsStrictFacade { get; set; }

    /// <summary>Entries that allow extension, and so can all have their exports on this one chunk.</summary>
    public List<Module> ExtensibleEntries { get; } = [];

    /// <summary>In the order in which they are imported.</summary>
    public HashSet<ChunkBase> Dependencies { get; } = [];

    public HashSet<Variable> Imports { get; } = [];

    /// <summary>The variables that other chunks need from this one.</summary>
    public HashSet<Variable> SharedVariables { get; } = [];

    /// <summary>The modules whose namespace object is built here.</summary>
    public HashSet<Module> Namespaces { get; } = [];

    /// <summary>For each module, the variables of other chunks that it passes on.</summary>
    public Dictionary<Module, List<Variable>> ForeignExports { get; } = [];

    public Dictionary<string, Variable> VariablesByExportName { get; } = [];

    public Dictionary<Variable, List<string>> ExportNamesByVariable { get; } = [];

    public ExportMode ExportMode { get; set; } = ExportMode.Named;

    /// <summary>The name under which other chunks import a variable. Preserved modules are their own namespaces.</summary>
    public string ExportNameOf(Variable variable) => graph.Options.PreserveModules && variable is NamespaceVariable ? "*" : ExportNamesByVariable[variable][0];

    /// <summary>Imports all indirect dependencies too, so that a browser can fetch them at once.</summary>
    public void HoistIndirectDependencies()
    {
        var pending = new Stack<ChunkBase>();
        foreach (var direct in Dependencies.OfType<Chunk>().ToList())
        {
            PushDependenciesOf(direct);
            while (pending.TryPop(out var dependency))
            {
                if (Dependencies.Add(dependency) && dependency is Chunk chunk)
                    PushDependenciesOf(chunk);
            }
        }

        void PushDependenciesOf(Chunk chunk)
        {
            foreach (var dependency in chunk.Dependencies.Reverse())
                pending.Push(dependency);
        }
    }
}
