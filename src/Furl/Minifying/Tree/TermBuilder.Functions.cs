using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Functions and classes.
internal sealed partial class TermBuilder
{
    private readonly List<Atom> _privateNames = [];
    private bool _manglesPrivateNames;

    private Term OwnName(Node node, bool isDeclaration)
    {
        if (node.Id.IsNone)
            return Empty();
        if (!isDeclaration)
            Declare(node.Id.Name, SymbolKind.OwnName);
        var name = Name(node.Id);
        if (_options.KeepNames)
            name.Symbol.Flags |= SymbolFlags.KeepsName;
        return name;
    }

    private void KeepNameOfFunction(Term target, Term value)
    {
        if (_options.KeepNames && target.Kind == TermKind.Name && value.IsAnonymous)
            target.Symbol.Flags |= SymbolFlags.KeepsName;
    }

    private Term Function(Node node, TermKind kind, bool isDerivedConstructor = false)
    {
        var isArrow = kind == TermKind.Arrow;
        var hasBlock = node.Body.Kind == NodeKind.BlockStatement;
        var nameScope = EnterScope();
        var name = isArrow ? Empty() : OwnName(node, kind == TermKind.FunctionDeclaration);
        var outer = _function;
        _function = new FunctionState
        {
            IsStrict = outer.IsStrict || (hasBlock && HasUseStrict(node.Body.Statements)),
            IsDerivedConstructor = isArrow ? outer.IsDerivedConstructor : isDerivedConstructor,
            BodyScope = _scope + 2,
            FirstLabel = _labels.Count,
        };

        var parameterScope = EnterScope();
        foreach (var parameter in node.Params)
        {
            _function.HasComplexParameters |= parameter.Kind != NodeKind.Identifier;
            DeclarePattern(parameter, SymbolKind.Parameter);
        }

        var parameters = new ChildList(New(TermKind.Parameters, node));
        foreach (var parameter in node.Params)
            parameters.Add(Pattern(parameter, isAssignment: false));
        var body = hasBlock ? FunctionBody(node.Body) : New(TermKind.Block, node.Body, New(TermKind.Return, node.Body, Expression(node.Body)));

        // In sloppy code `arguments[0] = 1` changes the first parameter.
        if (_function is { UsesArguments: true, IsStrict: false } && !isArrow)
        {
            for (var at = parameterScope; at < _declared.Count; at++)
                _declared[at].Flags |= SymbolFlags.Opaque;
        }

        LeaveScope(parameterScope);
        LeaveScope(nameScope);
        var term = New(kind, node, name, parameters.Parent, body);
        term.Flags = Flag(node.IsAsync, TermFlags.Async) | Flag(node.IsGenerator, TermFlags.Generator)
            | Flag(_function.UsesThis, TermFlags.UsesThis) | Flag(node.HasNoSideEffectsAnnotation, TermFlags.Pure)
            | Flag(body.First.Kind == TermKind.Directive, TermFlags.HasDirective);
        if (isArrow)
        {
            _part.Features |= SyntaxFeatures.Es2015;
            outer.UsesThis |= _function.UsesThis;
            outer.UsesArguments |= _function.UsesArguments;
        }

        _function = outer;
        return term;
    }

    private Term FunctionBody(Node node)
    {
        var scope = EnterScope();
        if (node != GapOwner)
        {
            foreach (var statement in node.Statements)
                DeclareLexicals(statement);
            foreach (var statement in node.Statements)
                DeclareVars(statement, isNested: false);
        }

        var body = Statements(node);
        LeaveScope(scope);
        return body;
    }

    private static TermFlags Flag(bool isSet, TermFlags flag) => isSet ? flag : TermFlags.None;

    private Term Class(Node node, TermKind kind)
    {
        _part.Features |= SyntaxFeatures.Es2015;
        var decorators = new ChildList(Empty());
        foreach (var decorator in node.Decorators)
            decorators.Add(Decorator(decorator, TermFlags.Static));

        var scope = EnterScope();
        var name = OwnName(node, kind == TermKind.ClassDeclaration);
        var wasStrict = _function.IsStrict;
        _function.IsStrict = true;
        var outerPrivateNames = _privateNames.Count;
        var term = new ChildList(New(kind, node, name, OptionalExpression(node.SuperClass)));
        foreach (var decorator in decorators.Parent)
            term.Add(decorator);

        foreach (var member in node.Body.Members)
        {
            if (member.Kind != NodeKind.StaticBlock && member.Key.Kind == NodeKind.PrivateIdentifier
                && _privateNames.IndexOf(member.Key.Name, outerPrivateNames) < 0)
            {
                _privateNames.Add(member.Key.Name);
            }
        }

        // The outermost class with private names decides for all in it. `eval` and decorators see those names.
        if (outerPrivateNames == 0 && _privateNames.Count > 0)
            _manglesPrivateNames = _options is { Mangle: true, KeepNames: false } && node.Text.IndexOf("eval("u8) < 0 && !HasDecoratedMember(node);
        foreach (var member in node.Body.Members)
            AddMember(ref term, member, node.SuperClass.Exists);

        _privateNames.RemoveRange(outerPrivateNames, _privateNames.Count - outerPrivateNames);
        _function.IsStrict = wasStrict;
        LeaveScope(scope);
        return term.Parent;
    }

    private static bool HasDecoratedMember(Node node)
    {
        foreach (var member in node.Body.Members)
        {
            if (member.Kind != NodeKind.StaticBlock && member.Decorators.Count > 0)
                return true;
        }

        return false;
    }

    private Term Decorator(Node node, TermFlags flags)
    {
        var term = New(TermKind.Decorator, node, Expression(node.Expression));
        term.Flags = flags;
        return term;
    }

    private void AddMember(ref ChildList members, Node node, bool isDerived)
    {
        Term key = default, value = default;
        if (node.Kind != NodeKind.StaticBlock)
        {
            foreach (var decorator in node.Decorators)
                members.Add(Decorator(decorator, TermFlags.None));
            key = Key(node);
        }

        if (node.Kind == NodeKind.MethodDefinition)
            value = Function(node.Value, TermKind.Function, isDerived && node.PropertyKind == PropertyKind.Constructor);
        else
        {
            // Initializers and static blocks are functions in all but syntax.
            var outer = _function;
            _function = new FunctionState { IsStrict = true, BodyScope = _scope + 2, FirstLabel = _labels.Count };
            var scope = EnterScope();
            if (node.Kind == NodeKind.StaticBlock)
                value = FunctionBody(node);
            else if (node.Value.Exists)
                value = Expression(node.Value);
            LeaveScope(scope);
            _function = outer;
        }

        if (node.Kind == NodeKind.StaticBlock)
        {
            members.Add(New(TermKind.StaticBlock, node, value));
            return;
        }

        var member = New(TermKind.Property, node, key, value);
        var isField = node.Kind == NodeKind.PropertyDefinition;
        member.PropertyKind = isField ? PropertyKind.Init : node.PropertyKind;
        member.Flags = Flag(node.IsComputed, TermFlags.Computed) | Flag(node.IsStatic, TermFlags.Static) | Flag(isField && node.IsAccessor, TermFlags.Accessor);
        members.Add(member);
    }

    private Atom PrivateName(Atom name) =>
        _manglesPrivateNames && _privateNames.LastIndexOf(name) is >= 0 and var index ? ShortNames.Unreserved(index) : name;
}
