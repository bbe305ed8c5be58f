using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.CommonJs;

/// <summary>One property of the exports that could be a variable.</summary>
internal sealed class StaticExport
{
    /// <summary>The member expressions that name it.</summary>
    public List<Node> Accesses { get; } = [];

    /// <summary>The assignments to it, or its property in an object literal.</summary>
    public List<Node> Writes { get; } = [];

    /// <summary>It may be a function that uses <c>this</c>, so calling it as a method needs the real object.</summary>
    public bool NeedsThis { get; set; }

    public bool HasPlaceholder { get; set; }

    /// <summary>The place from which on the key is sure to exist, if there is one.</summary>
    public int? CreatedAt { get; set; }

    /// <summary>It may change after the module has run.</summary>
    public bool IsWrittenLate { get; set; }

    /// <summary>It passes on another module's export.</summary>
    public bool IsGetter { get; set; }
}

/// <summary>How a module builds its exports, which decides whether they can be variables in place of an object.</summary>
internal sealed class ExportsShape
{
    private const int MaxAliasDepth = 8;

    private readonly CommonJsModule _module;

    public ExportsShape(CommonJsModule module)
    {
        _module = module;
        var uses = module.ExportsUses;
        if (uses.Count > 0 && uses[0].Kind == NodeKind.MemberExpression && IsAssigned(uses[0]) && IsTopLevelStatement(uses[0].Parent)
            && !uses.Exists(use => use.Start > uses[0].Start && use.Start < uses[0].Parent.End && !module.Flow.Is(use, Reach.Deferred)))
        {
            Replacement = uses[0].Parent;
        }

        IsReplacedLate = uses.Exists(use => use.Kind == NodeKind.MemberExpression && Expressions.IsWritten(use) && module.Flow.Is(use, Reach.Deferred));
        if (uses.Count == 1 && module.Requires.Find(require => require.Call == Replacement?.Right) is { } forwarded)
            (Forwarded, forwarded.Use) = (forwarded, RequireUse.Forwarded);
        else if (Replacement is { } replacement)
            IsStatic = uses.Count == 1 && replacement.Right is { Kind: NodeKind.ObjectExpression, IsParenthesized: false } && AddProperties(replacement.Right);
        else // In `exports.a = exports.b = 1` the inner assignment, which has the lower index, runs first.
            IsStatic = uses.OrderBy(static use => IsAssigned(use.Parent) ? use.Parent.Parent.Index : use.Index).All(AddUse) && Exports.Values.All(IsAlwaysOwnAndUnbound);
        if (!IsStatic)
            PassedOn.Clear();
        foreach (var star in PassedOn.Where(static statement => statement.IsStar))
            star.From.Use = RequireUse.Starred;
    }

    /// <summary>The statement <c>module.exports = …</c>, if it comes before any other use.</summary>
    public Node? Replacement { get; }

    /// <summary>A function assigns <c>module.exports</c>, so each <c>require</c> may get something else.</summary>
    public bool IsReplacedLate { get; }

    public RequireCall? Forwarded { get; }

    /// <summary>Every use of the exports names a constant key, so <see cref="Exports"/> is all there is.</summary>
    public bool IsStatic { get; }

    /// <summary>Once it has run, the module never looks at its exports again, so a copy is as good as the object.</summary>
    public bool IsSettled { get; private set; } = true;

    /// <summary>In the order in which they are created.</summary>
    public OrderedDictionary<Atom, StaticExport> Exports { get; } = [];

    /// <summary>
    /// Its compiled re-exports, in source order. The names behind a star are not in <see cref="Exports"/>.
    /// </summary>
    public List<PassedOn> PassedOn { get; } = [];

    /// <summary>It sets <c>__esModule</c> to true.</summary>
    public bool IsMarkedAsEsModule { get; private set; }

    /// <summary>The statement that defines <c>__esModule</c> with <c>Object.defineProperty</c>.</summary>
    public Node? Marker { get; private set; }

    /// <summary>Statements like <c>exports.a = exports.b = void 0</c>, which only fix the order of keys.</summary>
    public HashSet<Node> Placeholders { get; } = [];

    /// <summary><c>this &amp;&amp; this.__helper</c>, with which TypeScript's output looks for a global helper.</summary>
    public static bool IsHelperLookup(Node node) =>
        node is { Kind: NodeKind.LogicalExpression, Operator: Operator.And, Left.Kind: NodeKind.ThisExpression, Right: { Kind: NodeKind.MemberExpression, Object.Kind: NodeKind.ThisExpression } }
        && Expressions.KeyOf(node.Right).Utf8.StartsWith("__"u8) && node.Parent is { Kind: NodeKind.LogicalExpression, Parent.Kind: NodeKind.VariableDeclarator };

    public static bool IsAssigned(Node node) => node.Parent is { Kind: NodeKind.AssignmentExpression, Operator: Operator.Assign } && node.Parent.Left == node;

    public bool IsTopLevelStatement(Node expression) =>
        expression is { IsParenthesized: false, Parent.Kind: NodeKind.ExpressionStatement } && _module.Flow[expression] == Reach.Always && expression.Parent.Start == expression.Start
        && expression.Left.Start == expression.Start;

    public static bool DefinesMarker(Node call) => call is { Kind: NodeKind.CallExpression, Arguments.Count: 3 } && call.Callee.Text.SequenceEqual("Object.defineProperty"u8)
        && Expressions.TextOf(call.Arguments[1]) == "__esModule" && call.Arguments[2] is { Kind: NodeKind.ObjectExpression, Properties.Count: 1 } descriptor
        && Expressions.HasKey(descriptor.Properties[0], "value"u8) && IsTrue(descriptor.Properties[0].Value);

