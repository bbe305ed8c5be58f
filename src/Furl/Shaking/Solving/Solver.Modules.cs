using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking.Solving;

// Which modules run, and their namespaces.
internal sealed partial class Solver
{
    private static readonly Atom Then = Atom.Of("then"u8);

    private readonly HashSet<Route> _usedRoutes = [], _consultedRoutes = [];
    private readonly Stack<Route> _forks = [];
    private readonly List<ModuleState> _consulted = [];

    public bool IsWhole(Module module) =>
        graph.Options.TreeShaking is null || module.SideEffects == SideEffects.NoTreeShaking;

    private void Run(Module root)
    {
        if (_modules[root.Number.Index] is { Runs: true })
            return;
        Stack<Module>? pending = null;
        for (var module = root; module is not null; module = pending?.Count > 0 ? pending.Pop() : null)
        {
            var state = StateOf(module);
            if (state.Runs)
                continue;
            state.Runs = true;
            _agenda.Add(JobKind.Keep, state, 0);
            if (IsWhole(module))
                _agenda.Add(new WholeModule(state));
            foreach (var dependency in module.Dependencies)
            {
                if (dependency is Module { SideEffects: not SideEffects.None } next)
                    (pending ??= []).Push(next);
            }
        }
    }

    private sealed class WholeModule(ModuleState owner) : Rule(owner)
    {
        public override void Update(Solver solver)
        {
            var module = Module!;
            solver.KeepWhole(module, 0);
            for (var slot = 1; slot < module.Fates.Length; slot++)
            {
                if (!module.Summary.Declarations[slot].IsImport)
                    solver.Use(module, slot);
            }

            solver.ExposeExports(module.Module, Exposure.None, isUsed: true);
        }
    }

    /// <summary>Works out a module's values, without making it run.</summary>
    private void Consult(ModuleState module)
    {
        if (module.Runs || module.IsConsulted)
            return;
        module.IsConsulted = true;
        _agenda.Add(JobKind.Reach, module, 0);
        _consulted.Add(module);
    }

    private void FollowRoute(Route? route, HashSet<Route> followed, bool isUsed)
    {
        while (route is not null || _forks.TryPop(out route))
        {
            var step = route;
            route = followed.Add(step) ? step.Next : null;
            if (route is not null && step.Also is { } other)
                _forks.Push(other);
            if (step is { MustRun: true, Module: { } module } && isUsed)
                Run(module);
            else if (step is { MustRun: true, Module: { } consulted })
                Consult(StateOf(consulted));
        }
    }

    /// <summary>
    /// Escapes count only in kept code, so the effects of a module that is left out may have changed anything in it.
    /// </summary>
    private bool DistrustSkippedModules()
    {
        var skipped = _consulted.FindAll(static module => !module.Runs && module.Is(0, PartFlags.Effect));
        _consulted.RemoveAll(static module => module.Runs || module.Is(0, PartFlags.Effect));
        foreach (var module in skipped)
        {
            module.IsDistrusted = true;
            foreach (var item in module.Objects)
            {
                if (item is not null)
                    Change(item, Exposure.Changed);
            }

            for (var slot = 1; slot < module.Fates.Length; slot++)
            {
                var symbol = module.Module.Tree.Symbols[slot];
                if (symbol is { Scope: 0, Kind: not SymbolKind.Import } && (symbol.Flags & SymbolFlags.IsAssigned) != 0
                    && module.Cells[slot] is { } cell)
                    Raise(cell, Value.Unknown);
            }
        }

        return skipped.Count > 0;
    }

    private HeapObject NamespaceOf(Module module) =>
        StateOf(module).Namespace ??= new(ShapeKind.Namespace, StateOf(module));

    private void MakeNamespace(Module module)
    {
        var space = NamespaceOf(module);
        if (space.Exists)
            return;
        Make(space);
        foreach (var merged in links.MergedInto(module))
            ExposeExport(merged, Exposure.Escaped, isUsed: true);
    }

    private void ExposeExports(Module module, Exposure exposure, bool isUsed)
    {
        foreach (var export in links.ExportsOf(module))
            ExposeExport(export.Link, exposure, isUsed);
    }

    private void ExposeExport(Link link, Exposure exposure, bool isUsed)
    {
        if (isUsed)
            Use(link);
        if (exposure == Exposure.None)
            return;
        if (link.Symbol is { IsNone: false, IsMade: false } symbol && isUsed)
            Expose(_modules[symbol.Module.Index]!, Operand.Of(OperandKind.Symbol, symbol.Slot), exposure);
        else
            Expose(CellOf(link), exposure);
    }

    private void KeepImport(ModuleState importer, int index)
    {
        (importer.KeptImports ??= []).Add(index);
        if (importer.Module.DynamicImports[index].Target is not Module target)
            return;
        Run(target);
        MakeNamespace(target);
        if (IsThenable(target))
            Offer(NamespaceOf(target), Exposure.Escaped);
    }

    private bool IsThenable(Module module) => !links.Find(module, Then).Symbol.IsNone;

    private void Import(in Term import)
    {
        var target = _module.Module.DynamicImports[import.First].Target as Module;
        _result = target is null || IsThenable(target) ? Value.Unknown : NamespaceOf(target).AsValue;
        if (target is null && _isKept)
            Want(_module, import.C.Bits);
    }
}
