using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>The warnings and errors that concern only the code that the bundle has.</summary>
internal sealed class KeptCodeChecks(Analysis analysis, LinkLogs logs)
{
    private readonly Links _links = analysis.Links;
    private readonly Liveness _live = analysis.Live;

    /// <exception cref="BuildException">Kept code cannot work.</exception>
    public void Run()
    {
        foreach (var module in analysis.Order.Modules)
        {
            if (_live.IsLive(_links.NamespaceOf(module)))
                logs.CheckNamespace(module);
            else if (_live.DynamicImportersOf(module).Count > 0)
                logs.CheckExports(module);
            if (_live[module] is { IsIncluded: true } kept)
                Check(module, kept);
        }

        foreach (var entry in analysis.Graph.ImplicitEntries)
            CheckImplicitEntry(entry);
        logs.WarnOfUnusedImports(_live.IsLive);
    }

    private void Check(Module module, KeptCode kept)
    {
        var tree = module.Tree;
        if (analysis.Graph.Options.LogSideEffects && kept.Effects is [var first, ..])
            analysis.Graph.Report(LogLevel.Info, Logs.FirstSideEffect(), module, new(tree, first));
        foreach (var index in tree.Bindings.ImportWrites)
        {
            if (new Node(tree, index) is var target && kept.IsKept(target))
                CheckWrite(module, target);
        }

        foreach (var (index, _) in tree.Bindings.Evals)
        {
            if (tree.Symbols[tree.Slots[index]].Kind == SymbolKind.Global && kept.IsKept(new(tree, index)))
                module.Warn(Logs.Eval(), new(tree, index));
        }

        foreach (var (index, _) in tree.Bindings.Expansions)
        {
            var node = new Node(tree, index);
            if (node.Kind == NodeKind.JsxFragment)
                CheckFactory(module, node.Opening, kept);
            if (node.Kind != NodeKind.MetaProperty)
                CheckFactory(module, node, kept);
        }
    }

    private void CheckWrite(Module module, Node target)
    {
        if (target.Kind == NodeKind.Identifier)
            throw module.Error(Logs.ImportReassignment(target.Name.Text), target);
        var symbol = _links.TargetOf(module, module.Tree.Slots[target.Object.Index]).Symbol;
        if (symbol.IsMade && _links.NameOf(symbol) == Names.Star)
            module.Warn(Logs.ImportReassignment(target.Object.Name.Text), target.Object);
    }

    private void CheckFactory(Module module, Node node, KeptCode kept)
    {
        var slot = module.Tree.Slots[node.Index];
        if (slot == 0 || !_links.TargetOf(module, slot).Symbol.IsNone || !kept.IsKept(node))
            return;
        var import = module.Syntax.Imports[slot];
        throw module.Error(Logs.MissingJsxExport(import.Name.Text, module.Resolutions[import.From.Specifier].Id), node);
    }

    private void CheckImplicitEntry(Module entry)
    {
        foreach (var earlier in entry.ImplicitlyLoadedAfter)
        {
            if (earlier.IsEntry || analysis.Includes(earlier))
                continue;
            var later = earlier.ImplicitlyLoadedBefore.Select(static module => module.Id).Order(StringComparer.Ordinal);
            throw new BuildException(Logs.ImplicitDependantNotIncluded(earlier.Id, later));
        }

        if (analysis.Order.Contains(entry))
            logs.CheckExports(entry);
    }
}
