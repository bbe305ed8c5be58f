using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Transforms.Lowering;

/// <summary>
/// One pass over a module. A pass says which nodes it <see cref="Wants"/> and writes those itself;
/// everything else is copied, with its comments and layout.
/// </summary>
internal abstract partial class Rewriter(SyntaxTree tree, Target target, string file)
{
    private readonly SourceWriter _writer = new(tree.Source);
    private readonly OrderedDictionary<string, string> _helpers = [];
    private bool[] _isWanted = [], _holdsWanted = [];
    private HashSet<Atom>? _usedNames;
    private readonly Dictionary<string, int> _lastSuffixes = [];
    private int _temporaryCount;

    public List<Log> Warnings { get; } = [];

    protected SyntaxTree Tree => tree;

    protected Target Target => target;

    /// <summary>Null if the pass finds nothing to do.</summary>
    public SourceText? Run(out SourceMap? map)
    {
        map = null;
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            if (Wants(new Node(tree, index)))
                Want(new Node(tree, index));
        }

        if (_isWanted.Length == 0)
            return null;
        Emit(tree.Root);
        if (_helpers.Count > 0)
            ImportHelpers();
        return _writer.ToText(out map);
    }

    /// <summary>At the end, the import is out of the way of a hashbang and of directives.</summary>
    private void ImportHelpers()
    {
        var source = JsString.Quote(Lowerer.HelpersFor(tree.Source));
        // CommonJS with `with` or a top-level `return` cannot also have an import.
        Write(tree.Facts.IsScriptOnly
            ? string.Concat(_helpers.Select(helper => $"\nfunction {helper.Value}(...values) {{ return require({source}).{helper.Key}(...values); }}"))
            : $"\nimport {{ {string.Join(", ", _helpers.Select(static helper => helper.Key == helper.Value ? helper.Key : $"{helper.Key} as {helper.Value}"))} }} from {source};");
    }

    /// <summary>Called once for each node, children first. It may <see cref="Want"/> other nodes instead.</summary>
    protected abstract bool Wants(Node node);

    protected abstract void Rewrite(Node node);

    protected void Want(Node node)
    {
        if (_isWanted.Length == 0)
            (_isWanted, _holdsWanted) = (new bool[tree.Nodes.Length], new bool[tree.Nodes.Length]);
        _isWanted[node.Index] = true;
        for (; node.Exists && !_holdsWanted[node.Index]; node = node.Parent)
            _holdsWanted[node.Index] = true;
    }

    protected bool IsWanted(Node node) => _isWanted.Length > 0 && _isWanted[node.Index];

    protected Log At(Log log, Node node) => log.At(new(file, tree.Source, node.Start, node.End));

    protected void Write(string text) => _writer.Write(text);

    /// <inheritdoc cref="SourceWriter.Reserve"/>
    protected int Reserve() => _writer.Reserve();

    protected void Fill(int reserved, string text) => _writer.Fill(reserved, text);

    protected void Copy(int start, int end) => _writer.Copy(start, end);

    protected void Copy(Node node) => _writer.Copy(Shapes.StartOf(node), node.End);

    /// <summary>Writes a node without the parentheses that it had.</summary>
    protected void Emit(Node node)
    {
        if (!_holdsWanted[node.Index])
        {
            Copy(node);
            return;
        }

        if (DeepStack.IsLow)
        {
            DeepStack.Continue((this, node), static call => call.Item1.Emit(call.node));
            return;
        }

        var outer = _writer.Origin;
        _writer.Origin = node.Start;
        // A statement that now starts with a parenthesis would continue one that has no semicolon.
        var guard = node.Kind == NodeKind.ExpressionStatement && Shapes.IsInStatementList(node) && !FollowsTerminator(node) ? _writer.Reserve() : -1;
        if (Shapes.IsOutsideAnyBody(node))
            EmitWithOwnTemporaries(node);
        else
            EmitHere(node);
        if (guard >= 0 && _writer.FirstCharacterAfter(guard) is '(' or '[')
            _writer.Fill(guard, ";");
        // A line break ends `a = async () => {}`, but not the call that this becomes.
        if (!_isWanted[node.Index] && Shapes.LacksSemicolon(node))
            Write(";");
        _writer.Origin = outer;
    }

    private bool FollowsTerminator(Node statement)
    {
        var before = tree.Source.Slice(0, statement.Start).TrimEnd(" \t\r\n"u8);
        var line = before[Math.Max(Math.Max(0, before.Length - 400), before.LastIndexOf((byte)'\n') + 1)..];
        return before.IsEmpty || (before[^1] is (byte)';' or (byte)'{' && before.Length - line.Length is var start
            && (start == 0 || before[start - 1] == '\n') && line.IndexOf("//"u8) < 0);
    }

    private void EmitHere(Node node)
    {
        if (_isWanted[node.Index])
            Rewrite(node);
        else
            EmitUnchanged(node);
    }

    /// <summary>Writes the node itself as it is, and its children as they should be.</summary>
    protected void EmitUnchanged(Node node)
    {
        if (Shapes.IsBody(node))
            EmitBody(node);
        else if (node.Kind == NodeKind.ArrowFunctionExpression && node.Body.Kind != NodeKind.BlockStatement && _holdsWanted[node.Body.Index])
        {
            EmitRange(node, node.Start, ArrowEnd(node));
            EmitConciseBody(node.Body);
        }
        else
            EmitRange(node, Shapes.StartOf(node), node.End);
    }

    /// <summary>Writes part of a node, with the children that lie in that part.</summary>
    protected void EmitRange(Node node, int from, int to)
    {
        var changed = new List<Node>();
        foreach (var child in node.Children)
        {
            if (_holdsWanted[child.Index] && child.Start >= from && child.End <= to)
                changed.Add(child);
        }

        changed.Sort(static (left, right) => left.Start - right.Start);
        foreach (var child in changed)
        {
            Copy(from, Shapes.StartOf(child));
            Emit(child);
            from = child.End;
        }

        Copy(from, to);
    }

    /// <summary>Writes an expression in a new place, with its parentheses and its annotation.</summary>
    protected void Operand(Node node)
    {
        var isWrapped = node.IsParenthesized || node.Kind == NodeKind.SequenceExpression;
        Write(isWrapped ? "(" : "");
        Write(node.HasPureAnnotation && node.Kind is NodeKind.CallExpression or NodeKind.NewExpression ? "/*#__PURE__*/ " : "");
        Emit(node);
        Write(isWrapped ? ")" : "");
    }

    /// <summary>Writes code in which each <c>%</c> stands for the next node, or for what the next action writes.</summary>
    protected void Print(string code, params ReadOnlySpan<Fragment> fragments)
    {
        var at = 0;
        foreach (var fragment in fragments)
        {
            var hole = code.IndexOf('%', at);
            Write(code[at..hole]);
            if (fragment.Text is not null)
                Write(fragment.Text);
            else if (fragment.Action is not null)
                fragment.Action();
            else
                Operand(fragment.Node);
            at = hole + 1;
        }

        Write(code[at..]);
    }

    protected void PrintList(IEnumerable<Fragment> items)
    {
        var separator = "";
        foreach (var item in items)
        {
            Print(separator + "%", item);
            separator = ", ";
        }
    }

    /// <summary>Writes a replacement that binds as loosely as an assignment, in parentheses if its place needs them.</summary>
    protected void PrintLoose(Node replaced, string code, params ReadOnlySpan<Fragment> fragments) =>
        Print(Shapes.AcceptsAssignment(replaced) ? code : $"({code})", fragments);

    /// <summary>Writes a replacement that is a call, which a <c>new</c> before it must not take for its own.</summary>
    protected void PrintCall(Node replaced, string code, params ReadOnlySpan<Fragment> fragments) =>
        Print(Shapes.IsHeadOfNew(replaced) ? $"({code})" : code, fragments);

    protected static Fragment Do(Action action) => new(default, null, action);

    /// <summary>The offset of a punctuation mark, among punctuation, keywords and comments.</summary>
    protected int Find(char mark, int from)
    {
        for (from = JsChars.SkipTrivia(tree.Source.Bytes, from); tree.Source.Bytes[from] != mark;)
            from = JsChars.SkipTrivia(tree.Source.Bytes, from + 1);
        return from;
    }

    private int ArrowEnd(Node arrow) => Find('=', arrow.Params.Count > 0 ? arrow.Params[arrow.Params.Count - 1].End : arrow.Start) + 2;

    /// <summary>The name under which the module imports a function of helpers.js.</summary>
    protected string Helper(string name)
    {
        if (!_helpers.TryGetValue(name, out var local))
            _helpers[name] = local = UniqueName(name);
        return local;
    }

    protected string UniqueName(string wanted)
    {
        if (_usedNames is null)
        {
            _usedNames = [];
            for (var index = 1; index < tree.Nodes.Length; index++)
            {
                if (new Node(tree, index) is { Kind: NodeKind.Identifier or NodeKind.JsxIdentifier } identifier)
                    _usedNames.Add(identifier.Name);
            }
        }

        for (var suffix = _lastSuffixes.GetValueOrDefault(wanted) + 1; ; suffix++)
        {
            var name = suffix == 1 ? wanted : wanted + suffix;
            if (!_usedNames.Add(Atom.Of(name)))
                continue;
            _lastSuffixes[wanted] = suffix;
            return name;
        }
    }
}

/// <summary>A piece of new code: a node of the old, a text, or an action that writes.</summary>
internal readonly record struct Fragment(Node Node, string? Text, Action? Action)
{
    public static implicit operator Fragment(Node node) => new(node, null, null);

    public static implicit operator Fragment(string text) => new(default, text, null);
}
