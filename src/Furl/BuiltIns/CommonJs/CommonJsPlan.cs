using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>
/// Decides, with the whole graph in view, which CommonJS modules can do without a wrapper and which of those can have
/// variables for exports. Whatever cannot be proved to behave as in Node keeps its wrapper or its object.
/// </summary>
internal sealed class CommonJsPlan(ModuleGraph graph, Platform platform, Func<Module, bool> importsLikeNode)
{
    private readonly Dictionary<Module, CommonJsUnit> _unitOf = [];

    /// <summary>In load order.</summary>
    public List<CommonJsUnit> Units { get; } = [];

    public IReadOnlySet<Module> Lazy { get; private set; } = new HashSet<Module>();

    public CommonJsUnit? CommonJsUnitOf(ModuleBase? module) => module is Module bundled && _unitOf.GetValueOrDefault(bundled) is { Code.IsCommonJs: true } unit ? unit : null;

    /// <summary>JSON, styles and assets have their value as the default export.</summary>
    public static bool IsData(Module module) => module.Id == Resolved.EmptyModuleId || (module.Syntax.HasDefaultExport && !module.Id.Contains('\0')
        && ModuleTypes.Of(Path.GetExtension(module.Id.AsSpan(0, module.Id.LastIndexOf('?') is >= 0 and var query ? query : module.Id.Length))) is not (ModuleType.Script or ModuleType.Foreign));

    public void Make()
    {
        FindUnits();
        if (Units.Count == 0)
            return;
        var order = DependencyOrder.Of(Units.Select(static unit => unit.Module));
        var barrels = new CommonJsBarrels();
        foreach (var (module, isInCycle) in order)
        {
            if (CommonJsUnitOf(module) is not { } unit)
                continue;
            FindOrigin(unit, isInCycle);
            barrels.Add(unit);
        }

        FindEscapes();
        do
        {
            foreach (var (module, _) in order)
            {
                if (CommonJsUnitOf(module) is { } unit)
                    Assume(unit);
            }

            var lazy = new LazyModules(graph, this, order);
            Lazy = lazy.All;
            WrapWhatMustWait(lazy);
        }
        while (barrels.GiveUpUnproved());
    }

    /// <summary>Whether a <c>require</c> is left to the runtime, because an import would load too early or fail for good.</summary>
    public bool IsLeftToRuntime(CommonJsUnit unit, RequireEdge edge)
    {
        if (edge.Target is not ExternalModule external)
            return edge.Target is null;
        var mayNotRun = (edge.Call.Reach & (Reach.Conditional | Reach.Deferred)) != 0;
        var mayBeMissing = NodeModules.IsBuiltIn(external.Id) ? !NodeModules.IsAlwaysThere(external.Id)
            : platform == Platform.Node;
        var mayWait = mayBeMissing && unit.Code.IsCommonJs && !(unit.IsEager && edge.Call.IsInPrologue);
        return (edge.Call.Reach & Reach.Guarded) != 0 || (platform != Platform.Browser && (mayNotRun || mayWait));
    }

    private void FindUnits()
    {
        foreach (var module in graph.Modules)
        {
            if (module.Loaded?.BuiltIn?.Script?.CommonJs is { } code)
                Add(module, code);
        }

        foreach (var module in ImportedAsCommonJs())
            Add(module, module.Loaded!.BuiltIn!.Script!.AsCommonJs!);
        for (var index = 0; index < Units.Count; index++)
        {
            var unit = Units[index];
            foreach (var call in unit.Code.Requires.OrderBy(static call => !call.IsInPrologue))
            {
                var target = unit.Module.Resolutions.GetValueOrDefault(call.Specifier);

                // A file that could be either kind is CommonJS to whoever requires it.
                if (target is Module module && !_unitOf.ContainsKey(module) && module.Loaded?.BuiltIn?.Script?.AsCommonJs is { } code)
                    Add(module, code);
                var edge = new RequireEdge(call, target, CommonJsUnitOf(target));
                unit.Requires.Add(edge);
                edge.Unit?.Requirers.Add(unit);
                edge.Unit?.IsRequiredForEffects |= call.Use == RequireUse.Discarded;
            }
        }

        void Add(Module module, CommonJsModule code) => Units.Add(_unitOf[module] = new(module, code));
    }

