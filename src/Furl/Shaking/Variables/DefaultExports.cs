using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Nodes;

namespace Furl.Shaking.Variables;

/// <summary><c>export default x</c> needs no variable of its own as long as <c>x</c> keeps its value.</summary>
internal static class DefaultExports
{
    /// <summary>Brings the aliases up to date, and returns the variable at their end.</summary>
    public static Variable OriginalOf(DefaultExportVariable export)
    {
        Variable variable = export;
        HashSet<Variable>? seen = null;
        for (var steps = 0; variable is DefaultExportVariable current && (current.Alias = AliasOf(current)) is { } alias; steps++)
        {
            if (steps > 8 && !(seen ??= []).Add(variable))
                return export;
            variable = alias;
        }

        return variable;
    }

    private static Variable? AliasOf(DefaultExportVariable export)
    {
        var id = export.OriginalId;
        if (id.IsNone)
            return null;
        var facts = VariableFacts.Of(id);
        var variable = facts.Variable;
        // Rollup keeps an alias that was in use before any assignment was seen. That is right if they all come before the export.
        var staysAliased = export.WasAliasUsed && variable.Module == export.Module && facts is LocalFacts local && local.LastAssignment < id.Start;
        var keepsValue = export.HasId || staysAliased || !(References.MayRunEarly(id) || variable.IsReassigned || variable.Kind is SymbolKind.Global or SymbolKind.Synthetic);
        return keepsValue ? variable : null;
    }
}
