using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.CommonJs;

/// <summary>Finds what a script without "use strict" has to say differently in a module, where all code is strict.</summary>
internal sealed class SloppyCode
{
    private readonly NameIndex _names;
    private readonly ScriptFlow _flow;
    private readonly Dictionary<Atom, string> _renamed = [];
    private FreshNames? _fresh;

    public SloppyCode(SyntaxTree tree, NameIndex names, ScriptFlow flow)
    {
        (_names, _flow) = (names, flow);
        NeedsSloppyMode = tree.Facts.NeedsSloppyMode || names.Redeclarations.Exists(IsRepeatedParameter);
        var primitives = new PrimitiveValues(names);
        List<Node> ownNames = [];
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (tree.Facts.FirstSloppySyntax is not null && node.IsLeaf)
                Respell(node);
            if (node.Kind == NodeKind.ThisExpression && IsGlobalThis(node))
                Fixes.Add((node, "globalThis"));
            else if (node.Kind == NodeKind.FunctionDeclaration && IsUsedOutsideItsBlock(node))
                HoistedFunctions.Add(node);
            else if (node.Kind == NodeKind.MemberExpression && Expressions.IsWritten(node)
                && primitives.MayBeOne(node.Object)
                && names.Resolve(Atom.Of("Object"u8), node, out _).IsNone && IsSloppyAt(node))
            {
                PrimitiveOwners.Add(node.Object);
            }
            else if (node.Kind == NodeKind.FunctionExpression && node.Id.Exists)
                ownNames.Add(node.Id);
        }

        // Assigning to the own name of a function expression does nothing.
        foreach (var use in ownNames.SelectMany(names.ReferencesTo))
        {
            if (use.Kind != NodeKind.Identifier || !Expressions.IsWritten(use) || !IsSloppyAt(use))
                continue;
            Fixes.RemoveAll(fix => fix.Node == use);
            Fixes.Add((use, $"[{SpellingOf(use.Name)}][0]"));
        }

        foreach (var global in names.GlobalReferences)
        {
            if (global.Name == Binding.Names.Arguments)
                NeedsSloppyMode |= Expressions.KeyTakenFrom(global).Text == "callee" && !flow.Is(global, Reach.Dead) && IsSloppyAt(global);
            else if (IsImplicitGlobal(global))
                Fixes.Add((global, "globalThis." + global.Name));
        }