    /// <summary>A package's file without any exports has an empty object as its default export, as in Node.</summary>
    private IEnumerable<Module> ImportedAsCommonJs()
    {
        var candidates = graph.Modules.Where(module =>
            module.Loaded?.BuiltIn?.Script is { AsCommonJs: not null, IsTypeScript: false } && module.Id.Contains("node_modules", StringComparison.Ordinal) && !importsLikeNode(module)).ToHashSet();
        return candidates.Count == 0 ? [] : graph.Modules.SelectMany(static importer => importer.Syntax.Imports.Values.Concat(importer.Syntax.Reexports.Values)
            .Where(static import => import.Name == Names.Default).Select(import => importer.Resolutions[import.From.Specifier])).OfType<Module>().Where(candidates.Remove);
    }

    private static void FindOrigin(CommonJsUnit unit, bool isInCycle)
    {
        unit.IsInCycle = isInCycle;
        if (isInCycle || unit.Code.Shape?.Forwarded is not { } call || unit.Requires.Find(edge => edge.Call == call).Unit is not { } target)
            return;
        (unit.ForwardsTo, unit.Origin) = (target, target.Origin);
    }

    private void FindEscapes()
    {
        foreach (var unit in Units)
        {
            unit.Origin.IsEscaped |= unit.Module.IsEntry;
            foreach (var (call, _, target) in unit.Requires)
            {
                if (target is null)
                    continue;
                target.Origin.IsEscaped |= Escapes(call, unit, target.Origin);
                target.Origin.NeedsVariables |= target.Origin.IsBarrel && call.Members.Exists(Expressions.IsCalled);
            }
        }

        foreach (var importer in graph.Modules)
        {
            foreach (var request in importer.Syntax.Requests)
            {
                if (CommonJsUnitOf(importer.Resolutions.GetValueOrDefault(request.Specifier)) is { } target && importer.Loaded?.BuiltIn?.Requires?.Contains(request.Specifier) != true)
                    target.IsImported = true;
            }

            foreach (var import in importer.Syntax.Imports.Values.Concat(importer.Syntax.Reexports.Values))
            {
                var target = importer.Resolutions[import.From.Specifier];
                if (import.Name == Names.Default || import.Name == Names.Star)
                    NoteDefaultImport(importer, target);
                else if (CommonJsUnitOf(target)?.Origin is { IsBarrel: true } barrel)
                    barrel.IsEscaped |= !barrel.Exports.ContainsKey(import.Name);
                if (import.Node.Kind == NodeKind.ImportNamespaceSpecifier
                    && CommonJsUnitOf(target) is { Origin: var origin })
                {
                    origin.IsReceiver = origin.IsReceiver || CallsMethodOf(import.Node.Local, origin);
                    origin.IsEscaped |= origin.IsReceiver;
                    origin.NeedsVariables = true;
                }
            }

            foreach (var import in importer.DynamicImports)
                NoteDefaultImport(importer, import.Target);
            foreach (var star in importer.Syntax.StarExports)
                CommonJsUnitOf(importer.Resolutions[star.Specifier])?.IsStarExported = true;
        }
    }

    private static bool Escapes(RequireCall call, CommonJsUnit requirer, CommonJsUnit origin)
    {
        if (origin.Code.Shape is not { IsStatic: true } shape || call.Use == RequireUse.Escapes
            || (call.NeedsMarker && !shape.IsMarkedAsEsModule))
            return true;
        if (call.Use == RequireUse.Forwarded)
            return requirer.ForwardsTo is null || !(shape.IsSettled || origin.IsBarrel);
        return call.Members.Exists(member => !origin.Exports.TryGetValue(Expressions.KeyOf(member), out var export)
            || (export.NeedsThis && Expressions.IsCalled(member)));
    }

