using Furl.Graph.Loading;

namespace Furl.Graph;

internal sealed partial class Module
{
    /// <summary>The code at each step of loading, and what the built-ins found in it.</summary>
    public ParsedModule? Loaded { get; set; }
}

internal sealed partial class ModuleGraph
{
    /// <summary>All loaded modules that the build asked for, breadth first from the entries.</summary>
    public IReadOnlyList<Module> LoadOrder { get; set; } = [];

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
