using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>Names a chunk's exports: its entry's own names, and fresh ones for what only other chunks need.</summary>
internal static class ChunkExports
{
    public static void Assign(Chunk chunk, ChunkGraph graph)
    {
        var options = graph.Options;
        if (chunk.FacadeModule is { } facade && (facade.PreserveSignature != EntrySignature.None || chunk.IsStrictFacade))
            AddSignature(chunk, graph.SignatureOf(facade));
        foreach (var entry in chunk.ExtensibleEntries)
            AddSignature(chunk, graph.SignatureOf(entry));
        var shortNames = 0;
        var suffixes = new Dictionary<string, int>();
        foreach (var variable in chunk.SharedVariables)
        {
            if (!chunk.ExportNamesByVariable.ContainsKey(variable))
                Add(chunk, variable, options.MinifiesInternalExports ? ShortName(chunk, variable, ref shortNames) : NumberedName(chunk, variable, suffixes));
        }

        chunk.Output.Exports = [.. chunk.VariablesByExportName.Keys.Order(StringComparer.Ordinal)];
        if (chunk.FacadeModule is { } module && (module.IsEntry || options.PreserveModules))
            chunk.ExportMode = ModeOf(module, chunk.Output.Exports, graph);
    }

    private static void AddSignature(Chunk chunk, Dictionary<Variable, List<string>> signature)
    {
        foreach (var (variable, names) in signature)
        {
            foreach (var name in names)
                Add(chunk, variable, name);
        }
    }

    private static void Add(Chunk chunk, Variable variable, string name)
    {
        chunk.VariablesByExportName[name] = variable;
        if (!chunk.ExportNamesByVariable.TryGetValue(variable, out var names))
            chunk.ExportNamesByVariable[variable] = [name];
        else if (!names.Contains(name))
            names.Add(name);
    }

    /// <summary>The variable's initial if that is free, else the next name of <c>a</c>, <c>b</c> … <c>a0</c>, <c>a1</c> ….</summary>
    private static string ShortName(Chunk chunk, Variable variable, ref int counter)
    {
        var name = variable.Name[..(char.IsHighSurrogate(variable.Name[0]) ? 2 : 1)];
        while (chunk.VariablesByExportName.ContainsKey(name) || char.IsAsciiDigit(name[0]) || Identifiers.IsReserved(name))
            name = Identifiers.ToBase64(++counter);
        return name;
    }

    private static string NumberedName(Chunk chunk, Variable variable, Dictionary<string, int> suffixes)
    {
        var name = variable.Name;
        while (chunk.VariablesByExportName.ContainsKey(name))
            name = $"{variable.Name}${suffixes[variable.Name] = suffixes.GetValueOrDefault(variable.Name) + 1}";
        return name;
    }

    private static ExportMode ModeOf(Module entry, IReadOnlyList<string> names, ChunkGraph graph)
    {
        var options = graph.Options;
        var natural = names switch { [] => ExportMode.None, ["default"] => ExportMode.Default, _ => ExportMode.Named };
        if (options.Exports is ExportMode.Default or ExportMode.None && options.Exports != natural)
            throw new BuildException(Logs.ExportModeMismatch(options.Exports == ExportMode.None ? "none" : "default", ModuleIds.Display(entry.Id), names));
        if (options.Exports != ExportMode.Auto)
            return options.Exports;
        if (natural == ExportMode.Named && options.Format is not (OutputFormat.Es or OutputFormat.System) && names.Contains("default"))
            graph.Bundle.Log(LogLevel.Warning, Logs.MixedExports(entry.Id, ModuleIds.Display(entry.Id), options.Name));
        return natural;
    }
}