    public static bool IsTrue(Node node) => node.Text.SequenceEqual("true"u8) || node.Text.SequenceEqual("!0"u8);

    private StaticExport ExportNamed(Atom name) => Exports.TryGetValue(name, out var export) ? export : Exports[name] = new();

    private bool AddProperties(Node literal)
    {
        foreach (var property in literal.Properties)
        {
            var name = Expressions.KeyOf(property);
            if (name.IsNone || property.IsComputed || property.PropertyKind != PropertyKind.Init || name.Text is "__proto__" or "__esModule" or "__moduleExports" || Exports.ContainsKey(name)
                || (property.IsShorthand && _module.Names.Resolve(property.Value).IsNone) || (property.IsMethod && property.Text.IndexOf("super"u8) >= 0))
            {
                return false;
            }

            ExportNamed(name).Writes.Add(property);
            Exports[name].CreatedAt = property.Start;
            Exports[name].NeedsThis = MayUseThis(property.Value, depth: 0);
        }

        return true;
    }

    private bool AddUse(Node use)
    {
        var parent = use.Parent;
        if (IsHelperLookup(parent) || IsHelperLookup(parent.Parent))
            return true;
        if (DefinesMarker(parent) && parent.Arguments[0] == use && IsTopLevelStatement(parent) && Marker is null)
        {
            (Marker, IsMarkedAsEsModule) = (parent.Parent, true);
            return true;
        }

        if (CommonJs.PassedOn.Around(use, _module) is { } passedOn)
            return IsTopLevelStatement(parent) && AddPassedOn(passedOn);
        var name = Expressions.KeyTakenFrom(use);
        if (name.IsNone || Exports.GetValueOrDefault(name) is { IsGetter: true }
            || name.Text is "__proto__" or "__moduleExports" || parent.IsOptional
            || parent.Parent is { Kind: NodeKind.UnaryExpression, Operator: Operator.Delete } or { Kind: NodeKind.ChainExpression })
        {
            return false;
        }

        var reach = _module.Flow[use];
        if (name.Text == "__esModule")
        {
            IsMarkedAsEsModule = IsAssigned(parent) && reach == Reach.Always && IsTrue(parent.Parent.Right);
            if (!IsMarkedAsEsModule)
                return false;
        }

        var hasPlaceholder = Exports.TryGetValue(name, out var known) && known.HasPlaceholder;
        var export = ExportNamed(name);
        if (export.Accesses.Count == 0 && PlaceholderAround(parent) is { } placeholder)
        {
            Placeholders.Add(placeholder);
            export.HasPlaceholder = true;
            export.CreatedAt ??= parent.Start;
            return true;
        }

        // A key that may be missing, or that a function uses later, cannot be copied to an object.
        IsSettled &= (reach & Reach.Nested) == 0 && (reach == Reach.Always || !Expressions.IsWritten(parent) || hasPlaceholder);
        export.Accesses.Add(parent);
        if (Expressions.IsWritten(parent))
        {
            export.Writes.Add(parent.Parent);
            export.CreatedAt ??= reach == Reach.Always ? parent.Start : null;
            export.IsWrittenLate |= (reach & Reach.Nested) != 0;
            export.NeedsThis |= !IsAssigned(parent) || MayUseThis(parent.Parent.Right, depth: 0);
        }

        return true;
    }

    private bool AddPassedOn(PassedOn statement)
    {
        PassedOn.Add(statement);
        IsSettled = false;
        if (statement.IsStar)
            return true;
        var export = ExportNamed(statement.Name);
        var isFirst = export is { IsGetter: false, Accesses.Count: 0 };
        (export.IsGetter, export.CreatedAt) = (true, export.CreatedAt ?? statement.Call.Start);
        return isFirst;
    }

    private Node? PlaceholderAround(Node member)
    {
        if (!IsAssigned(member))
            return null;
        Node outermost = member.Parent, value;
        while (outermost.Parent.Kind == NodeKind.AssignmentExpression)
            outermost = outermost.Parent;
        for (value = outermost; value is { Kind: NodeKind.AssignmentExpression, Operator: Operator.Assign }; value = value.Right)
        {
            var key = Expressions.KeyOf(value.Left);
            if (key.IsNone || !_module.Names.IsGlobal(value.Left.Object, "exports"u8) || Exports.GetValueOrDefault(key) is { Accesses.Count: > 0 })
                return null;
        }

        return value.Text.SequenceEqual("void 0"u8) && IsTopLevelStatement(outermost) ? outermost.Parent : null;
    }

    /// <summary>A key that is only read may be inherited, or set from outside.</summary>
    private static bool IsAlwaysOwnAndUnbound(StaticExport export) =>
        (export.Writes.Count > 0 || export.Accesses.Count == 0) && !(export.NeedsThis && export.Accesses.Exists(Expressions.IsCalled));

    private bool MayUseThis(Node value, int depth)
    {
        if (value.Kind == NodeKind.Identifier && depth < MaxAliasDepth && _module.Names.Resolve(value) is { Exists: true } declaration && _module.Names.IsNeverReassigned(declaration))
        {
            var owner = declaration.Parent;
            return owner.Id != declaration || MayUseThis(owner.Kind == NodeKind.VariableDeclarator ? owner.Init : owner, depth + 1);
        }

        if (value.Kind is not (NodeKind.FunctionExpression or NodeKind.FunctionDeclaration))
            return !(value.IsLiteral || value.IsClass || value.Kind == NodeKind.ArrowFunctionExpression);

        // A function's nodes come just before it.
        for (var index = value.Index - 1; index > 0 && new Node(value.Tree, index) is var inner && inner.Start >= value.Start; index--)
        {
            if (inner.Kind == NodeKind.ThisExpression)
                return true;
        }

        return false;
    }
}