    /// <summary>Whether a namespace is the receiver in a call of an export that may use <c>this</c>.</summary>
    private static bool CallsMethodOf(Node space, CommonJsUnit origin)
    {
        if (origin.Code.Shape is not { IsStatic: true })
            return false;
        var nodes = space.Tree.Nodes;
        for (var index = 1; index < nodes.Length; index++)
        {
            if (nodes[index].A != space.Name.Id || new Node(space.Tree, index) is not { Kind: NodeKind.Identifier } use)
                continue;
            if (Expressions.KeyTakenFrom(use) is { IsNone: false } key && Expressions.IsCalled(use.Parent)
                && origin.Exports.GetValueOrDefault(key) is { NeedsThis: true })
            {
                return true;
            }
        }

        return false;
    }

    private void NoteDefaultImport(Module importer, ModuleBase? target)
    {
        if (CommonJsUnitOf(target) is not { } unit)
            return;
        unit.IsImported = true;
        unit.Origin.IsEscaped |= !HasOwnDefault(unit.Origin) || importsLikeNode(importer);
    }

    /// <summary>Whether it was compiled from an ES module that has a default export.</summary>
    public static bool HasOwnDefault(CommonJsUnit origin) => origin.Code.Shape is { IsStatic: true, IsMarkedAsEsModule: true } shape && shape.Exports.ContainsKey(Names.Default);

    /// <summary>Starts from the best that the module's own code and its dependencies allow.</summary>
    private static void Assume(CommonJsUnit unit)
    {
        // A package's `sideEffects` speaks of imports. A bare `require` is there for its effects.
        var isDroppableButNeeded = unit.Module.SideEffects == SideEffects.None && !unit.Code.IsInert
            && unit.IsRequiredForEffects;
        var isSharedEntry = unit.Module.IsEntry && (unit.IsImported || unit.Requirers.Count > 0);
        unit.IsEager = unit.Code.Shape is { IsReplacedLate: false } && !unit.IsInCycle && !isDroppableButNeeded
            && !isSharedEntry;
        unit.IsInert = unit.IsEager && unit.Code.IsInert && !unit.Code.Tree.Facts.HasModuleSyntax
            && unit.Requires.TrueForAll(static edge => edge.Unit is { } target
            ? target.IsInert && edge.ReadsSteadyValues
            : edge.Target is Module module ? IsData(module) && !edge.Call.IsReadInPrologue
                : edge.Target is not null && NodeModules.IsAlwaysThere(edge.Target.Id) && !edge.Call.IsReadInPrologue);
    }

    /// <summary>A module stays eager only if every <c>require</c> of it can become an import. Each new wrapper may rule out more.</summary>
    private void WrapWhatMustWait(LazyModules lazy)
    {
        var pending = new Queue<CommonJsUnit>(Units);
        var waiting = Units.ToHashSet();
        var hasNewLazyModules = false;
        while (pending.TryDequeue(out var unit))
        {
            waiting.Remove(unit);
            var canHoist = unit.IsEager;
            foreach (var edge in unit.Requires)
            {
                var (call, target) = (edge.Call, edge.Unit);
                if (!(canHoist && call.IsInPrologue) && edge.Target is Module module)
                    MakeWait(module);
                var mayChange = edge.Target is Module && !edge.ReadsSteadyValues;
                canHoist &= !(target is { IsEager: false } || (edge.Target is Module other && Lazy.Contains(other)) || IsLeftToRuntime(unit, edge) || mayChange);
            }

            if (pending.Count == 0 && hasNewLazyModules)
            {
                hasNewLazyModules = false;
                Units.ForEach(Revisit);
            }
        }

        // A module that requires thousands is looked at again once, not once for each.
        void Revisit(CommonJsUnit unit)
        {
            if (waiting.Add(unit))
                pending.Enqueue(unit);
        }

        void MakeWait(Module module)
        {
            if (CommonJsUnitOf(module) is { IsEager: true, IsInert: false } unit)
            {
                unit.IsEager = false;
                Revisit(unit);
                unit.Requirers.ForEach(Revisit);
            }

            var added = lazy.Add(module);
            foreach (var imported in added.SelectMany(LazyModules.ImportsOf))
                MakeWait(imported);
            hasNewLazyModules |= added.Count > 0;
        }
    }
}
