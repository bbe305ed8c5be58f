using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Identifiers that stand for variables, and <c>this</c>.</summary>
internal static class References
{
    /// <summary>The variable that a reference ends up as, through any namespace members around it; null if nothing has touched it.</summary>
    public static Variable? VariableUsedBy(Node reference)
    {
        if (!reference.Is(Marks.Bypassed))
            return reference.Owner.Variables[reference.Slot];
        while (!reference.Is(Marks.NamespaceMember | Marks.MissingMember))
            reference = reference.Parent;
        return reference.MemberVariable;
    }

    /// <summary>The variable's value, unless the identifier may run before it has one.</summary>
    public static Value ValueOf(Node id) => MayRunEarly(id) ? Value.Unknown : VariableFacts.Of(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDeclaredPure(Node id, PropertyPath path) => id.Shaker.PureFunctions?.Covers(new(id.Name.Id), path) == true;

    /// <summary>Decided the first time it is asked, which is why the first round goes in execution order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayRunEarly(Node id) => id.Is(Marks.OrderChecked) ? id.Is(Marks.MayRunEarly) : CheckOrder(id);

    private static bool CheckOrder(Node id)
    {
        var isEarly = IsEarly(id);
        id.Mark(isEarly ? Marks.OrderChecked | Marks.MayRunEarly : Marks.OrderChecked);
        return isEarly;
    }

    private static bool IsEarly(Node id)
    {
        var variable = id.Variable;
        if (variable.Kind is not (<= SymbolKind.AwaitUsing or SymbolKind.Class) || variable.Module != id.Module)
            return false;
        var facts = VariableFacts.Of(variable, id.Shaker).AsLocal!;
        var declaration = facts.Local.Declaration;
        if (id.Start < declaration.Start && id.Owner.Bindings.Redeclarations?.ContainsKey(facts.Local.Slot) != true && FunctionAround(id) == FunctionAround(declaration))
            return true;
        return !facts.IsInitialized && id.Owner.IsVisited;
    }

    private static Node FunctionAround(Node node)
    {
        while (node.Exists && !node.IsFunction)
            node = node.Parent;
        return node;
    }

    private static bool MayRunLater(Node node)
    {
        while (node.Exists && !node.IsFunction && node.Kind != NodeKind.PropertyDefinition)
            node = node.Parent;
        return node.Exists;
    }

    public static bool HasEffects(Node id)
    {
        if (id.Slot == 0)
            return false;
        var variable = id.Variable;
        if (id.TryReach())
            Reach(id, variable);
        if (MayRunEarly(id) && variable.Kind != SymbolKind.Var)
            return true;
        return variable.Kind == SymbolKind.Global && id.Shaker.Options.UnknownGlobalSideEffects
            && ((GlobalFacts)VariableFacts.Of(id)).MayBeMissing && !IsDeclaredPure(id, PropertyPath.Empty);
    }

    public static bool HasEffectsOn(Node id, PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (interaction.Use != Use.Write)
            return !IsDeclaredPure(id, path) && ValueOf(id).HasEffectsOn(path, interaction, scan);
        return (path.IsEmpty ? VariableFacts.Of(id) : ValueOf(id)).HasEffectsOn(path, interaction, scan);
    }

    private static void Reach(Node id, Variable variable)
    {
        var shaker = id.Shaker;
        shaker.RequestPass();
        var facts = VariableFacts.Of(variable, shaker);
        if (facts.AsLocal is { } local)
        {
            // Even a module without side effects has to run before its variables have their values.
            if (local.Local.Tree.Module is { IsExecuted: false } owner)
                shaker.Modules.Execute(owner);
            local.EscapeInitializers();
            if (local.Local.Declaration == id)
                return;
        }

        if (facts.IsOnlyCalled || variable.Kind == SymbolKind.DefaultExport)
            facts.NoteUse(id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forget(Node id, PropertyPath path)
    {
        if (id.Slot == 0)
            return;
        if (path.IsEmpty)
            NoteAssignment(id);
        VariableFacts.Of(id).Forget(path);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void NoteAssignment(Node id)
    {
        ref readonly var symbol = ref id.Owner.Symbols[id.Slot];
        if (symbol.Kind == SymbolKind.Import)
            throw id.Module.Error(Logs.ImportReassignment(id.Name.Text), id);
        if (symbol.Scope == 0 && VariableFacts.Of(id).AsLocal is { LastAssignment: < int.MaxValue } local)
            local.LastAssignment = MayRunLater(id) ? int.MaxValue : Math.Max(local.LastAssignment, id.Start);
    }

    public static void Include(Node id, PropertyPath path)
    {
        var variable = id.Variable;
        if (id.TryReach())
            Reach(id, variable);
        if (!variable.IsIncluded || variable.Module != id.Module)
            id.Shaker.Modules.Use(id.Module, variable, path, id);
        else if (!path.IsEmpty)
            VariableFacts.Of(variable, id.Shaker).IncludePath(path);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IncludePath(Node id, PropertyPath path)
    {
        if (!id.IsIncluded)
        {
            id.Mark(Marks.Included);
            Include(id, path);
        }
        else if (!path.IsEmpty)
            VariableFacts.Of(id).IncludePath(path);
    }

    public static void IncludePathOfThis(Node node, PropertyPath path)
    {
        node.Mark(Marks.Included);
        var variable = (LocalVariable)node.Variable;
        variable.IsIncluded = true;
        // In a method of an object literal, `this.a` needs that object's `a`.
        var function = new Node(node.Tree, node.Owner.Bindings.Scopes[variable.Symbol.Scope].Node);
        if (function.Parent.Kind == NodeKind.Property && function.IsFunction && function.Parent.Parent.Kind == NodeKind.ObjectExpression)
            function.Parent.Parent.IncludePath(path);
    }
}
