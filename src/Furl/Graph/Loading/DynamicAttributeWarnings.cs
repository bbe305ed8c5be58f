using Furl.Diagnostics;
using Furl.Syntax;

namespace Furl.Graph.Loading;

/// <summary>Warns of the options of an <c>import()</c> that are not constant, because the output has only those that are.</summary>
internal static class DynamicAttributeWarnings
{
    public static void Report(Module module, Node import)
    {
        if (import.Options.IsNone)
            return;
        if (import.Options.Kind != NodeKind.ObjectExpression)
        {
            module.Warn(Logs.UnknownImportAttributes(), import);
            return;
        }

        foreach (var group in import.Options.Properties)
        {
            if (KeyOf(group) is not ("with" or "assert"))
                continue;
            if (group.Value.Kind == NodeKind.ObjectExpression)
                ReportEach(module, group.Value);
            else
                module.Warn(Logs.UnknownImportAttributes(), import);
            return;
        }
    }

    private static void ReportEach(Module module, Node attributes)
    {
        foreach (var attribute in attributes.Properties)
        {
            if (KeyOf(attribute) is null || attribute.Value.Kind != NodeKind.StringLiteral)
                module.Warn(Logs.UnknownImportAttributes(), attribute);
        }
    }

    private static string? KeyOf(Node property) =>
        property is { Kind: NodeKind.Property, IsComputed: false, Key.Kind: NodeKind.Identifier or NodeKind.StringLiteral } ? property.Key.NameOrString.Text : null;
}
