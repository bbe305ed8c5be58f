using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.CommonJs;

/// <summary>What code does with the result of a <c>require</c>.</summary>
internal enum RequireUse : byte
{
    /// <summary>Anything: it may change the object, or list its keys.</summary>
    Escapes,
    Discarded,

    /// <summary><c>require("a").b</c></summary>
    Member,

    /// <summary><c>const a = require("a")</c>, and then only <c>a.b</c>.</summary>
    Variable,

    /// <summary><c>const { b, c: d } = require("a")</c></summary>
    Destructured,

    /// <summary><c>module.exports = require("a")</c>, and no other use of the exports.</summary>
    Forwarded,

    /// <summary><c>__exportStar(require("a"), exports)</c>, in a module whose other exports are known.</summary>
    Starred,
}

/// <summary>A compiler's helper around a <c>require</c>. It returns a module with <c>__esModule</c> as it is.</summary>
internal enum Interop : byte { None, Default, Namespace }

/// <summary>A <c>require</c> of a constant specifier that may run.</summary>
internal sealed class RequireCall
{
    public RequireCall(Node call, string specifier, NameIndex names, Reach reach)
    {
        (Call, Specifier, Reach) = (call, specifier, reach);
        Value = WithInterop(call);
        Use = FindUse(names);
        if (Use == RequireUse.Escapes)
            Members.Clear();
    }

    public Node Call { get; }

    /// <summary>The call, or the helper for imports that it is given to.</summary>
    public Node Value { get; }

    /// <summary>Its <see cref="Members"/> are only the module's own if that has <c>__esModule</c>.</summary>
    public bool NeedsMarker { get; private set; }

    public string Specifier { get; }

    public Reach Reach { get; }

    public RequireUse Use { get; set; }

    /// <summary>The member expressions or pattern properties that read the result.</summary>
    public List<Node> Members { get; } = [];

    /// <summary>Nothing that the module does before it could tell if the required module ran earlier.</summary>
    public bool IsInPrologue { get; set; }

    /// <summary>The prologue reads members of the result, which a later module could change.</summary>
    public bool IsReadInPrologue { get; set; }

    public static Interop InteropOf(Node call)
    {
        if (call is not { Kind: NodeKind.CallExpression, Callee.Kind: NodeKind.Identifier, Arguments.Count: 1 })
            return Interop.None;
        return call.Callee.Name.Text switch
        {
            "_interopRequireDefault" or "__importDefault" => Interop.Default,
            "_interopRequireWildcard" or "__importStar" => Interop.Namespace,
            _ => Interop.None,
        };
    }

    private Node WithInterop(Node value)
    {
        if (InteropOf(value.Parent) == Interop.None || value.Parent.Callee == value)
            return value;
        NeedsMarker = true;
        return value.Parent;
    }

    private RequireUse FindUse(NameIndex names)
    {
        if (Call.Parent.Kind == NodeKind.ExpressionStatement)
            return RequireUse.Discarded;
        var parent = Value.Parent;
        if (TryAddMemberOf(Value))
            return RequireUse.Member;
        if (parent.Kind != NodeKind.VariableDeclarator || parent.Parent.Parent.Kind == NodeKind.ExportNamedDeclaration)
            return RequireUse.Escapes;
        if (parent.Id.Kind == NodeKind.Identifier)
        {
            // Code that runs before or without the declaration must not see a value.
            var isAlwaysSet = Reach == Reach.Always || parent.Parent.DeclarationKind == DeclarationKind.Const;
            var isOnlyRead = isAlwaysSet && names.IsNeverReassigned(parent.Id)
                && names.ReferencesTo(parent.Id).Select(WithInterop).All(TryAddMemberOf);
            return isOnlyRead ? RequireUse.Variable : RequireUse.Escapes;
        }

        if (parent.Id.Kind != NodeKind.ObjectPattern || parent.Id.Properties.Count == 0)
            return RequireUse.Escapes;
        foreach (var property in parent.Id.Properties)
        {
            if (Expressions.KeyOf(property).IsNone || property.Value.Kind != NodeKind.Identifier)
                return RequireUse.Escapes;
            Members.Add(property);
        }

        return RequireUse.Destructured;
    }

    private bool TryAddMemberOf(Node value)
    {
        if (Expressions.KeyTakenFrom(value) == default(Atom) || Expressions.IsWritten(value.Parent))
            return false;
        Members.Add(value.Parent);
        return true;
    }
}
