using Furl.Binding;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>Writes one module for one chunk, in a single forward walk over the nodes that change.</summary>
internal sealed partial class ModuleEmitter
{
    private readonly Module _module;
    private readonly BoundTree _tree;
    private readonly byte[] _source;
    private readonly IChunkContext _chunk;
    private readonly KeptCode _kept;
    private readonly ModuleNames _names;
    private readonly ChangeMap _changes;
    private readonly Trivia _trivia;
    private readonly SourceCursor _out;
    private StackGuard _stack;

    /// <summary>What the code around an expression makes of its first token, or of the whole of it.</summary>
    [Flags]
    private enum Place : byte
    {
        None = 0,
        StatementStart = 1,
        ArrowBodyStart = 2,

        /// <summary>After <c>return</c>, <c>throw</c> or <c>yield</c>.</summary>
        SameLine = 4,

        /// <summary>The expression has come to this place because code around it was left out.</summary>
        Exposed = 8,
        Callee = 16,
        Deleted = 32,
        TypeOf = 64,

        /// <summary>An anonymous function would get a name here.</summary>
        Named = 128,
        OfFirstToken = StatementStart | ArrowBodyStart | SameLine | Exposed,
    }

    private ModuleEmitter(Module module, IChunkContext chunk, ModuleNames names, ChangeMap changes, SpanList spans)
    {
        (_module, _tree, _source, _chunk, _changes) = (module, module.Tree, module.Source.Bytes, chunk, changes);
        (_kept, _trivia) = (chunk.Analysis.Live[module], new(_source));
        _names = names;
        _out = new(spans, FindOmittedComments());
    }

    private Snippets Snippets => _chunk.Snippets;

    /// <summary>Sets the bits of <paramref name="positions"/>, if given, at which source maps need a mapping.</summary>
    public static SpanList Emit(Module module, IChunkContext chunk, ulong[]? positions, ModuleNames? names = null)
    {
        var spans = new SpanList(module.Source);
        if (IsAllDropped(module, chunk))
            return spans;
        names ??= new(module, chunk);
        names.NameNested();
        using var changes = new ChangeMap(module.Tree);
        var emitter = new ModuleEmitter(module, chunk, names, changes, spans);
        emitter.FindChanges(positions);
        emitter.EmitProgram();
        spans.Trim();
        return spans;
    }

    /// <summary>
    /// Equal where one tree gives the same spans under the same options; null if only emitting can tell. It must cover
    /// all that the emitter reads of the analysis and the chunk.
    /// </summary>
    public static UInt128? FingerprintOf(Module module, IChunkContext chunk, out ModuleNames? names)
    {
        using var fingerprint = new Fingerprint();
        chunk.Analysis.Live[module].Describe(fingerprint);
        names = IsAllDropped(module, chunk) ? null : new(module, chunk);
        return names?.TryDescribe(fingerprint) == false ? null : fingerprint.Value;
    }

    private static bool IsAllDropped(Module module, IChunkContext chunk) =>
        chunk.Analysis.Live[module].Dropped is [var only] && only.Node == module.Tree.Root.Index;

    private void FindChanges(ulong[]? positions)
    {
        foreach (var dropped in _kept.Dropped)
            _changes.Drop(dropped.Node);
        _changes.Scan(_tree, _names.Changed, _chunk.Margin.Length > 0, positions);
        foreach (var node in _kept.Folded?.Keys ?? Enumerable.Empty<int>())
            _changes.Add(node);
        foreach (var node in _names.Members?.Keys ?? Enumerable.Empty<int>())
            _changes.Add(node);
        foreach (var expansion in _tree.Bindings.Expansions)
            _changes.Add(expansion.Node);
        foreach (var request in _tree.Syntax.DynamicRequests)
            _changes.Add(request.Node.Index);
        if (_chunk.Options.Format == OutputFormat.System)
            FindExportedWrites();
        FindLostVariables();
    }

    /// <summary>An annotation without its node would apply to whatever comes to stand after it.</summary>
    private List<TextRange>? FindOmittedComments()
    {
        List<TextRange>? comments = null;
        foreach (var annotation in _tree.Annotations)
        {
            if (annotation.Node == 0 || !_kept.IsKept(new(_tree, annotation.Node)))
                (comments ??= []).Add(new(annotation.Start, annotation.End));
        }

        return comments;
    }

