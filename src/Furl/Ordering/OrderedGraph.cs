using Furl.Binding;
using Furl.BuiltIns;
using Furl.Chunking;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Ordering;

/// <summary>
/// A copy of a graph in which some modules only describe themselves to <see cref="OrderRuntime"/>, and run when an entry
/// or a dynamic import asks for them. The change is made in their source, so the copy is linked and shaken like any graph.
/// </summary>
internal sealed class OrderedGraph
{
    private const string Target = "\0target";

    private readonly Dictionary<ModuleBase, ModuleBase> _copies = [];
    private readonly Dictionary<Module, Module> _originals = [], _entryFacades = [], _loaders = [];
    private readonly HashSet<Module> _wrapped;
    private readonly HashSet<Module> _waiting;
    private readonly LanguageOrder _order;
    private readonly Module _runtime;
    private readonly bool _awaits;

    public OrderedGraph(Analysis original, List<ModuleGroup> manualChunks, LanguageOrder order,
        HashSet<Module> waiting, Func<Module, bool> isImported)
    {
        (_order, _waiting) = (order, [.. waiting]);
        Graph = new(original.Graph.Options);
        // An entry that nothing else loads always runs last, so it stays as it is and starts the others.
        var manual = manualChunks.SelectMany(static group => group.Modules).ToHashSet();
        _wrapped =
            [.. waiting.Where(module => !module.IsEntry || isImported(module)
                || original.Live.DynamicImportersOf(module).Count > 0 || manual.Contains(module))];
        _awaits = _wrapped.Any(static module => module.Syntax.UsesTopLevelAwait);
        foreach (var external in original.Graph.Externals)
            Graph.Externals.Add((ExternalModule)CopyOf(external));
        _runtime = Add(OrderRuntime.Id, _awaits ? OrderRuntime.WithAwait : OrderRuntime.Synchronous);
        var modules = original.Graph.Modules.FindAll(original.Order.Contains);
        modules.ForEach(Fill);
        modules.ForEach(Connect);
        Graph.Entries.AddRange(original.Graph.Entries.Select(EntryFor));
        Graph.ImplicitEntries.AddRange(original.Graph.ImplicitEntries.Select(EntryFor));
        ManualChunks = manualChunks.ConvertAll(group => group with { Modules = [.. group.Modules.Select(CopyOf).Where(_originals.ContainsKey)] });
        Analysis = Analyser.Run(Graph, new());
        // The original has already said all that there is to say.
        Graph.PendingLogs.Clear();
    }

    public Analysis Analysis { get; }

    public List<ModuleGroup> ManualChunks { get; }

    private ModuleGraph Graph { get; }

    /// <summary>
    /// Each original whose copy runs, with a wrapped module that it refers to. Dropped code counts: its conditions may
    /// have been folded on values that a wrapped module only has once it has run.
    /// </summary>
    public IEnumerable<(Module User, Module Used)> UsesOfWrapped() =>
        from copy in Analysis.Order.Modules
        where _originals.ContainsKey(copy) && Analysis.Live[copy].Runs
        from used in UsedModules.MentionedBy(copy, Analysis).Select(use => OriginalOf(use.Module))
        where used is not null && _wrapped.Contains(used)
        select (_originals[copy], used);

    public bool Waits(Module original) => _waiting.Contains(original);

    public Module? OriginalOf(Module copy) => _originals.GetValueOrDefault(copy);

    /// <summary>The module that is loaded in place of a root.</summary>
    public Module RootFor(Module original) => _entryFacades.GetValueOrDefault(original) ?? _loaders.GetValueOrDefault(original) ?? CopyOf(original);

    private Module CopyOf(Module module) => (Module)CopyOf((ModuleBase)module);

    private ModuleBase CopyOf(ModuleBase module)
    {
        if (_copies.TryGetValue(module, out var copy))
            return copy;
        copy = module is Module bundled
            ? new Module(module.Id) { Graph = Graph, Context = bundled.Context, SyntheticExports = bundled.SyntheticExports, Loaded = bundled.Loaded }
            : new ExternalModule(module.Id) { RenormalizesPath = ((ExternalModule)module).RenormalizesPath };
        (copy.SideEffects, copy.Attributes) = (module.SideEffects, module.Attributes);
        return _copies[module] = copy;
    }

    private void Fill(Module module)
    {
        var copy = CopyOf(module);
        _originals[copy] = module;
        Graph.Modules.Add(copy);
        (copy.OriginalSource, copy.OriginalMap, copy.SourceMapChain) = (module.OriginalSource, module.OriginalMap, module.SourceMapChain);
        foreach (var (specifier, target) in module.Resolutions)
            copy.Resolutions[specifier] = CopyOf(target);
        if (!Waits(module))
        {
            copy.SetTree(module.Tree);
            return;
        }

        var edits = Rewrite(module, copy);
        var tree = Bind(edits.ToSourceText(out var map), module.Id);
        // Chunks still have to be cut so that an awaited import does not wait for its own importer.
        tree.Syntax.UsesTopLevelAwait |= module.Syntax.UsesTopLevelAwait;
        copy.SetTree(tree);
        copy.SourceMapChain = [.. module.SourceMapChain, new(map)];
    }

