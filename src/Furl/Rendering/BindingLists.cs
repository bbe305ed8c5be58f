using Furl.Binding;
using Furl.Chunking;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Lowering;

namespace Furl.Rendering;

/// <summary>
/// Spells out a chunk's imports and exports under their final names, for the formats and for plugins.
/// </summary>
internal sealed class BindingLists(Chunk chunk, ChunkGraph graph, TopLevelNames names)
{
    private readonly OrderedDictionary<ChunkBase, Dependency> _dependencies = [];
    private readonly List<ExportBinding> _exports = [];
    private readonly Dictionary<SymbolId, string> _syntheticNames = [];
    private readonly Dictionary<ModuleId, HashSet<int>> _changedLater = [];

    private Analysis Analysis => graph.Analysis;

    private OutputOptions Options => graph.Options;

    public ChunkInterface ToInterface(HashSet<string> usedGlobals, bool usesTopLevelAwait)
    {
        chunk.Dependencies.ForEach(file => DependencyOn(file));
        foreach (var variable in chunk.Imports)
        {
            var imported = NameAtSource(variable, isReexport: false);
            DependencyOn(graph.FileOf(variable)).Imports.Add(new(imported, names[variable]));
        }

        foreach (var external in chunk.Exports.Stars)
            AddStar((ExternalChunk)graph.FileOf(external));
        foreach (var (name, variable) in chunk.Exports.Sorted)
            AddExport(name, variable);
        List<Dependency> dependencies = [.. _dependencies.Values];
        if (Options.Format is OutputFormat.Iife or OutputFormat.Umd)
            dependencies.ForEach(FindGlobal);
        if (Options.Format == OutputFormat.Es && Analysis.Graph.Options.Target is { } target)
            RefuseStringNames(target);
        chunk.Output.Imports = dependencies.ConvertAll(static dependency => dependency.Target.FileName);
        chunk.Output.ImportedBindings = dependencies.ConvertAll(BindingsOf);
        return new()
        {
            Chunk = chunk,
            Dependencies = dependencies,
            Exports = _exports,
            UsedGlobals = usedGlobals,
            UsesTopLevelAwait = usesTopLevelAwait,
        };
    }

    private static KeyValuePair<string, IReadOnlyList<string>> BindingsOf(Dependency dependency) => new(
        dependency.Target.FileName,
        [.. dependency.Imports.Select(static import => import.Imported.Text)
            .Union(dependency.Reexports.Select(static reexport => reexport.Imported.Text))]);

    private Dependency DependencyOn(ChunkBase file) => _dependencies.GetValueOrDefault(file)
        ?? (_dependencies[file] = new(file, file.ImportPathFrom(chunk.FileName), names.HoldersOf(file)));

    private Atom NameAtSource(SymbolId variable, bool isReexport)
    {
        var file = graph.FileOf(variable);
        if (graph.IsWholeFile(variable))
            return Names.Star;
        if (file is not ExternalChunk external)
            return Atom.Of(((Chunk)file).Exports.NamesOf(variable)![0]);
        var name = Analysis.Links.NameOf(variable);
        if (name == Names.SourcePhase && Options.Format != OutputFormat.Es)
            throw Logs.SourcePhaseFormat(
                external.Module.Id, SourceImporterOf(external), OptionValues.NameOf(Options.Format)).ToException();
        if (name != Names.Default && name != Names.SourcePhase && external.Interop == Interop.DefaultOnly)
            throw Logs.DefaultOnlyInterop(external.Module.Id, name.Text, isReexport).ToException();
        return name;
    }

    private string SourceImporterOf(ExternalChunk external) =>
        chunk.Modules.Find(module => module.Dependencies.Contains(external.Module)) is { } importer
            ? ModuleIds.Display(importer.Id)
            : chunk.FileName;

    private void AddStar(ExternalChunk external)
    {
        if (!IsImported(external))
            return;
        if (external.Interop == Interop.DefaultOnly)
            graph.Log(LogLevel.Warning, Logs.DefaultOnlyInterop(external.Module.Id, "*", isReexport: true));
        DependencyOn(external).Reexports.Add(new(Names.Star, Names.Star, Options.ExternalLiveBindings));
    }