        NeedsSloppyMode |= HoistedFunctions.Exists(static function => function.Parent.Kind != NodeKind.BlockStatement);
    }

    /// <summary>No strict code can do what it does, as with <c>with</c>.</summary>
    public bool NeedsSloppyMode { get; }

    public List<(Node Node, string Text)> Fixes { get; } = [];

    /// <summary>Values that get a property although they may be primitives, on which that does nothing.</summary>
    public List<Node> PrimitiveOwners { get; } = [];

    /// <summary>Functions that are declared in a block and used outside it.</summary>
    public List<Node> HoistedFunctions { get; } = [];

    public static bool SaysUseStrict(Node body)
    {
        foreach (var statement in body.Statements)
        {
            if (statement.Kind != NodeKind.ExpressionStatement || !statement.IsDirective)
                break;
            if (statement.Expression.StringContent.SequenceEqual("use strict"u8))
                return true;
        }

        return false;
    }

    public string SpellingOf(Atom name) => _renamed.GetValueOrDefault(name) ?? name.Text;

    public void Apply(SourceEdits edits)
    {
        foreach (var (node, text) in Fixes)
            edits.Replace(node, text);
    }

    /// <summary>Call after all other edits, since it wraps and moves code.</summary>
    public void Finish(SourceEdits edits, FreshNames fresh)
    {
        foreach (var owner in PrimitiveOwners)
        {
            var isSequence = owner.Kind == NodeKind.SequenceExpression;
            edits.PrependRight(owner.Start, isSequence ? "Object((" : "Object(");
            edits.AppendLeft(owner.End, isSequence ? "))" : ")");
        }

        foreach (var function in HoistedFunctions)
        {
            if (NeedsTwoVariables(function))
            {
                CopyOutOfBlock(function, edits, fresh);
                continue;
            }

            var blockStart = function.Parent.Start + 1;
            edits.PrependRight(function.Start, $"var {SpellingOf(function.Id.Name)} = ");
            edits.AppendLeft(function.End, ";");
            edits.AppendLeft(function.Start, function.Start > blockStart ? ";" : "");
            if (function.Start > blockStart)
                edits.Move(function.Start, function.End, blockStart);
        }
    }

    /// <summary>The block has a variable of its own, which matters only if that or the outer one can change.</summary>
    private bool NeedsTwoVariables(Node function)
    {
        var outer = OuterVariableOf(function);
        return !_names.IsNeverReassigned(function.Id) || outer.Parent.Kind == NodeKind.FunctionDeclaration
            || _names.ReferencesTo(outer).Any(use => use.Name == function.Id.Name && Expressions.IsWritten(use));
    }

    private Node OuterVariableOf(Node function) => _names.Resolve(function.Id.Name, _names.ScopeOf(function), out _);

    // Inside the block the outer variable is hidden, so a function outside sets it.
    private void CopyOutOfBlock(Node function, SourceEdits edits, FreshNames fresh)
    {
        var (name, owner) = (SpellingOf(function.Id.Name), _names.VarScopeOf(function));
        var (setter, value) = (fresh.Take("set_" + name), fresh.Take("value"));
        var variable = _names.Find(owner, function.Id.Name).Exists ? "" : $"var {name}; ";
        var declarations = $"\n;{variable}function {setter}({value}) {{ {name} = {value}; }}";
        edits.AppendLeft(function.End, $" {setter}({name});");
        if (owner.Kind == NodeKind.Program)
            edits.Append(declarations);
        else
            edits.PrependRight(owner.End - 1, declarations);
    }

    private static bool IsRepeatedParameter(Node name) => name.Parent.IsFunction && name.Parent.Id != name;

    private void Respell(Node leaf)
    {
        if (leaf.Kind == NodeKind.NumberLiteral && leaf.Text is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
            Fixes.Add((leaf, leaf.Parent.Kind == NodeKind.MemberExpression ? $"({JsNumber.ToString(leaf.NumberValue)})" : JsNumber.ToString(leaf.NumberValue)));
        else if (leaf.Kind == NodeKind.StringLiteral && leaf.Has(NodeFlags.Escaped) && JsString.Unescape(leaf.StringContent, isTemplate: true) is null && !IsSpecifier(leaf))
            Fixes.Add((leaf, JsString.Quote(leaf.StringValue)));
        else if (leaf.Kind == NodeKind.Identifier && Keywords.Of(leaf.Name.Utf8) is >= Token.Await and <= Token.Public && IsVariableOrLabel(leaf))
            Fixes.Add((leaf, _renamed.TryGetValue(leaf.Name, out var name) ? name : _renamed[leaf.Name] = (_fresh ??= _names.NewFreshNames()).Take($"{leaf.Name}$")));
    }

    private static bool IsSpecifier(Node text) => text.Parent.Kind == NodeKind.CallExpression && text.Parent.Callee.Text.SequenceEqual("require"u8);

    private static bool IsVariableOrLabel(Node name) =>
        name.Parent.Kind is not (NodeKind.MemberExpression or NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition)
        || name.Parent.IsComputed || name.Parent.Key != name;

    private static bool IsSloppyAt(Node node)
    {
        for (; node.Exists; node = node.Parent)
        {
            if (node.IsClass || (node.Kind == NodeKind.BlockStatement && node.Parent.IsFunction && SaysUseStrict(node)))
                return false;
        }

        return true;
    }

    /// <summary>An assignment that creates a global.</summary>
    private bool IsImplicitGlobal(Node name) =>
        Expressions.IsWritten(name) && name.Parent.Kind is not (NodeKind.UpdateExpression or NodeKind.UnaryExpression)
        && name.Name.Text is not ("exports" or "module") && !JsChars.IsReservedWord(name.Name.Text)
        && !HoistedFunctions.Exists(function => function.Id.Name == name.Name) && IsSloppyAt(name);

    /// <summary>The <c>this</c> of a function that is only ever called without one.</summary>
    private bool IsGlobalThis(Node node)
    {
        if (!_flow.Is(node, Reach.OwnThis))
            return false;
        var function = _names.ScopeOf(node);
        while (function.Exists && function.Kind is not (NodeKind.FunctionDeclaration or NodeKind.FunctionExpression))
            function = _names.ScopeOf(function);
        var name = function.Kind == NodeKind.FunctionDeclaration || function.Parent.Kind != NodeKind.VariableDeclarator ? function.Id : function.Parent.Id;
        var uses = name.Kind == NodeKind.Identifier ? _names.ReferencesTo(name) : [];
        var isPlainlyCalled = function.Kind == NodeKind.FunctionDeclaration || function.Parent.Kind == NodeKind.VariableDeclarator ? uses.Any() : HasNoReceiver(function);
        return isPlainlyCalled && uses.All(HasNoReceiver) && IsSloppyAt(node);
    }

    private static bool HasNoReceiver(Node callee) => Expressions.IsCalled(callee)
        || (ScriptFlow.IsCalledOnTheSpot(callee) && callee.Parent.Parent is { Kind: NodeKind.CallExpression, Arguments: var arguments }
            && (arguments.Count == 0 || Wtf8.Decode(arguments[0].Text) is "null" or "undefined" or "void 0"));

    private bool IsUsedOutsideItsBlock(Node function)
    {
        var (scope, owner) = (_names.ScopeOf(function), _names.VarScopeOf(function));
        if (scope == owner || function.IsAsync || function.IsGenerator)
            return false;
        var outer = _names.Resolve(function.Id.Name, scope, out var outerScope);
        var isLexical = outer.Exists && outerScope.Start >= owner.Start
            && !(outerScope == owner && outer.Parent is { Kind: NodeKind.FunctionDeclaration } or { Kind: NodeKind.VariableDeclarator, Parent.DeclarationKind: DeclarationKind.Var });
        return !isLexical && (outer.IsNone || outerScope != owner.Parent)
            && _names.ReferencesTo(outer).Any(use => use.Name == function.Id.Name && use.Start >= owner.Start && use.Start < owner.End) && IsSloppyAt(function.Parent);
    }
}
