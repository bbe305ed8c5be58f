using System.Text.RegularExpressions;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// Chooses short names for the properties that match a pattern. One mangler serves all chunks of all outputs
/// of a build, so that they agree, and its <see cref="NameCache"/> makes later builds agree too.
/// </summary>
internal sealed class PropertyMangler(Regex pattern, IReadOnlyCollection<string> reserved, NameCache cache)
{
    private readonly Lock _gate = new();

    public NameCache Cache => cache;

    /// <summary>Whether a call's second argument is a property's name, as in <c>Object.defineProperty(o, "name", …)</c>.</summary>
    public static bool TakesPropertyName(Node call) =>
        call.Callee is { Kind: NodeKind.MemberExpression, IsComputed: false } callee
        && (callee.Text.SequenceEqual("Object.defineProperty"u8) || callee.Text.EndsWith("hasOwnProperty.call"u8) || callee.Text.SequenceEqual("Object.hasOwn"u8));

    /// <summary>The property names in a chunk, once for each use.</summary>
    public static List<Atom> NamesIn(SyntaxTree tree)
    {
        var names = new List<Atom>();
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            var key = node.Kind switch
            {
                NodeKind.MemberExpression => node.Property,
                NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition => node.Key,
                NodeKind.BinaryExpression when node.Operator == Operator.In => node.Left,
                NodeKind.CallExpression when node.Arguments.Count > 1 && TakesPropertyName(node) => node.Arguments[1],
                _ => new Node(tree, 0),
            };
            var isWrittenOut = node.Kind is not (NodeKind.BinaryExpression or NodeKind.CallExpression) && !node.IsComputed;
            if (key.Kind == NodeKind.StringLiteral || (key.Kind == NodeKind.Identifier && isWrittenOut))
                names.Add(key.NameOrString);
        }

        return names;
    }

    /// <param name="uses">Every use of a property in an output, in a fixed order.</param>
    /// <param name="kept">Names that others rely on, such as exports.</param>
    public Dictionary<Atom, Atom> Plan(IEnumerable<Atom> uses, IEnumerable<string> kept)
    {
        var counts = new OrderedDictionary<Atom, int>();
        foreach (var name in uses)
            counts[name] = counts.GetValueOrDefault(name) + 1;
        HashSet<string> untouched = [.. reserved, .. kept];
        foreach (var name in counts.Keys)
        {
            if (HasMeaningOfItsOwn(name.Text) || !JsChars.IsIdentifierName(name.Text) || !pattern.IsMatch(name.Text))
                untouched.Add(name.Text);
        }

        lock (_gate)
        {
            HashSet<string> taken = [.. untouched, .. cache.Properties.Values];
            var plan = new Dictionary<Atom, Atom>();
            var slot = 0;
            foreach (var (name, _) in counts.OrderByDescending(static entry => entry.Value))
            {
                if (untouched.Contains(name.Text))
                    continue;
                if (!cache.Properties.TryGetValue(name.Text, out var mangled))
                {
                    while (!taken.Add(mangled = ShortNames.At(slot++).Text))
                        continue;
                    cache.Add(name.Text, mangled);
                }

                plan[name] = Atom.Of(mangled);
            }

            return plan;
        }
    }

    private static bool HasMeaningOfItsOwn(string name) => name is "__proto__" or "__esModule" or "__defineGetter__" or "__defineSetter__"
        or "__lookupGetter__" or "__lookupSetter__" or "constructor" or "prototype" or "default" or "exports" or "length" or "name" or "then"
        or "toString" or "valueOf" or "toJSON" or "next" or "done" or "value" or "return" or "throw" or "get" or "set" or "enumerable"
        or "configurable" or "writable";
}
