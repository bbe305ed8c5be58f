using Furl.Binding;
using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

// Calls, constructions and `import()`.
internal sealed partial class Summariser
{
    private static readonly Atom Then = Atom.Of("then"u8), Catch = Atom.Of("catch"u8), Finally = Atom.Of("finally"u8);

    private Dictionary<int, int>? _importIndices;

    private Operand VisitCall(Node call, Use use)
    {
        var callee = call.Callee;
        if (callee.Kind == NodeKind.Super)
            return VisitSuperCall(call);
        if (_tree.Syntax.DynamicRequests.Count > 0 && TryVisitCallOnImport(call, use))
            return Operand.Unknown;
        if (_usedByEval.Length > 0 && callee.Kind == NodeKind.Identifier && callee.Name == Names.Eval)
            Array.ForEach(_usedByEval, UseWhole);
        var isPure = (call.HasPureAnnotation && _options.Annotations) || IsVouchedFor(call);
        var isNew = call.Kind == NodeKind.NewExpression;
        var (function, receiver) = VisitCallee(call, isPure);
        var behaviour = function.Kind != OperandKind.Builtin ? Behaviour.Unknown
            : isNew ? Builtin.WithId(function.Index).OnNew
            : Builtin.WithId(function.Index).OnCall;
        if (IsForeign(function) || (function.Kind == OperandKind.Builtin && behaviour <= Behaviour.Pure))
        {
            Release(receiver);
            ReleaseArguments(call, 0);
            if (!isPure && behaviour != Behaviour.Pure)
                NoteEffect();
            return behaviour == Behaviour.Pure && !isNew
                ? Operand.Of(Builtin.WithId(function.Index).Returns)
                : Operand.Unknown;
        }

        var term = new Term
        {
            Kind = isNew ? TermKind.New : TermKind.Call,
            Flags = ChainFlagsOf(call) | (isPure ? TermFlags.Pure : 0) | (IsOwnArrow(callee) ? TermFlags.OnThis : 0),
            Node = call.Index,
            A = function,
            B = receiver,
        };
        VisitArguments(call, ref term, mayDrop: function.Kind != OperandKind.Builtin && !IsMethodOfLocal(callee));
        var result = AddTerm(term);
        return isNew ? Operand.Unknown : result;
    }

    /// <summary>A method takes all its arguments, unless it is a namespace's.</summary>
    private bool IsMethodOfLocal(Node callee) => callee.Kind == NodeKind.MemberExpression && callee.Object.Kind switch
    {
        NodeKind.Identifier => !_declarations[_tree.Slots[callee.Object.Index]].IsImport,
        var kind => kind is NodeKind.ThisExpression or NodeKind.CallExpression,
    };

    private (Operand Function, Operand Receiver) VisitCallee(Node call, bool isPure)
    {
        var callee = call.Callee.Kind == NodeKind.ChainExpression ? call.Callee.Expression : call.Callee;
        // An annotation covers the whole of `a.b().c()`, apart from the last arguments.
        var isMuted = isPure && call.HasPureAnnotation;
        if (isMuted)
            Open(PartKind.Muted, callee);
        // Sloppy code gets the global object.
        var receiver = Operand.Unknown;
        var isMethod = callee.Kind == NodeKind.MemberExpression && call.Kind != NodeKind.NewExpression;
        var function = isMethod ? VisitMember(callee, out receiver, TermFlags.Callee) : Visit(callee, Use.Value);
        if (isMuted)
            Close();
        if (_function.TryDepth > 0 && callee.Kind == NodeKind.Identifier)
            _function.HasTried = _notes[_tree.Slots[callee.Index]].IsCalledInTry = true;
        return (function, receiver);
    }

    /// <summary>
    /// An arrow function that this very run of a possible constructor made, so both have one <c>this</c>.
    /// </summary>
    private bool IsOwnArrow(Node callee)
    {
        if (!_this.MayBeNew || callee.Kind != NodeKind.Identifier)
            return false;
        var slot = _tree.Slots[callee.Index];
        return _tree.Symbols[slot].Scope > _this.Scope && (_tree.Symbols[slot].Flags & SymbolFlags.IsAssigned) == 0
            && _declarations[slot].Value is { Kind: OperandKind.Shape } value
            && _shapes[value.Index].Is(ShapeFlags.Arrow);
    }

    private void ReleaseArguments(Node call, int from)
    {
        var arguments = call.Kind == NodeKind.TaggedTemplateExpression ? call.Quasi.Expressions : call.Arguments;
        for (var index = from; index < arguments.Count; index++)
            Visit(arguments[index], Use.Escape);
    }

