using Furl.Binding;
using Furl.Graph;
using Furl.Semantics;
using Furl.Syntax;

namespace Furl.Shaking.Summaries;

/// <summary>
/// Writes a module's <see cref="Summary"/> in one walk. What the file alone decides becomes flags on parts, and only
/// what depends on other code becomes terms. One instance serves a thread.
/// </summary>
internal sealed partial class Summariser
{
    [ThreadStatic]
    private static Summariser? t_idle;

    private readonly Stack<int> _outerRegions = [];
    private Buffer<Step> _steps = new();
    private Buffer<Part> _parts = new();
    private Buffer<Term> _terms = new();
    private Buffer<Shape> _shapes = new();
    private Buffer<Entry> _entries = new();

    // Entries of the lists that are still being visited, innermost last.
    private Buffer<Entry> _openEntries = new();
    private BoundTree _tree = null!;
    private TreeShakingOptions _options = null!;
    private int _part, _depth;

    /// <summary>The innermost guarded part: the code here is reached if and only if it is.</summary>
    private int _region;

    public static Summary Run(BoundTree tree, TreeShakingOptions options)
    {
        var summariser = t_idle ?? new();
        t_idle = null;
        var summary = summariser.Summarise(tree, options);
        t_idle = summariser;
        return summary;
    }

    private Summary Summarise(BoundTree tree, TreeShakingOptions options)
    {
        (_tree, _options, _part, _region) = (tree, options, 0, 0);
        _steps.Count = _parts.Count = _entries.Count = 0;
        _terms.Count = _shapes.Count = _passes.Count = _writers.Count = 1;
        (_function, _this, _importIndices) = (default, default, null);
        PrepareSymbols();
        Open(PartKind.Body, tree.Root);
        VisitStatements(tree.Root.Statements);
        Close();
        RemoveBlankSteps();
        return new(options)
        {
            Steps = _steps.ToArray(),
            Parts = _parts.ToArray(),
            Terms = _terms.ToArray(),
            Shapes = _shapes.ToArray(),
            Entries = _entries.ToArray(),
            Declarations = _declarations,
            Fates = _fates,
            Writers = _writers.Count > 1 ? _writers.ToArray() : [],
            DefaultSource = _defaultSource,
            FirstImportUse = _firstImportUse,
            IsDefaultFinal = _isDefaultFinal,
        };
    }

    /// <summary>The solver goes through the steps three times, and with a cold cache.</summary>
    private void RemoveBlankSteps()
    {
        var steps = _steps.AsSpan();
        var (count, part) = (0, 0);
        for (var at = 0; at < steps.Length; at++)
        {
            for (; _parts[part].End == at; part = _parts[part].Parent)
                _parts[part].End = count;
            if (steps[at].Kind == StepKind.Part)
                _parts[part = steps[at].Index].Start = count;
            if (steps[at].Kind != StepKind.None)
                steps[count++] = steps[at];
        }

        for (; part != 0; part = _parts[part].Parent)
            _parts[part].End = count;
        _parts[0].End = _steps.Count = count;
    }

    private void Emit(StepKind kind, int index) => _steps.Add(new(kind, index));

    private int Open(PartKind kind, Node node)
    {
        _part = _parts.Add(new() { Kind = kind, Node = node.Index, Parent = _part, Start = _steps.Count });
        Emit(StepKind.Part, _part);
        if (kind >= PartKind.Branch)
        {
            _outerRegions.Push(_region);
            _region = _part;
        }

        return _part;
    }

    private void Close()
    {
        ref var part = ref _parts[_part];
        (part.End, _part) = (_steps.Count, part.Parent);
        if (part.IsGuarded)
            _region = _outerRegions.Pop();
        else if (!part.StopsEffects)
            _parts[_part].Flags |= part.Flags & (PartFlags.Pinned | PartFlags.Effect);
    }

    /// <summary>
    /// Closes a part that nothing refers to. Most statements are pinned from the start, and need no part.
    /// </summary>
    private void CloseOrMerge()
    {
        ref var part = ref _parts[_part];
        var isOwnUnit = part.Parent == 0 || _parts[part.Parent].Kind == PartKind.Gate || _isDead
            || _lastDeclaringPart == _part;
        if ((part.Flags & (PartFlags.Pinned | PartFlags.Whole)) == PartFlags.Pinned && !isOwnUnit)
            Merge();
        else
            Close();
    }

    /// <summary>Closes a part that has turned out not to be one: what is in it belongs to its parent.</summary>
    private void Merge()
    {
        var merged = _part;
        _parts[merged].Kind = PartKind.Inline;
        Close();
        if (merged != _parts.Count - 1 || _lastDeclaringPart == merged)
            return;
        var start = _parts[--_parts.Count].Start;
        _steps[start] = default;
        if (start == _steps.Count - 1)
            _steps.Count--;
        for (var term = _terms.Count - 1; term > 0 && _terms[term].Part == merged; term--)
            _terms[term].Part = _part;
        for (var shape = _shapes.Count - 1; shape > 0 && _shapes[shape].Part == merged; shape--)
            _shapes[shape].Part = _part;
    }

    private void Pin() => _parts[_part].Flags |= PartFlags.Pinned;

    private void NoteEffect() => _parts[_part].Flags |= PartFlags.Pinned | PartFlags.Effect;

    /// <summary>Unknown code gets the value, if the code here is kept.</summary>
    private void Release(Operand operand)
    {
        if (operand.Kind == OperandKind.Symbol)
        {
            var releaser = _parts[_part].Start + 1;
            if (_notes[operand.Index].Releaser == releaser)
                return;
            _notes[operand.Index].Releaser = releaser;
        }

        if (operand.IsTracked)
            Emit(StepKind.Escape, operand.Bits);
    }

    private Operand AddTerm(Term term)
    {
        term.Part = _part;
        var index = _terms.Add(term);
        Emit(StepKind.Term, index);
        return Operand.Of(OperandKind.Term, index);
    }

    private Operand AddHolder() => Operand.Of(OperandKind.Term, _terms.Add(new() { Part = _part }));

    /// <summary>Moves the open entries from a place on into the summary.</summary>
    private (int First, int Count) CloseEntries(int from)
    {
        var first = _entries.Count;
        for (var index = from; index < _openEntries.Count; index++)
            _entries.Add(_openEntries[index]);
        _openEntries.Count = from;
        return (first, _entries.Count - first);
    }

    private static Operand OperandOf(Builtin builtin) => builtin.Primitive == Types.None
        ? Operand.Of(OperandKind.Builtin, builtin.Id)
        : Operand.Of(builtin.Primitive);

    private static bool IsForeign(Operand operand) => operand.IsFixed && operand.Types.HasAny(Types.Foreign);
}
