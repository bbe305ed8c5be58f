using Furl.Diagnostics;
using Furl.Syntax;

namespace Furl.Graph.Linking;

/// <summary>Warnings about a module's own code, whether or not it is kept.</summary>
internal static class SourceWarnings
{
    /// <summary>Users cannot mend an installed package, so the built-ins pass over its harmless faults.</summary>
    public static bool IsBeyondUser(Module module) =>
        module.Graph.Options.BuiltIns is not null && Furl.Resolution.TsConfigCache.IsInstalled(module.Id);

    public static void Report(Module module)
    {
        foreach (var index in module.Tree.Bindings.Suspects)
        {
            var node = new Node(module.Tree, index);
            if (node.Kind == NodeKind.Identifier)
                module.Warn(Logs.ConstReassignment(node.Name.Text), node);
            else if (node.Kind == NodeKind.ThisExpression && module.Context == "undefined")
                module.Warn(Logs.ThisIsUndefined(), node);
            else if (node.Kind == NodeKind.ExpressionStatement && !node.Expression.Text[1..^1].SequenceEqual("use strict"u8)
                && !(module.Graph.Options.BuiltIns is not null && BuiltIns.BoundaryDirectives.IsBoundary(node.Expression.StringValue)))
                module.Warn(Logs.ModuleLevelDirective(node.Expression.StringValue), node);
        }

        if (IsBeyondUser(module))
            return;
        foreach (var annotation in module.Tree.Annotations)
        {
            if (annotation is { Node: 0, Kind: not AnnotationKind.SourceMappingUrl })
            {
                var log = Logs.InvalidAnnotation(module.Source.Substring(annotation.Start, annotation.End), annotation.Kind == AnnotationKind.Pure);
                module.Graph.Warn(module.Graph.Place(log, module, annotation.Start, annotation.End));
            }
        }
    }
}