    private void VisitArguments(Node call, ref Term term, bool mayDrop)
    {
        var (outer, from, known) = (_part, _openEntries.Count, 0);
        var isTemplate = call.Kind == NodeKind.TaggedTemplateExpression;
        while (!isTemplate && known < call.Arguments.Count && call.Arguments[known].Kind != NodeKind.SpreadElement)
            known++;
        if (isTemplate || known < call.Arguments.Count)
            (term.Flags, mayDrop) = (term.Flags | TermFlags.MoreArguments, false);
        if (IsAfterOptionalLink(call))
            term.C = new(Open(PartKind.Deferred, default));
        for (var index = 0; index < known; index++)
        {
            var part = mayDrop ? Open(PartKind.Argument, call.Arguments[index]) : 0;
            var value = Visit(call.Arguments[index], Use.Value);
            _openEntries.Add(new() { Value = value, Part = part });
        }

        ReleaseArguments(call, known);
        while (_part != outer)
            Close();
        (term.First, term.Count) = CloseEntries(from);
    }

    private static bool IsAfterOptionalLink(Node link)
    {
        // Further back, the arguments just count as evaluated.
        const int Furthest = 8;
        for (var step = 0; step < Furthest && link.Kind is NodeKind.CallExpression or NodeKind.MemberExpression; step++)
        {
            if (link.IsOptional)
                return true;
            link = link.Object;
        }

        return false;
    }

    private Operand VisitSuperCall(Node call)
    {
        ReleaseArguments(call, 0);
        // Constructing a class accounts for its parents, but not for a second call or one in an arrow function.
        if (_function.AwaitsSuper)
            Pin();
        else
            NoteEffect();
        _function.AwaitsSuper = false;
        return Operand.Unknown;
    }

    /// <summary>Calls the function with arguments of which nothing is known.</summary>
    private Operand CallBlindly(Operand function, Operand receiver, TermFlags flags)
    {
        flags |= TermFlags.MoreArguments;
        if (!IsForeign(function))
            return AddTerm(new() { Kind = TermKind.Call, Flags = flags, A = function, B = receiver });
        NoteEffect();
        return Operand.Unknown;
    }

    /// <summary>A promise is resolved with the value, which runs its <c>then</c>.</summary>
    private void Resolve(Operand value)
    {
        const TermFlags IfThere = TermFlags.Optional | TermFlags.InChain;
        if (value.IsTracked || IsForeign(value))
            CallBlindly(Read(new(value, Then, default), IfThere), value, IfThere);
        Release(value);
    }

    /// <summary>An <c>import()</c>, with any calls after it that do not look at its namespace.</summary>
    private static bool IsPromiseOfImport(Node node)
    {
        while (MethodOf(node) is { IsNone: false } name && (name == Finally || name == Catch))
            node = node.Callee.Object;
        return node.Kind == NodeKind.ImportExpression;
    }

    private static Atom MethodOf(Node call) => call.Kind == NodeKind.CallExpression
        && call.Callee is { Kind: NodeKind.MemberExpression, IsComputed: false, Property.Kind: NodeKind.Identifier }
        ? call.Callee.Property.Name
        : default;

    /// <summary>Returns the namespace that the promise gives.</summary>
    private Operand VisitPromiseOfImport(Node node)
    {
        var mayBeReplaced = false;
        for (; node.Kind != NodeKind.ImportExpression; node = node.Callee.Object)
        {
            mayBeReplaced |= MethodOf(node) == Catch && node.Arguments.Count > 0;
            ReleaseArguments(node, 0);
        }

        NoteEffect();
        Visit(node.Source, Use.Escape);
        // Only an import that stays one needs its options.
        var options = Open(PartKind.Optional, default);
        Visit(node.Options, Use.Escape);
        Close();
        _importIndices ??= _tree.Syntax.DynamicRequests.Index()
            .ToDictionary(static request => request.Item.Node.Index, static request => request.Index);
        Emit(StepKind.Import, _importIndices[node.Index]);
        var space = AddTerm(new() { Kind = TermKind.Namespace, C = new(options), First = _importIndices[node.Index] });
        return mayBeReplaced ? Join(space, Operand.Unknown) : space;
    }

    private bool TryVisitCallOnImport(Node call, Use use)
    {
        var method = MethodOf(call);
        var isThen = method == Then && call.Arguments.Count > 0 && call.Arguments[0].IsFunction;
        var isUnread = use == Use.Discard
            && (method == Catch || method == Finally || (method == Then && call.Arguments.Count == 0));
        if (!(isThen || isUnread) || !IsPromiseOfImport(call.Callee.Object))
            return false;
        var space = VisitPromiseOfImport(call.Callee.Object);
        if (isThen)
        {
            var callback = VisitFunction(call.Arguments[0], Trust.Everything);
            var first = _entries.Add(new() { Value = space });
            var term = new Term { Kind = TermKind.Call, A = callback, B = Operand.Unknown, First = first, Count = 1 };
            Release(AddTerm(term));
        }

        ReleaseArguments(call, isThen ? 1 : 0);
        return true;
    }
}