    /// <summary>
    /// A preserved module that nothing loads as a whole does not import a file only to pass something on.
    /// </summary>
    private bool IsImported(ChunkBase file) => _dependencies.ContainsKey(file);

    private void AddExport(string name, SymbolId variable)
    {
        // Its module may only pass on the object that has it, and then is in no chunk.
        if (Analysis.Links.KindOf(variable) == SymbolKind.Synthetic)
        {
            var local = Options.Format == OutputFormat.Es ? SyntheticName(variable) : names[variable];
            _exports.Add(new(name, local) { Expression = names[variable] });
            return;
        }

        var file = graph.FileOf(variable);
        if (file == chunk
            || (Options.Format == OutputFormat.Es && file is Chunk && chunk.Imports.Contains(variable)))
        {
            _exports.Add(new(name, names[variable])
            {
                IsHoisted = Analysis.IsFunctionDeclaration(variable),
                IsLiveAlias = Options.Format is not (OutputFormat.Es or OutputFormat.System) && ChangesLater(variable),
            });
        }
        else if (IsImported(file)
            && (file is not Chunk from || graph.IsWholeFile(variable) || from.Exports.NamesOf(variable) is not null))
        {
            var imported = NameAtSource(variable, isReexport: true);
            var isLive = file is not ExternalChunk external ? Analysis.Live.IsReassigned(variable)
                : Options.ExternalLiveBindings
                    && (imported != Names.Default || Helpers.IsDefaultAProperty(external.Interop, true));
            DependencyOn(file).Reexports.Add(new(imported, Atom.Of(name), isLive && imported != Names.Star));
        }
    }

    private string SyntheticName(SymbolId variable) => _syntheticNames.GetValueOrDefault(variable)
        ?? (_syntheticNames[variable] = names.TakeName(Analysis.Links.PreferredNameOf(variable)));

    /// <summary>Whether a function assigns to it, and so may after the exports are set.</summary>
    private bool ChangesLater(SymbolId variable)
    {
        if (!Analysis.Live.IsReassigned(variable))
            return false;
        if (!_changedLater.TryGetValue(variable.Module, out var slots))
        {
            var module = (Module)Analysis.Graph[variable.Module];
            slots = _changedLater[variable.Module] = [.. module.Tree.Bindings.Assignments
                .Select(id => new Node(module.Tree, id)).Where(RunsLater).Where(Analysis.Live[module].IsKept)
                .Select(node => module.Tree.Slots[node.Index])];
        }

        return slots.Contains(variable.Slot);

        static bool RunsLater(Node node)
        {
            while (node.Exists && !node.IsFunction && !node.IsClass)
                node = node.Parent;
            return node.Exists;
        }
    }

    private void RefuseStringNames(Target target)
    {
        if (!target.Lacks(Feature.StringExportName))
            return;
        var reexports = _dependencies.Values.SelectMany(static dependency => dependency.Reexports).ToList();
        Atom[] written =
        [
            .. _exports.Select(static export => Atom.Of(export.Exported)),
            .. _dependencies.Values.SelectMany(static from => from.Imports, static (_, import) => import.Imported),
            .. reexports.Select(static reexport => reexport.Imported),
            .. reexports.Select(static reexport => reexport.Exported),
        ];
        foreach (var name in written.Except([Names.Star, Names.SourcePhase]))
        {
            if (!JsChars.IsIdentifierName(name.Text))
                throw Logs.CannotLowerExportName(name.Text, chunk.Name, target.Name).ToException();
        }
    }

    private void FindGlobal(Dependency dependency)
    {
        var id = ((ExternalChunk)dependency.Target).Module.Id;
        if (Options.Globals?.Invoke(id) is { Length: > 0 } given)
            dependency.GlobalName = given;
        else if (dependency.HasBindings)
            graph.Log(LogLevel.Warning, Logs.MissingGlobalName(id, dependency.GlobalName = dependency.Holders.Module));
    }
}
