using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Syntax;

namespace Furl.Graph;

/// <summary>All modules of one build. The loader makes it, and the built-ins complete it.</summary>
internal sealed class ModuleGraph(InputOptions options)
{
    private ModuleBase[] _numbered = [];

    public InputOptions Options { get; } = options;

    public List<Module> Entries { get; } = [];

    /// <summary>Emitted chunks with <c>implicitlyLoadedAfterOneOf</c>.</summary>
    public List<Module> ImplicitEntries { get; } = [];

    /// <summary>Every loaded module, breadth first from the entries. The execution order has those that run.</summary>
    public List<Module> Modules { get; set; } = [];

    public List<ExternalModule> Externals { get; } = [];

    /// <summary>How many numbers <see cref="NumberModules"/> gave out.</summary>
    public int Count => _numbered.Length;

    /// <summary>
    /// Logs of the steps after loading, which may run off the build's own flow. Whoever runs them hands these to the
    /// user afterwards, also when they throw. Only one thread at a time may add to them.
    /// </summary>
    public List<(LogLevel Level, Log Log)> PendingLogs { get; } = [];

    /// <summary>Places a log in a module. The loader replaces this, to trace the place through source maps.</summary>
    public Func<Log, Module, int, int, Log> Place { get; set; } =
        static (log, module, start, end) => log.At(new(module.Id, module.Source, start, end));

    public ModuleBase this[ModuleId id] => _numbered[id.Index];

    /// <summary>Gives each module its number: the bundled ones first, in the order of <see cref="Modules"/>.</summary>
    public void NumberModules()
    {
        _numbered = [.. Modules, .. Externals];
        for (var index = 0; index < _numbered.Length; index++)
            _numbered[index].Number = new(index);
    }

    public void Report(LogLevel level, Log log, Module module, Node at) =>
        PendingLogs.Add((level, Place(log, module, at.Start, at.End)));

    public void Warn(Log log) => PendingLogs.Add((LogLevel.Warning, log));

    /// <summary>Hands the pending logs to the user. Call it only on the build's own flow.</summary>
    public void FlushLogs()
    {
        if (PendingLogs.Count == 0)
            return;
        var logs = PendingLogs.ToArray();
        PendingLogs.Clear();
        foreach (var (level, log) in logs)
            Options.OnLog(level, log);
    }
}
