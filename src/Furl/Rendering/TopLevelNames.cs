using Furl.Binding;
using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Rendering;

/// <summary>The variables that hold a dependency, and what interop derives from it, where a chunk needs them.</summary>
internal sealed class Holders
{
    public string Module { get; set; } = "";

    public string? Default { get; set; }

    public string? Namespace { get; set; }
}

/// <summary>
/// The code for each variable at one chunk's top level. Names go first to globals, then to the chunk's own variables
/// from the last module back, so that the entry keeps its own, and then to imports.
/// </summary>
internal sealed class TopLevelNames
{
    public const string ShimName = "_missingExportShim";

    private readonly Chunk _chunk;
    private readonly ChunkGraph _graph;
    private readonly Snippets _snippets;
    private readonly NamePool _pool;
    private readonly Dictionary<SymbolId, string> _names;
    private readonly Dictionary<ChunkBase, Holders> _holders = [];

    /// <summary>
    /// <paramref name="reserved"/> has the helpers and globals that generated code in the modules uses.
    /// </summary>
    public TopLevelNames(
        Chunk chunk, ChunkGraph graph, Snippets snippets, NameWishes[] wishes, HashSet<string> reserved)
    {
        var count = chunk.Modules.Sum(module => wishes[module.Number.Index].Variables.Length) + chunk.Imports.Count;
        (_chunk, _graph, _snippets, _pool, _names) = (chunk, graph, snippets, new(count + 32), new(count));
        _pool.Reserve(reserved);

        // Every format keeps clear of what any format uses, so that a variable has one name in all of them.
        _pool.Reserve(["Object", "Promise", "exports", "module", "require", "__filename", "__dirname", .. Helpers.All]);
        if (Options.GeneratedCode.Symbols)
            _pool.Reserve("Symbol");
        foreach (var module in chunk.Modules)
        {
            _pool.Reserve(wishes[module.Number.Index].Globals);
            foreach (var (variable, name) in wishes[module.Number.Index].Barred ?? [])
                _pool.Bar(variable, name);
            wishes[module.Number.Index].Tags?.ForEach(_pool.Capitalise);
        }

        if (!HasImportBindings)
            KeepInExportsObject();
        if (Analysis.Graph.Options.Jsx is not null)
            NameJsxFactories(wishes);
        NameOwnVariables(wishes);
        NameHolders();
        foreach (var variable in chunk.Imports)
            _names[variable] = _names.GetValueOrDefault(variable)
                ?? (HasImportBindings ? Bind(variable) : Read(variable));
    }

    private Analysis Analysis => _graph.Analysis;

    private OutputOptions Options => _graph.Options;

    /// <summary>Each import is a variable, and not a property of its file's exports.</summary>
    private bool HasImportBindings => Options.Format is OutputFormat.Es or OutputFormat.System;

    public string this[SymbolId variable] => _names.TryGetValue(variable, out var name) ? name
        : Analysis.Links.KindOf(variable) switch
        {
            SymbolKind.Shim => ShimName,
            SymbolKind.Synthetic => this[Analysis.Live.OriginalOf(Analysis.SourceOf(variable).Symbol)]
                + _snippets.Member(Analysis.Links.NameOf(variable).Text),
            _ => throw new InvalidOperationException(
                $"\"{Analysis.Links.NameOf(variable)}\" of {Analysis.Graph[variable.Module]} has no name here."),
        };

    public Holders HoldersOf(ChunkBase dependency) => _holders.GetValueOrDefault(dependency) ?? new();

    /// <summary>For a variable that only the export statements need.</summary>
    public string TakeName(string wish) => _pool.Take(wish);

    /// <summary>An exported variable that changes lives in <c>exports</c>, so that importers see the changes.</summary>
    private void KeepInExportsObject()
    {
        foreach (var variable in _chunk.Exports.Variables)
        {
            if (Analysis.Live.IsReassigned(variable) && _graph.FileOf(variable) == _chunk
                && Analysis.Links.KindOf(variable) is SymbolKind.Var or SymbolKind.Let)
                _names[variable] = "exports" + _snippets.Member(_chunk.Exports.NamesOf(variable)![^1]);
        }
    }

