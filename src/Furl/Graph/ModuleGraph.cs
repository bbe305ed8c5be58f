using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph;

/// <summary>What first kept a top-level variable: a place in <paramref name="User"/>, or, with no place, its being that module's export.</summary>
internal readonly record struct FirstUse(Variable Variable, Module User, Node Place);

/// <summary>All modules of one build. The loader makes it; <see cref="Linking.Linker"/> and the tree shaker complete it.</summary>
internal sealed partial class ModuleGraph(InputOptions options)
{
    private readonly Dictionary<Atom, Variable> _globals = [];

    public InputOptions Options { get; } = options;

    public List<Module> Entries { get; } = [];

    /// <summary>Emitted chunks with <c>implicitlyLoadedAfterOneOf</c>.</summary>
    public List<Module> ImplicitEntries { get; } = [];

    /// <summary>Every loaded module. Linking keeps those that entries reach, and sorts them into execution order.</summary>
    public List<Module> Modules { get; set; } = [];

    public List<ExternalModule> Externals { get; } = [];

    /// <summary>In the order in which tree-shaking found them.</summary>
    public List<FirstUse> FirstUses { get; } = [];

    /// <summary>
    /// Logs from linking and tree-shaking, which may run on any thread. Whoever runs them hands these to
    /// the user afterwards, also when they throw.
    /// </summary>
    public List<(LogLevel Level, Log Log)> PendingLogs { get; } = [];

    /// <summary>Places a log in a module. The loader may replace this, to trace the place through source maps.</summary>
    public Func<Log, Module, int, int, Log> Place { get; set; } = static (log, module, start, end) => log.At(new(module.Id, module.Source, start, end));

    public void Report(LogLevel level, Log log, Module module, Node at) => PendingLogs.Add((level, Place(log, module, at.Start, at.End)));

    public void Warn(Log log) => PendingLogs.Add((LogLevel.Warning, log));

    public Variable Global(Atom name)
    {
        if (!_globals.TryGetValue(name, out var variable))
            _globals[name] = variable = new Variable(name, Binding.SymbolKind.Global, null) { IsReassigned = name != Binding.Names.Undefined };
        return variable;
    }
}
