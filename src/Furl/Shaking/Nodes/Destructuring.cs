using Furl.Binding;
using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Patterns. Each target stands for a path into the value on the right.</summary>
internal static class Destructuring
{
    /// <summary>The path of a pattern's child, given the pattern's own.</summary>
    private static PropertyPath Extend(PropertyPath path, Node pattern)
    {
        if (path.Last == PropertyKey.Unknown)
            return path;
        return pattern.Kind switch
        {
            _ when path.Length > PropertyPath.MaxLength => path.Append(PropertyKey.Unknown),
            NodeKind.Property => path.Append(pattern.IsComputed ? PropertyKey.Unknown : PropertyKey.Of(pattern.Key)),
            NodeKind.ArrayPattern => path.Append(PropertyKey.UnknownIndex),
            NodeKind.RestElement => path.Append(PropertyKey.Unknown),
            _ => path,
        };
    }

    /// <summary>The value that a declared name, or a part of a pattern, is taken from, and where in it.</summary>
    public static (Value Value, PropertyPath Path) SourceOf(Node target)
    {
        target.Shaker.Stack.Ensure();
        var parent = target.Parent;
        switch (parent.Kind)
        {
            case NodeKind.VariableDeclarator:
                return (parent.Init.Exists ? parent.Init : Value.Undefined, PropertyPath.Empty);
            case NodeKind.Property or (>= NodeKind.ArrayPattern and <= NodeKind.RestElement):
                var (value, path) = SourceOf(parent);
                return (value, Extend(path, parent));
            default:
                return ((parent.IsFunction || parent.IsClass) && parent.Id == target ? parent : Value.Unknown, PropertyPath.Empty);
        }
    }

    /// <summary>The patterns and targets directly inside a pattern.</summary>
    private static Node InnerOf(Node pattern) => pattern.Kind switch
    {
        NodeKind.Property => pattern.Value,
        NodeKind.AssignmentPattern => pattern.Left,
        NodeKind.RestElement => pattern.Argument,
        _ => default,
    };

    private static bool IsList(Node pattern) => pattern.Kind is NodeKind.ArrayPattern or NodeKind.ObjectPattern;

    public static void ForgetTargets(Node pattern)
    {
        if (pattern.Kind == NodeKind.Identifier)
        {
            pattern.Forget(PropertyPath.Empty);
            return;
        }

        foreach (var target in Patterns.TargetsOf(pattern.Kind == NodeKind.VariableDeclaration ? pattern.Declarations[0].Id : pattern))
            target.Forget(PropertyPath.Empty);
    }

    /// <summary>Assigned values are not followed, so they escape.</summary>
    public static void Assign(Node pattern, PropertyPath path, Value source)
    {
        pattern.Shaker.Stack.Ensure();
        if (IsList(pattern))
        {
            foreach (var child in pattern.Children)
                Assign(child, Extend(path, pattern), source);
        }
        else if (InnerOf(pattern) is { Exists: true } inner)
            Assign(inner, Extend(path, pattern), source);
        else
        {
            pattern.Forget(PropertyPath.Empty);
            source.Forget(path.Append(PropertyKey.Unknown));
        }
    }

    /// <summary>Whether reading the values out of the source has effects.</summary>
    public static bool HasEffects(Node pattern, PropertyPath path, Value source, EffectScan scan)
    {
        pattern.Shaker.Stack.Ensure();
        if (!IsList(pattern))
        {
            return InnerOf(pattern) is { Exists: true } inner
                ? HasEffects(inner, Extend(path, pattern), source, scan)
                : !path.IsEmpty && source.HasEffectsOn(path, Interaction.UnknownRead, scan);
        }

        foreach (var child in pattern.Children)
        {
            if (HasEffects(child, Extend(path, pattern), source, scan))
                return true;
        }

        return false;
    }

    /// <summary>Keeps the parts of a declared pattern that are used or whose reading has effects. True if any are.</summary>
    public static bool IncludeNeeded(Node pattern, PropertyPath path, Value source)
    {
        pattern.Shaker.Stack.Ensure();
        var isNeeded = pattern.Kind switch
        {
            NodeKind.Identifier => IncludeName(pattern, path, source),
            NodeKind.ArrayPattern => IncludeElements(pattern, Extend(path, pattern), source),
            NodeKind.ObjectPattern => IncludeProperties(pattern, path, source),
            NodeKind.RestElement => IncludeNeeded(pattern.Argument, Extend(path, pattern), source),
            _ => IncludeWithExpression(pattern, Extend(path, pattern), source),
        };
        if (isNeeded)
            Force(pattern);
        else if (!pattern.IsIncluded)
            pattern.Shaker.Undecided++;
        return pattern.IsIncluded;
    }

    private static void Force(Node pattern)
    {
        if (!pattern.IsIncluded)
            Inclusion.IncludeAlone(pattern);
    }

    private static bool IncludeName(Node id, PropertyPath path, Value source)
    {
        if (path.IsEmpty)
            return id.IsIncluded;
        var shaker = id.Shaker;
        if (source.IsNode)
            source.Receive(path, new Interaction(Use.Read, Operands.NodeIsReceiver, source.Node));
        if (!id.IsIncluded)
        {
            if (shaker.Flow.IsUnreachable)
                return false;
            var scan = shaker.BeginScan();
            if (!shaker.EndScan(Members.ReadHasEffects(source, path, Interaction.UnknownRead, shaker, scan)))
                return false;
        }

        Force(id);
        source.IncludePath(path);
        return true;
    }

    // Unused elements can only be dropped from the end.
    private static bool IncludeElements(Node pattern, PropertyPath path, Value source)
    {
        var isNeeded = false;
        for (var i = pattern.Elements.Count - 1; i >= 0; i--)
        {
            if (pattern.Elements[i] is not { Exists: true } element)
                continue;
            if (isNeeded)
                Force(element);
            isNeeded |= IncludeNeeded(element, path, source);
        }

        return isNeeded;
    }

    private static bool IncludeProperties(Node pattern, PropertyPath path, Value source)
    {
        var properties = pattern.Properties;
        if (properties.Count == 0)
            return false;
        var last = properties[properties.Count - 1];
        var isNeeded = IncludeNeeded(last, path, source);
        // Each property is one that the rest must not have.
        var keepsAll = isNeeded && last.Kind == NodeKind.RestElement;
        for (var i = 0; i < properties.Count - 1; i++)
        {
            if (keepsAll)
                Force(properties[i]);
            isNeeded |= IncludeNeeded(properties[i], path, source);
        }

        return isNeeded;
    }

    // A property with its key, or a target with its default value.
    private static bool IncludeWithExpression(Node pattern, PropertyPath path, Value source)
    {
        var inner = InnerOf(pattern);
        var expression = pattern.Kind == NodeKind.Property ? pattern.Key : pattern.Right;
        var shaker = pattern.Shaker;
        if (!IncludeNeeded(inner, path, source) && !pattern.IsIncluded && !(pattern.Kind == NodeKind.Property ? shaker.HasEffects(expression) : shaker.IsNeeded(expression)))
            return false;
        expression.Include(Keep.Needed);
        if (!inner.IsIncluded)
        {
            Force(inner);
            IncludeNeeded(inner, path, source);
        }

        return true;
    }
}
