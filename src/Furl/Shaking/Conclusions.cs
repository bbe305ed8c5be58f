using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking.Nodes;
using Furl.Shaking.Variables;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>Settles what can only be decided once nothing more will be kept. After it, rendering only reads.</summary>
internal sealed class Conclusions(TreeShaker shaker, ModuleGraph graph)
{
    private readonly Lock _forbiddenNamesGate = new();

    /// <summary>Classes with the variable that names them.</summary>
    public List<(Node Class, Node Id)> NamedClasses { get; } = [];

    /// <summary>Kept without a look at their test, which rendering still needs.</summary>
    public List<Node> UntestedIfs { get; } = [];

    public void Draw()
    {
        foreach (var statement in UntestedIfs)
            _ = IfFacts.Of(statement).Truth;
        foreach (var module in graph.Modules)
        {
            var program = module.Tree.Root;
            module.HasEffects = module.SideEffects == SideEffects.NoTreeShaking || (program.IsIncluded && shaker.HasEffects(program));
        }

        foreach (var module in graph.Modules)
        {
            if (module.Syntax.Exports.TryGetValue(Names.Default, out var own) && module.Tree.Variables[own.Slot] is DefaultExportVariable export && export.Module == module)
                export.FinalAlias = DefaultExports.OriginalOf(export);
        }

        Workers.For(NamedClasses.Count, index => ReserveClassName(NamedClasses[index].Class, NamedClasses[index].Id));
        graph.Externals.ForEach(WarnOfUnusedImports);
        graph.ImplicitEntries.ForEach(CheckDependants);
    }

    // A renamed class keeps its name as `let A$1 = class A {}`, which would shadow any other `A` inside it.
    private void ReserveClassName(Node node, Node id)
    {
        var references = node.Owner.Bindings.References;
        var (low, high) = (0, references.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = new Node(node.Tree, references[middle].Node).Start < node.Start ? (middle + 1, high) : (low, middle);
        }

        var ownScope = node.Owner.Symbols[id.Slot].Scope;
        var name = id.Name.Utf8;
        for (; low < references.Length && new Node(node.Tree, references[low].Node) is var reference && reference.Start < node.End; low++)
        {
            ref var symbol = ref node.Owner.Symbols[reference.Slot];
            if (symbol.Scope > ownScope || symbol.Kind == SymbolKind.Global || reference.Slot == id.Slot)
                continue;
            var variable = References.VariableUsedBy(reference)?.Original;
            if (variable is null || (variable is not (ExternalVariable or SyntheticVariable) && (!name.StartsWith(variable.Atom.Utf8) || variable == node.Owner.Variables[id.Slot])))
                continue;
            lock (_forbiddenNamesGate)
                (variable.ForbiddenNames ??= []).Add(id.Name.Text);
        }
    }

    private void WarnOfUnusedImports(ExternalModule external)
    {
        var unused = external.Variables.Values.Where(static variable => !variable.IsNamespace && !variable.IsIncluded && !variable.IsReferenced).ToList();
        if (unused.Count == 0 || external.IsReexported)
            return;
        var importers = unused.SelectMany(static variable => variable.Importers).Select(static module => module.Id).Distinct();
        graph.Warn(Logs.UnusedExternalImports(external.Id, [.. unused.Select(static variable => variable.Name)], [.. importers]));
    }

    public static void CheckDependants(Module entry)
    {
        if (entry.ImplicitlyLoadedAfter.Find(static dependant => !dependant.IsEntry && !dependant.IsIncluded) is { } missing)
            throw new BuildException(Logs.ImplicitDependantNotIncluded(missing.Id, missing.ImplicitlyLoadedBefore.Select(static module => module.Id)));
    }
}