    private void Emit(Node node, Place place = Place.None)
    {
        if (!_changes.Has(node) && (place & Place.Exposed) == 0)
            return;
        if (_stack.IsLow)
        {
            DeepStack.Continue((Emitter: this, node, place), static call => call.Emitter.Emit(call.node, call.place));
            return;
        }

        if (_changes.NeedsSpace(node))
            _out.InsertAt(node.Start, " ");
        if (node.Kind is >= NodeKind.Program and <= NodeKind.ExportAllDeclaration or NodeKind.EmptyStatement
            or NodeKind.DebuggerStatement)
            EmitStatement(node);
        else if ((place & Place.Exposed) != 0)
            EmitExposed(node, place);
        else
            EmitExpression(node, place);
    }

    private void EmitExpression(Node node, Place place)
    {
        switch (node.Kind)
        {
            case NodeKind.Identifier or NodeKind.JsxIdentifier or NodeKind.ThisExpression:
                EmitName(node);
                break;
            case NodeKind.MemberExpression or NodeKind.JsxMemberExpression:
                EmitMember(node, place);
                break;
            case NodeKind.CallExpression or NodeKind.NewExpression:
                EmitCall(node, place);
                break;
            case NodeKind.UnaryExpression or NodeKind.BinaryExpression
                when _kept.Folded?.GetValueOrDefault(node.Index) is { } literal:
                var followsWord = node.Start > 0 && JsChars.IsAsciiIdentifierPart(_source[node.Start - 1]);
                _out.Replace(node.Start, node.End, followsWord ? " " + literal : literal);
                break;
            case NodeKind.LogicalExpression:
                EmitLogical(node, place);
                break;
            case NodeKind.ConditionalExpression when _changes.IsDropped(node.Test):
                EmitChosenBranch(node, place);
                break;
            case NodeKind.SequenceExpression:
                EmitSequence(node, place);
                break;
            case NodeKind.AssignmentExpression:
                EmitAssignment(node, place);
                break;
            case NodeKind.UpdateExpression when _chunk.Options.Format == OutputFormat.System:
                EmitSystemUpdate(node, place);
                break;
            case NodeKind.AssignmentPattern:
                Emit(node.Left);
                EmitValueOf(node.Left, node.Right);
                break;
            case NodeKind.ObjectExpression or NodeKind.ObjectPattern:
                EmitProperties(node);
                break;
            case NodeKind.ArrayPattern:
                EmitArrayPattern(node);
                break;
            case NodeKind.Property:
                EmitProperty(node);
                break;
            case NodeKind.FunctionExpression or NodeKind.ClassExpression when MustRestoreName(node):
                _out.InsertAt(node.Start, $"({DefineProperty}(");
                EmitChildren(node);
                _out.InsertAt(node.End, $"{NameArguments(node.Id.Name.Text)}))");
                break;
            case NodeKind.ArrowFunctionExpression:
                EmitAll(node.Params);
                Emit(node.Body, Place.ArrowBodyStart);
                break;
            case NodeKind.YieldExpression:
                Emit(node.Argument, Place.SameLine);
                break;
            case NodeKind.StaticBlock:
                EmitStatements(node.Statements, _trivia.NextToken(node.Start + "static".Length) + 1, node.End - 1);
                break;
            case NodeKind.TemplateLiteral:
                EmitUnindented(node, node.Start, node.End);
                break;
            case NodeKind.StringLiteral:
                EmitUnindented(node, node.Start + 1, node.End - 1);
                break;
            case NodeKind.ImportExpression:
                EmitDynamicImport(node);
                break;
            case NodeKind.MetaProperty when node.Meta.Name == Names.Import:
                TryEmitImportMeta(node, node);
                break;
            case NodeKind.JsxElement or NodeKind.JsxFragment when Jsx is { Mode: not JsxMode.Preserve } jsx:
                EmitJsx(node, jsx);
                break;
            case NodeKind.BinaryExpression or NodeKind.ConditionalExpression or NodeKind.TaggedTemplateExpression
                or NodeKind.ChainExpression:
            case NodeKind.UpdateExpression when !node.IsPrefix:
                EmitChildren(node, place);
                break;
            default:
                EmitChildren(node);
                break;
        }
    }

    /// <summary>For a node that starts with its first child, if it has a place.</summary>
    private void EmitChildren(Node node, Place place = Place.None)
    {
        foreach (var child in node.Children)
        {
            EmitFirst(child, place);
            place = Place.None;
        }
    }

