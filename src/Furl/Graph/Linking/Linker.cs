using Furl.Binding;
using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>Orders a loaded graph and binds every import to the variable that it stands for.</summary>
internal static class Linker
{
    /// <summary>May run on any one thread. Its logs go to <see cref="ModuleGraph.PendingLogs"/>.</summary>
    public static void Link(ModuleGraph graph)
    {
        graph.Modules = ExecutionOrder.Of(graph);
        foreach (var module in graph.Modules)
            BindReferences(module);
        foreach (var module in graph.Modules)
            WarnOfUnusedMissingImports(module);
    }

    private static void BindReferences(Module module)
    {
        var tree = module.Tree;
        for (var slot = 1; slot < tree.Symbols.Length; slot++)
        {
            if (tree.Symbols[slot].Kind == SymbolKind.Global)
                tree.VariableAt(slot);
        }

        foreach (var index in tree.Bindings.ImportReferences)
        {
            var reference = new Node(tree, index);
            var variable = reference.Variable;
            if (variable.IsNamespace && reference.Kind == NodeKind.Identifier)
            {
                if (reference.Parent is { Kind: NodeKind.CallExpression or NodeKind.TaggedTemplateExpression } call && call.Callee == reference)
                    module.Warn(Logs.CannotCallNamespace(reference.Name.Text), call);
                if (variable is NamespaceVariable space && TryBindMember(reference, space))
                    continue;
            }

            AddReference(variable, reference);
        }
    }

    /// <summary>Default exports and namespaces have no name of their own, and take their importers'.</summary>
    private static void AddReference(Variable variable, Node reference)
    {
        switch (variable)
        {
            // In a cycle, an importer that runs before the exporter leaves the name alone.
            case DefaultExportVariable { HasId: false } when reference.Module.ExecIndex >= variable.Module!.ExecIndex:
                variable.Atom = reference.Name;
                break;
            case NamespaceVariable space:
                space.Atom = reference.Name;
                space.References.Add(reference);
                break;
            case ExternalVariable external:
                external.IsReferenced = true;
                if (external.Atom == Names.Default || external.IsNamespace)
                    external.External.SuggestName(reference.Name);
                break;
        }
    }

    /// <summary>Binds the longest <c>ns.a.b</c> that leads through namespaces alone, so that no object is needed.</summary>
    private static bool TryBindMember(Node reference, NamespaceVariable space)
    {
        var member = reference;
        Variable? variable = space;
        while (variable is NamespaceVariable current && member.Parent.Kind == NodeKind.MemberExpression && member.Parent.Object == member
            && ConstantKeyOf(member.Parent) is { IsNone: false } key)
        {
            member = member.Parent;
            variable = current.Exporter.Exports.Find(key);
            if (variable is null)
                member.Module.Warn(current.Exporter.Exports.Missing(key), member.Property);
        }

        if (member == reference)
            return false;
        reference.Mark(Marks.Bypassed);
        member.Mark(variable is null ? Marks.MissingMember : Marks.NamespaceMember);
        if (variable is not null)
            (member.Owner.NamespaceMembers ??= [])[member.Index] = variable;
        return true;
    }

    /// <summary>The key of <c>a.b</c> or <c>a["b"]</c>; none where it has to be computed.</summary>
    public static Atom ConstantKeyOf(Node member)
    {
        var property = member.Property;
        if (!member.IsComputed)
            return property.Name;
        return property.Kind switch
        {
            NodeKind.StringLiteral => Atom.Of(property.StringValue),
            NodeKind.NumberLiteral => Atom.Of(JsNumber.ToString(property.NumberValue)),
            NodeKind.BooleanLiteral or NodeKind.NullLiteral => Atom.Of(property.Text),
            _ => default,
        };
    }

    private static void WarnOfUnusedMissingImports(Module module)
    {
        foreach (var (slot, import) in module.Syntax.Imports)
        {
            if (module.Tree.Variables[slot] is not null || import.Name == Names.Star)
                continue;
            var exporter = module.Resolutions[import.From.Specifier];
            if (exporter is ExternalModule external)
                external.VariableFor(import.Name).Importers.Add(module);
            else if (((Module)exporter).Exports.Find(import.Name) is null)
                module.Warn(((Module)exporter).Exports.Missing(import.Name), import.Node);
        }
    }
}