    private SourceEdits Rewrite(Module module, Module copy)
    {
        var tree = Parser.Parse(new SourceText([.. module.Source.Bytes, (byte)'\n']), new() { File = module.Id, Jsx = true });
        var writer = new LazyModuleWriter(tree);
        var (imports, needs) = ImportDescriptions(copy, _order.NeedsOf(module).Where(_wrapped.Contains), writer.FreshName);
        if (!_wrapped.Contains(module))
        {
            var run = writer.FreshName(OrderRuntime.Run);
            SourceEdits edits = new(tree.Source);
            // After the first line, in case that is a hashbang.
            edits.AppendLeft(tree.Source.Bytes is [(byte)'#', (byte)'!', ..] ? tree.Source.Bytes.AsSpan().IndexOf((byte)'\n') + 1 : 0, $"{Await(module)}{run}({needs});\n");
            edits.Append(imports + ImportRuntime(copy, run));
            return edits;
        }

        var name = writer.FreshName(module.VariableName + "Module");
        var awaits = module.Syntax.UsesTopLevelAwait;
        var opening = $"var {name} = {{ needs: () => {needs}, {(awaits ? "awaits: true, run: async" : "run:")} () => {{\n";
        var wrapped = writer.Wrap(module.VariableName, [], opening, "} };", $"{name} as {JsString.Quote(Names.Order.Text)}");
        wrapped.Append("\n" + imports);
        return wrapped;
    }

    private (string Imports, string List) ImportDescriptions(Module importer, IEnumerable<Module> needed, Func<string, string> freshName)
    {
        var (imports, names) = ("", new List<string>());
        foreach (var module in needed)
        {
            var specifier = "\0order:" + module.Id;
            importer.Resolutions[specifier] = CopyOf(module);
            names.Add(freshName(module.VariableName + "Module"));
            imports += $"import {{ {JsString.Quote(Names.Order.Text)} as {names[^1]} }} from {JsString.Quote(specifier)};\n";
        }

        return (imports, $"[{string.Join(", ", names)}]");
    }

    private string ImportRuntime(Module importer, string name)
    {
        importer.Resolutions[OrderRuntime.Id] = _runtime;
        return $"import {{ {OrderRuntime.Run} as {name} }} from {JsString.Quote(OrderRuntime.Id)};\n";
    }

    private string Await(Module root) => _order.Roots.Any(known => known.Module == root && known.Waiters.Keys.Any(_wrapped.Contains)) ? "await " : "";

    private void Connect(Module module)
    {
        var copy = CopyOf(module);
        copy.ListDependencies();
        copy.ImplicitlyLoadedAfter.AddRange(module.ImplicitlyLoadedAfter.Select(CopyOf));
        copy.ImplicitlyLoadedBefore.AddRange(module.ImplicitlyLoadedBefore.Select(EntryFor));
        // Wrapping moves functions behind the other statements, so the imports are matched up by what they say.
        var originals = module.DynamicImports.ToLookup(static import => Wtf8.Decode(import.Node.Text));
        foreach (var import in copy.DynamicImports)
        {
            var same = originals[Wtf8.Decode(import.Node.Text)].First();
            import.ReplacementText = same.ReplacementText;
            import.Target = same.Target is Module target && _wrapped.Contains(target) ? LoaderFor(target) : same.Target is null ? null : CopyOf(same.Target);
        }
    }

    private Module EntryFor(Module entry)
    {
        if (_entryFacades.TryGetValue(entry, out var known))
            return known;
        var exportsDefault = entry.Syntax.HasDefaultExport && !entry.SyntheticExports.Hides(Names.Default);
        var facade = !_wrapped.Contains(entry) ? CopyOf(entry) : Starter(entry.Id, entry, (run, target) =>
            $"{Await(entry)}{run};\nexport * from {target};\n{(exportsDefault ? $"export {{ default }} from {target};\n" : "")}");
        (facade.IsEntry, facade.IsUserDefinedEntry, facade.PreserveSignature) = (entry.IsEntry, entry.IsUserDefinedEntry, entry.PreserveSignature);
        facade.ChunkNames.AddRange(entry.ChunkNames);
        facade.ChunkFileNames.AddRange(entry.ChunkFileNames);
        return _entryFacades[entry] = facade;
    }

    // A promise that is given an object with `then` calls it, so the importer's code needs no change.
    private Module LoaderFor(Module module) => _loaders.TryGetValue(module, out var loader) ? loader : _loaders[module] = Starter(module.Id + "?load", module, (run, target) =>
        $"import * as {module.VariableName}Exports from {target};\nexport function then(resolve, reject) {{\n\tPromise.resolve({run}).then(() => resolve({module.VariableName}Exports), reject);\n}}\n");

    /// <summary>A new module that runs a wrapped one. Its code is made from the call that does so and the target's specifier.</summary>
    private Module Starter(string id, Module target, Func<string, string, string> write)
    {
        Module starter = new(id) { Graph = Graph, Resolutions = { [Target] = CopyOf(target) } };
        var (imports, needs) = ImportDescriptions(starter, [target], static name => name);
        return Add(starter, imports + ImportRuntime(starter, OrderRuntime.Run) + write($"{OrderRuntime.Run}({needs})", JsString.Quote(Target)));
    }

    private Module Add(string id, string code) => Add(new Module(id) { Graph = Graph, SideEffects = SideEffects.None }, code);

    private Module Add(Module module, string code)
    {
        module.SetTree(Bind(new(code), module.Id));
        module.SourceMapChain = [new(new(new()))];
        module.ListDependencies();
        Graph.Modules.Add(module);
        return module;
    }

    private BoundTree Bind(SourceText code, string id) => Binder.Bind(Parser.Parse(code, new() { File = id, Jsx = true }), id, Graph.Options.Jsx);
}
