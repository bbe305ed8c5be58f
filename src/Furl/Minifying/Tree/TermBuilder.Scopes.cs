using System.Runtime.InteropServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Declares names on entering a scope and resolves each use as it is met.
internal sealed partial class TermBuilder
{
    private static readonly Atom Arguments = Atom.Of("arguments"u8), Eval = Atom.Of("eval"u8);

    private readonly Dictionary<int, Symbol> _visible = [];
    private readonly List<Symbol> _declared = [];
    private int _scope;

    /// <summary>The symbols at the start of <see cref="_declared"/> that an <c>eval</c> has already exposed.</summary>
    private int _exposed;

    private int EnterScope()
    {
        _scope++;
        return _declared.Count;
    }

    private void LeaveScope(int mark)
    {
        _scope--;
        for (var at = _declared.Count - 1; at >= mark; at--)
        {
            var symbol = _declared[at];
            _visible[symbol.Name.Id] = symbol.Link;
            symbol.Link = default;
        }

        CollectionsMarshal.SetCount(_declared, mark);
        _exposed = Math.Min(_exposed, mark);
    }

    private Symbol Declare(Atom name, SymbolKind kind)
    {
        ref var visible = ref CollectionsMarshal.GetValueRefOrAddDefault(_visible, name.Id, out _);
        // The body's `var a` is the parameter `a`, one scope further out.
        var isHoisted = kind is SymbolKind.Var or SymbolKind.Function && _scope == _function.BodyScope;
        if (visible.Exists && visible.Kind != SymbolKind.Global
            && (visible.Scope == _scope || (isHoisted && visible.Scope == _scope - 1 && visible.Kind == SymbolKind.Parameter)))
        {
            visible.Flags |= SymbolFlags.Mutated;
            if (visible.Scope != _scope && _function.HasComplexParameters)
                visible.Flags |= SymbolFlags.Opaque;
            return visible;
        }

        var symbol = new Symbol(_arena, name, kind) { Scope = _scope, Link = visible };
        if (_function.IsStrict)
            symbol.Flags |= SymbolFlags.InStrictCode;
        if (!_options.Mangle || name == Arguments || name == Eval)
            symbol.Flags |= SymbolFlags.KeepsName;
        visible = symbol;
        _declared.Add(symbol);
        _part.Symbols.Add(symbol);
        return symbol;
    }

    private Symbol Resolve(Atom name)
    {
        ref var visible = ref CollectionsMarshal.GetValueRefOrAddDefault(_visible, name.Id, out _);
        if (visible.IsNone)
        {
            visible = new Symbol(_arena, name, SymbolKind.Global);
            _part.FreeSymbols.Add(visible);
        }

        return visible;
    }

    private static void Expose(Symbol symbol) => symbol.Flags |= SymbolFlags.Opaque | SymbolFlags.KeepsName;

    /// <summary>After <c>eval(code)</c> or <c>with (object)</c>, any name in sight may be used by code that is not.</summary>
    private void ExposeVisibleSymbols()
    {
        _part.HasDynamicScope = true;
        for (; _exposed < _declared.Count; _exposed++)
            Expose(_declared[_exposed]);
    }

    private void DeclarePattern(Node pattern, SymbolKind kind)
    {
        if (pattern.Kind == NodeKind.Identifier)
        {
            Declare(pattern.Name, kind);
            return;
        }

        foreach (var name in NamesOf(pattern))
            Declare(name, kind);
    }

    private static List<Atom> NamesOf(Node pattern)
    {
        var names = new List<Atom>();
        var pending = new Stack<Node>([pattern]);
        while (pending.TryPop(out var node))
        {
            if (node.Kind == NodeKind.Identifier)
                names.Add(node.Name);
            else if (node.Kind == NodeKind.AssignmentPattern)
                pending.Push(node.Left);
            else if (node.Kind == NodeKind.Property)
                pending.Push(node.Value);
            else
            {
                foreach (var child in node.Children)
                    pending.Push(child);
            }
        }

        return names;
    }

    private void DeclareLexicals(Node statement)
    {
        switch (statement.Kind)
        {
            case NodeKind.VariableDeclaration when statement.DeclarationKind != DeclarationKind.Var:
                var kind = statement.DeclarationKind switch
                {
                    DeclarationKind.Let => SymbolKind.Let,
                    DeclarationKind.Const => SymbolKind.Const,
                    _ => SymbolKind.Using,
                };
                foreach (var declarator in statement.Declarations)
                    DeclarePattern(declarator.Id, kind);
                break;
            case NodeKind.FunctionDeclaration when statement.Id.Exists:
                var function = Declare(statement.Id.Name, SymbolKind.Function);
                if (!_function.IsStrict && _scope != _function.BodyScope)
                    Expose(function);
                break;
            case NodeKind.ClassDeclaration when statement.Id.Exists:
                Declare(statement.Id.Name, SymbolKind.Class);
                break;
            case NodeKind.ImportDeclaration:
                foreach (var specifier in statement.Specifiers)
                    Declare(specifier.Local.Name, SymbolKind.Import);
                break;
            case NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration:
                DeclareLexicals(statement.Declaration);
                break;
        }
    }

    private void DeclareVars(Node statement, bool isNested)
    {
        switch (statement.Kind)
        {
            case NodeKind.VariableDeclaration when statement.DeclarationKind == DeclarationKind.Var:
                foreach (var declarator in statement.Declarations)
                    DeclarePattern(declarator.Id, SymbolKind.Var);
                break;
            case NodeKind.FunctionDeclaration when isNested && !_function.IsStrict:
                // In sloppy code `{ function f() {} }` may or may not make a `var f`, so both meanings of `f` are kept.
                var outer = Resolve(statement.Id.Name);
                Expose(outer);
                if (outer.Kind == SymbolKind.Global || outer.Scope < _scope)
                    Expose(Declare(statement.Id.Name, SymbolKind.Var));
                _part.HasDynamicScope = true;
                break;
            case NodeKind.BlockStatement or (>= NodeKind.IfStatement and <= NodeKind.LabeledStatement)
                or NodeKind.WithStatement or NodeKind.ExportNamedDeclaration:
                if (_stack.IsLow)
                {
                    DeepStack.Continue((this, statement), static call => call.Item1.DeclareVars(call.statement, true));
                    break;
                }

                foreach (var child in statement.Children)
                    DeclareVars(child, statement.Kind != NodeKind.ExportNamedDeclaration);
                break;
        }
    }
}
