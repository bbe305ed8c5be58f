using Furl.Syntax;

namespace Furl.Transforms.Lowering;

// Temporary variables. Each call of a function has its own, so that recursion and `await` cannot mix them up.
internal abstract partial class Rewriter
{
    private List<string> _temporaries = [];

    protected string Temporary()
    {
        var name = UniqueName($"_{(char)('a' + _temporaryCount++ % 26)}");
        _temporaries.Add(name);
        return name;
    }

    /// <summary>Two ways to write one value: the first evaluates it, and the second has it again.</summary>
    protected (Fragment First, Fragment Again) Twice(Node value, bool mayBeAssigned = false)
    {
        if (value.Kind is NodeKind.ThisExpression or NodeKind.StringLiteral || (value.Kind == NodeKind.Identifier && !mayBeAssigned))
            return (value, value);
        var name = Temporary();
        return (Do(() => Print("(% = %)", name, Unnamed(value))), name);
    }

    /// <summary>An anonymous function must not take the name of a temporary.</summary>
    protected Fragment Unnamed(Node value) => Shapes.IsAnonymous(value) ? Do(() => Print("(0, %)", value)) : value;

    private string Collect(Action emit)
    {
        var outer = _temporaries;
        _temporaries = [];
        emit();
        var names = string.Join(", ", _temporaries);
        _temporaries = outer;
        return names;
    }

    /// <summary>Writes statements, after a declaration of the temporaries that they turn out to need.</summary>
    protected void WithTemporaries(Action emit, string before = " ", string after = "")
    {
        var declaration = _writer.Reserve();
        if (Collect(emit) is { Length: > 0 } names)
            _writer.Fill(declaration, $"{before}var {names};{after}");
    }

    /// <summary>Writes a program, a function's block or a static block.</summary>
    /// <param name="body">The node.</param>
    /// <param name="emitStatements">Writes the range between the directives and the end, if that needs more than copying.</param>
    protected void EmitBody(Node body, Action<int, int>? emitStatements = null)
    {
        var isProgram = body.Kind == NodeKind.Program;
        var from = !isProgram ? Find('{', body.Start) + 1 : tree.Source.Bytes is [(byte)'#', (byte)'!', ..] ? JsChars.LineLength(tree.Source.Bytes) : 0;
        var to = isProgram ? tree.Source.Length : body.End - 1;
        var needsSemicolon = false;
        foreach (var statement in body.Statements)
        {
            if (statement is not { Kind: NodeKind.ExpressionStatement, IsDirective: true })
                break;
            (from, needsSemicolon) = (statement.End, statement.Text[^1] != ';');
        }

        Copy(isProgram ? 0 : body.Start, from);
        Write(needsSemicolon ? ";" : "");
        WithTemporaries(() => (emitStatements ?? ((start, end) => EmitRange(body, start, end)))(from, to), !isProgram ? " " : from > 0 ? "\n" : "", isProgram && from == 0 ? "\n" : "");
        Copy(to, isProgram ? to : body.End);
    }

    private void EmitConciseBody(Node value)
    {
        var open = _writer.Reserve();
        var names = Collect(() => Print(value.IsParenthesized || value.Text[0] != '{' ? " %" : " (%)", value));
        if (names.Length == 0)
            return;
        _writer.Fill(open, $" {{ var {names}; return");
        Write("; }");
    }

    /// <summary>A parameter's default and a field's value have no body to declare things in, so they get an arrow's parameters.</summary>
    private void EmitWithOwnTemporaries(Node value)
    {
        var open = _writer.Reserve();
        var names = Collect(() => EmitHere(value));
        if (names.Length == 0)
            return;
        _writer.Fill(open, $"(({names}) => (");
        Write("))()");
    }
}
