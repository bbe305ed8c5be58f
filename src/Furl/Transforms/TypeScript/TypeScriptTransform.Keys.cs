using Furl.Syntax;

namespace Furl.Transforms.TypeScript;

// A computed key runs once, where the class is defined. If the constructor or a decorator needs it later, it is saved.
internal sealed partial class TypeScriptTransform
{
    /// <summary>By member, the variable that holds its key.</summary>
    private readonly Dictionary<Node, string> _savedKeys = [];

    private void SaveKeys(Node @class, Func<Node, bool> leavesClass)
    {
        List<string> variables = [];
        List<Node> homeless = [];
        foreach (var member in @class.Body.Members)
        {
            if (member.Kind == NodeKind.StaticBlock || !member.IsComputed || member.Key.IsLiteral)
                continue;
            var key = member.Key;
            var leaves = leavesClass(member);
            if ((settings.HasLegacyDecorators && DecoratorsOfMember(member).Count > 0)
                || (leaves && !IsFixedKey(key, @class)))
            {
                variables.Add(_savedKeys[member] = Fresh.Take("key"));
                Edits.PrependRight(key.Start, $"{variables[^1]} = (");
                Edits.AppendLeft(key.End, ")");
                if (leaves)
                    homeless.Add(key);
            }

            // Those that left keep their order by running just before the next key that stays.
            if (!leaves && homeless.Count > 0)
            {
                MoveKeys(homeless, key.Start, "(", ", ");
                Edits.AppendLeft(key.End, ")");
            }
        }

        if (homeless.Count > 0)
            MoveKeys(homeless, @class.Body.Start + 1, " static { ", " }");
        if (variables.Count > 0)
            DeclareForEachDefinition(@class, string.Join(", ", variables));
    }

    private void MoveKeys(List<Node> keys, int to, string before, string after)
    {
        Edits.PrependRight(keys[0].Start, before);
        foreach (var key in keys)
        {
            Edits.AppendLeft(key.End, key == keys[^1] ? after : ", ");
            Edits.Move(key.Start, key.End, to);
        }

        keys.Clear();
    }

    /// <summary>Whether the key has no effect, and means the same later, in the constructor.</summary>
    private bool IsFixedKey(Node key, Node @class)
    {
        if (key.Kind == NodeKind.MemberExpression)
            return !key.IsComputed && _names.IsGlobal(key.Object, "Symbol"u8);
        var constructor = ConstructorOf(@class);
        return key.Kind == NodeKind.Identifier && _names.Resolve(key) is { Exists: true } declaration
            && _names.IsNeverReassigned(declaration)
            && (constructor.IsNone
                || (_names.Find(constructor, key.Name).IsNone && _names.Find(constructor.Body, key.Name).IsNone));
    }

    /// <summary>
    /// A class may be defined many times, in a function or a loop, and each time needs its own variables.
    /// </summary>
    private void DeclareForEachDefinition(Node @class, string variables)
    {
        Node? block = null;
        for (var node = @class.Parent; ; node = node.Parent)
        {
            if (node.Kind == NodeKind.Program)
                Edits.Append($"\nvar {variables};");
            else if (node == _names.VarScopeOf(@class))
                Edits.PrependRight(node.End - 1, $";var {variables}; ");
            else if (node.Kind is NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement
                or NodeKind.WhileStatement or NodeKind.DoWhileStatement && block is { } body)
            {
                Edits.AppendLeft(body.Start + 1, $" let {variables};");
            }
            else if (node.IsFunction || node.Kind == NodeKind.PropertyDefinition)
            {
                Edits.PrependRight(@class.Start, $"((({variables}) => ");
                Edits.AppendLeft(@class.End, ")())");
            }
            else
            {
                block ??= node.Kind == NodeKind.BlockStatement ? node : null;
                continue;
            }

            return;
        }
    }
}