    private void NameJsxFactories(NameWishes[] wishes)
    {
        var own = _chunk.Modules.SelectMany(
            module => wishes[module.Number.Index].Variables, static (module, wish) => module.SymbolAt(wish.Slot))
            .Concat(_chunk.Modules.Where(_chunk.Namespaces.Contains).Select(Analysis.Links.NamespaceOf));
        foreach (var variable in (HasImportBindings ? own.Concat(_chunk.Imports) : own)
            .Where(Analysis.Links.MustKeepName))
            Name(variable, Analysis.Links.PreferredNameOf(variable));
    }

    private void NameOwnVariables(NameWishes[] wishes)
    {
        for (var index = _chunk.Modules.Count - 1; index >= 0; index--)
        {
            var module = _chunk.Modules[index];
            foreach (var (slot, name) in wishes[module.Number.Index].Variables)
                Name(module.SymbolAt(slot), name);
            if (_chunk.Namespaces.Contains(module) && Analysis.Links.NamespaceOf(module) is var @namespace)
                Name(@namespace, Analysis.Links.PreferredNameOf(@namespace));
        }
    }

    private void Name(SymbolId variable, string wish)
    {
        if (!_names.ContainsKey(variable))
            _names[variable] = _pool.Take(wish, variable);
    }

    private void NameHolders()
    {
        var stars = _chunk.Exports.Stars.Select(Analysis.Links.NamespaceOf);
        var named = _chunk.Exports.Variables.Where(variable => Analysis.Links.KindOf(variable) != SymbolKind.Synthetic);
        List<SymbolId> taken = [.. named.Concat(_chunk.Imports).Where(variable => _graph.FileOf(variable) != _chunk)];
        foreach (var variable in taken.Where(_pool.IsCapitalised).Concat(stars).Concat(taken))
        {
            if (!HasImportBindings || _graph.IsWholeFile(variable))
                Hold(_graph.FileOf(variable), variable);
        }

        // A factory has a parameter for each dependency.
        if (Options.Format is OutputFormat.Amd or OutputFormat.Iife or OutputFormat.Umd)
            _chunk.Dependencies.ForEach(dependency => Hold(dependency, default));
        if (HasImportBindings)
            return;
        foreach (var file in taken.Where(_graph.IsWholeFile).Select(_graph.FileOf))
        {
            if (file is ExternalChunk { Interop: not Interop.EsModule } or Chunk { ExportMode: ExportMode.Default })
                _holders[file].Namespace ??= _pool.Take(file.SuggestedVariableName + "__namespace");
        }

        foreach (var variable in taken.Where(variable => Analysis.Links.NameOf(variable) == Names.Default))
        {
            if (_graph.FileOf(variable) is not ExternalChunk file || Helpers.ForDefault(file.Interop) is null)
                continue;
            var holders = _holders[file];
            holders.Default ??= (Options.ExternalLiveBindings ? holders.Namespace : null)
                ?? _pool.Take(file.SuggestedVariableName + "__default", variable);
        }
    }

    private void Hold(ChunkBase file, SymbolId variable)
    {
        if (_holders.ContainsKey(file))
            return;
        var known = HasImportBindings ? _names.GetValueOrDefault(variable) : null;
        _holders[file] = new() { Module = known ?? _pool.Take(file.SuggestedVariableName, variable) };
    }

    private string Bind(SymbolId variable)
    {
        var (links, file) = (Analysis.Links, _graph.FileOf(variable));
        if (_graph.IsWholeFile(variable))
            return _holders[file].Module;
        var besideNamespace = file is ExternalChunk external && links.NameOf(variable) == Names.Default
            && Analysis.Live.IsLive(links.NamespaceOf(external.Module));
        return _pool.Take(links.PreferredNameOf(variable) + (besideNamespace ? "__default" : ""), variable);
    }

    private string Read(SymbolId variable)
    {
        var file = _graph.FileOf(variable);
        var holders = _holders[file];
        if (_graph.IsWholeFile(variable))
            return holders.Namespace ?? holders.Module;
        if (file is Chunk chunk)
        {
            return chunk.ExportMode == ExportMode.Default ? holders.Module
                : holders.Module + _snippets.Member(chunk.Exports.NamesOf(variable)![0]);
        }

        if (Analysis.Links.NameOf(variable) is var name && name != Names.Default)
            return holders.Module + _snippets.Member(name.Text);
        var isProperty = Helpers.IsDefaultAProperty(((ExternalChunk)file).Interop, Options.ExternalLiveBindings);
        return (holders.Default ?? holders.Module) + (isProperty ? _snippets.Member("default") : "");
    }
}
