using System.Runtime.InteropServices;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;

namespace Furl.Chunking;

internal sealed partial class NeedGraph
{
    /// <summary>
    /// The modules on a route that bring effects with them. Routes that share a tail share this list's.
    /// </summary>
    private sealed class Stop(Module module, Stop? next)
    {
        public Module Module { get; } = module;

        public Stop? Next { get; } = next;
    }

    /// <summary>Lists the edges of modules' own nodes, one module after another.</summary>
    private sealed class Search(NeedGraph graph)
    {
        /// <summary>
        /// How many imports of unused modules are looked through for each module. That puts a used module behind a
        /// barrel in the barrel's place, and spares the imports that it makes itself. Beyond it, passages stand in.
        /// </summary>
        private const int Sight = 200;

        private readonly Dictionary<int, Mark> _marks = [];
        private readonly Dictionary<Route, Stop?> _stops = [];
        private readonly List<ModuleBase> _wanted = [];
        private readonly List<int> _found = [];
        private readonly Stack<ModuleBase> _ahead = [];
        private readonly Stack<Route> _routes = [];

        [Flags]
        private enum Mark : byte { None = 0, Used = 1, OnRoute = 2, Met = 4 }

        public int[] Run(Module module)
        {
            var analysis = graph._analysis;
            _found.Clear();
            foreach (var link in analysis.Live[module].UsedImports)
                Use(link, module);
            if (analysis.HasSignature(module) || analysis.Live.DynamicImportersOf(module).Count > 0
                || analysis.Live.IsLive(analysis.Links.NamespaceOf(module)))
            {
                foreach (var link in analysis.KeptMergesOf(module))
                    Use(link, module);
                foreach (var export in analysis.KeptExportsOf(module))
                    Use(export.Link, module);
            }

            if (analysis.Graph.Options.TreeShaking is null || module.SideEffects == SideEffects.NoTreeShaking)
                module.Dependencies.ForEach(dependency => Want(dependency, Mark.Used));
            var sight = Sight;
            foreach (var dependency in module.Dependencies)
                Follow(dependency, ref sight);
            foreach (var wanted in _wanted)
                Follow(wanted, ref sight);
            _wanted.Clear();

            // Clearing costs as much as the largest module so far needed.
            _marks.Clear();
            if (_marks.Capacity > 4 * Sight)
                _marks.TrimExcess();
            return [.. _found];
        }

        private void Use(Link link, Module user)
        {
            while (!link.Symbol.IsNone)
            {
                for (var stop = StopsOn(link.Route); stop is not null; stop = stop.Next)
                    Want(stop.Module, Mark.OnRoute);
                var owner = graph._analysis.Graph[link.Symbol.Module];
                link = graph._analysis.SourceOf(link.Symbol);
                if (link.Symbol.IsNone)
                    Want(owner, Mark.Used);
                else if (owner != user)
                    Want(owner, Mark.OnRoute);
            }
        }

        private void Want(ModuleBase module, Mark mark)
        {
            ref var marks = ref MarksOf(module);
            if (marks == Mark.None)
                _wanted.Add(module);
            marks |= mark;
        }

        private ref Mark MarksOf(ModuleBase module) =>
            ref CollectionsMarshal.GetValueRefOrAddDefault(_marks, module.Number.Index, out _);

        private int EffectsOf(ModuleBase module) => graph._effects[module.Number.Index];

        private void Follow(ModuleBase start, ref int sight)
        {
            for (var module = start; module is not null; _ahead.TryPop(out module))
            {
                ref var marks = ref MarksOf(module);
                var (before, effects) = (marks, EffectsOf(module));
                marks |= Mark.Met;
                if ((before & Mark.Met) != 0 || (before == Mark.None && module.SideEffects == SideEffects.None))
                    continue;
                if ((before & Mark.Used) != 0 || module is not Module unused || graph.HasEffects(unused))
                    _found.Add(NodeOf(module));
                else if (unused.Dependencies.Count <= sight)
                {
                    sight -= unused.Dependencies.Count;
                    for (var index = unused.Dependencies.Count - 1; index >= 0; index--)
                        _ahead.Push(unused.Dependencies[index]);
                }
                else if (effects != Nothing)
                    _found.Add(effects);
            }
        }

        private Stop? StopsOn(Route? route)
        {
            if (route is null)
                return null;
            for (_routes.Push(route); _routes.TryPeek(out var step);)
            {
                if (_stops.ContainsKey(step))
                    _routes.Pop();
                else if (step.Next is { } next && !_stops.ContainsKey(next))
                    _routes.Push(next);
                else if (step.Also is { } also && !_stops.ContainsKey(also))
                    _routes.Push(also);
                else
                    _stops[step] = Extend(step, step.Next is null ? null : _stops[step.Next]);
            }

            return _stops[route];
        }

        private Stop? Extend(Route step, Stop? rest)
        {
            if (step.Also is not null)
            {
                HashSet<Module> listed = [];
                for (var stop = rest; stop is not null; stop = stop.Next)
                    listed.Add(stop.Module);
                for (var stop = _stops[step.Also]; stop is not null; stop = stop.Next)
                    rest = listed.Add(stop.Module) ? new(stop.Module, rest) : rest;
                return rest;
            }

            if (step is not { MustRun: true, Module: { } module }
                || (EffectsOf(module) == Nothing && module.SideEffects != SideEffects.None))
                return rest;

            // A stop that this module imports for its effects anyway, or that has none, need not be listed again.
            var isImplied = rest is { Module: var next } && (EffectsOf(next) == Nothing
                || (next.SideEffects != SideEffects.None && module.Dependencies.Take(Sight).Contains(next)));
            return new(module, isImplied ? rest!.Next : rest);
        }
    }
}