    private void EmitFirst(Node child, Place place) =>
        Emit(child, place == Place.None || ((place & Place.Exposed) == 0 && child.IsParenthesized)
            ? Place.None
            : place & Place.OfFirstToken);

    private void EmitAll(NodeList nodes)
    {
        foreach (var node in nodes)
            Emit(node);
    }

    private void EmitName(Node id)
    {
        if (_names.Changed[_tree.Slots[id.Index]] is { } name)
            _out.Replace(id.Start, id.End, name, id.Kind == NodeKind.ThisExpression ? default : id.Name);
    }

    private void EmitMember(Node member, Place place)
    {
        if (_names.Members?.GetValueOrDefault(member.Index) is { } name)
            _out.Replace(member.Start, member.End, name, Atom.Of(member.Text));
        else if (member.Object is not { Kind: NodeKind.MetaProperty } meta || !TryEmitImportMeta(meta, member))
            EmitChildren(member, place);
    }

    private void EmitProperty(Node property)
    {
        var name = property.Value.Kind == NodeKind.AssignmentPattern ? property.Value.Left : property.Value;
        if (property.IsShorthand && _names.ChangedNameOf(name) is not null)
        {
            // Unlike the shorthand, `__proto__: value` would set the prototype.
            var key = property.Key.Name.Text is "__proto__" ? Snippets.Key("__proto__") : Wtf8.Decode(name.Text);
            _out.InsertAt(property.Start, key + ": ");
        }

        EmitChildren(property);
    }

    private void EmitUnindented(Node literal, int start, int end)
    {
        if (_chunk.Margin.Length == 0)
        {
            EmitChildren(literal);
            return;
        }

        _out.CopyTo(start);
        _out.LiteralDepth++;
        EmitChildren(literal);
        _out.CopyTo(end);
        _out.LiteralDepth--;
    }

    private bool TryEmitImportMeta(Node meta, Node replaced)
    {
        if (meta.Meta.Name != Names.Import || _chunk.ImportMetaAt(_module, meta.Index) is not { } rewrite
            || rewrite.Replaced.Index != replaced.Index)
            return false;
        if (rewrite.Replacement is { } code)
            _out.Replace(replaced.Start, replaced.End, code);
        return true;
    }

    private void EmitDynamicImport(Node node)
    {
        var import = _chunk.DynamicImportAt(_module, node.Index);
        var (target, argument) = (import.Target, node.Source);
        if (!target.Inlined.IsNone)
        {
            _out.Replace(node.Start, node.End, import.Inline(_names.Of(target.Inlined)));
            return;
        }

        var (left, right) = import.Around(target.Specifier is not null || IsSteady(argument));
        if (left is not null)
            _out.Replace(node.Start, OpeningParenthesisOf(node) + 1, left);
        if (target.Specifier is { } specifier)
            _out.Replace(argument.Start, argument.End, specifier);
        else
            Emit(argument);
        if (node.Options.Exists && import.KeepsOptions)
            Emit(node.Options);
        else if (node.Options.Exists || import.Options.Length > 0 || left is not null)
            _out.Replace(CommaOrEndAfter(argument, node.End - 1, node.Options.Exists), node.End - 1, import.Options);
        if (right != ")")
            _out.Replace(node.End - 1, node.End, right);
    }

    private int OpeningParenthesisOf(Node import)
    {
        var at = import.Start;
        while (_source[at = _trivia.NextToken(at)] != '(')
            at++;
        return at;
    }

    private int CommaOrEndAfter(Node argument, int end, bool trims)
    {
        var at = _trivia.NextToken(argument.End);
        while (at < end && _source[at] == ')')
            at = _trivia.NextToken(at + 1);
        return trims ? _trivia.TrimEnd(argument.End, at) : at;
    }

    /// <summary>Whether it has the same value when it is evaluated a little later, in another function.</summary>
    private bool IsSteady(Node expression) => expression.Kind == NodeKind.Identifier
        && _tree.Symbols[_tree.Slots[expression.Index]] is var symbol
        && (symbol.Flags & (SymbolFlags.IsAssigned | SymbolFlags.HasSeveralValues)) == 0
        && symbol.Kind is not (SymbolKind.Import or SymbolKind.Arguments)
        && _names.Of(expression) is not ("resolve" or "reject" or "c" or "e");
}
