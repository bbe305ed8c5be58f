using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>Names each chunk's exports, picks how they are handed out, and describes the chunk to plugins.</summary>
internal sealed class Signatures(ChunkGraph graph)
{
    private Analysis Analysis => graph.Analysis;

    private OutputOptions Options => graph.Options;

    public void Settle(Chunk chunk)
    {
        if (chunk.FacadeModule is { } module && (chunk.IsExact || module.PreserveSignature != EntrySignature.None))
            AddExportsOf(module, chunk);
        chunk.Guests.ForEach(guest => AddExportsOf(guest, chunk));
        foreach (var variable in chunk.Shared)
            chunk.Exports.Share(variable, Analysis.Links.PreferredNameOf(variable), Options.MinifiesInternalExports);
        Describe(chunk, chunk.Output);
        if (chunk.FacadeModule is { } facade && (facade.IsEntry || Options.PreserveModules))
            chunk.ExportMode = ModeFor(chunk.Output.Exports, facade);
    }

    private void AddExportsOf(Module module, Chunk chunk)
    {
        foreach (var (name, link) in Analysis.KeptExportsOf(module))
        {
            var variable = Analysis.Live.OriginalOf(link.Symbol);
            if (IsAtHand(variable, module, chunk))
                chunk.Exports.Add(name.Text, variable);
        }

        foreach (var external in Analysis.Links.ExternalStarsOf(module))
            chunk.Exports.Stars.Add(external);
    }

    /// <summary>A preserved module that nothing loads as a whole does not import what it only passes on.</summary>
    private bool IsAtHand(SymbolId variable, Module module, Chunk chunk) =>
        !Options.PreserveModules || module.IsEntry || Analysis.Links.KindOf(variable) != SymbolKind.Synthetic
        || graph.FileOf(Analysis.BindingOf(variable)) == chunk || chunk.Imports.Contains(Analysis.BindingOf(variable));

    private void Describe(Chunk chunk, OutputChunk output)
    {
        output.Name = chunk.Name;
        output.Exports = chunk.Exports.Names;
        output.ModuleIds = chunk.Modules.ConvertAll(static module => module.Id);
        output.FacadeModuleId = chunk.FacadeModule?.Id;
        output.IsEntry = chunk.FacadeModule is { IsEntry: true };
        output.IsDynamicEntry = chunk.Modules.Exists(graph.IsLoadedFromOutside);
        output.IsImplicitEntry = Analysis.Graph.ImplicitEntries.Count > 0
            && chunk.Modules.Exists(static module => module.ImplicitlyLoadedAfter.Count > 0);
    }

    private ExportMode ModeFor(IReadOnlyList<string> names, Module module)
    {
        var natural = names switch { [] => ExportMode.None, ["default"] => ExportMode.Default, _ => ExportMode.Named };
        if (Options.Exports is ExportMode.Default or ExportMode.None && Options.Exports != natural)
        {
            var mode = Options.Exports == ExportMode.Default ? "default" : "none";
            throw Logs.ExportModeMismatch(mode, ModuleIds.Display(module.Id), names).ToException();
        }

        if (Options.Exports != ExportMode.Auto)
            return Options.Exports;
        if (natural == ExportMode.Named && names.Contains("default")
            && Options.Format is not (OutputFormat.Es or OutputFormat.System))
            graph.Log(LogLevel.Warning, Logs.MixedExports(module.Id, ModuleIds.Display(module.Id), Options.Name));
        return natural;
    }
}
