using Furl.Binding;
using Furl.Syntax;

namespace Furl.Shaking.Summaries;

/// <summary>Tells from positions alone whether a reference may run before its variable has its value.</summary>
internal sealed class EarlyUses(BoundTree tree)
{
    private const int Never = int.MaxValue;

    private Dictionary<int, Timeline?>? _timelines;

    /// <param name="reference">A mention of the symbol.</param>
    /// <param name="symbol">A variable or class with one declaration.</param>
    /// <param name="isNested">The reference is in a function inside the one that declares the symbol.</param>
    public bool MayBeEarly(Node reference, in Symbol symbol, bool isNested)
    {
        var id = new Node(tree, symbol.Declaration);
        var owner = id.Parent;
        while (owner.Kind != NodeKind.VariableDeclarator && !owner.IsClass)
            owner = owner.Parent;
        var readyAt = ReadyAt(owner, id, reference);
        if (!isNested)
            return reference.Start < readyAt;
        _timelines ??= [];
        if (!_timelines.TryGetValue(symbol.Scope, out var timeline))
            _timelines[symbol.Scope] = timeline = TimelineOf(new Node(tree, tree.Bindings.Scopes[symbol.Scope].Node));
        if (timeline is not null)
            return timeline.FirstRunOf(reference.Start) < readyAt;
        // A case may jump over a declaration; in the head of a loop or a class only the order of the text counts.
        return reference.Start < readyAt
            || tree.Nodes[tree.Bindings.Scopes[symbol.Scope].Node].Kind == NodeKind.SwitchStatement;
    }

    private static int ReadyAt(Node owner, Node id, Node reference)
    {
        var isInside = reference.Start >= owner.Start && reference.Start < owner.End;
        if (owner.IsClass)
            return isInside && reference.Start > owner.Body.Start ? 0 : owner.End;
        // `const { a, b = a } = o` runs from left to right, but its initializer comes first.
        return isInside && reference.Start < owner.Id.End ? id.End : owner.End;
    }

    private Timeline? TimelineOf(Node block) =>
        block.Kind is NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock ? new(tree, block) : null;

    /// <summary>The position of a module's first statement that can run code.</summary>
    public static int FirstActionOf(BoundTree module)
    {
        foreach (var statement in module.Root.Statements)
        {
            var isExport = statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration;
            if (!IsInert(isExport ? statement.Declaration : statement))
                return statement.Start;
        }

        return Never;
    }

    /// <summary>Evaluating it calls nothing, and hands nothing to other code.</summary>
    public static bool IsInert(Node node, int depth = 0)
    {
        switch (node.Kind)
        {
            case NodeKind.None or NodeKind.Identifier or NodeKind.EmptyStatement or NodeKind.ImportDeclaration:
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
            case NodeKind.ExportAllDeclaration:
                return true;
            case NodeKind.VariableDeclaration:
                return AreInert(node.Declarations, depth);
            case NodeKind.VariableDeclarator:
                return node.Id.Kind == NodeKind.Identifier && IsInert(node.Init);
            case NodeKind.UnaryExpression:
                return node.Argument.IsLiteral;
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression:
                return node.Decorators.Count == 0 && IsInert(node.SuperClass, depth + 1)
                    && AreInert(node.Body.Members, depth);
            case NodeKind.ObjectExpression or NodeKind.ArrayExpression:
                return AreInert(node.Elements, depth);
            case NodeKind.Property:
                return !node.IsComputed && IsInert(node.Value, depth);
            case NodeKind.MethodDefinition or NodeKind.PropertyDefinition:
                return !node.IsComputed && node.Decorators.Count == 0 && (!node.IsStatic || IsInert(node.Value, depth));
            default:
                return node.IsLiteral;
        }
    }

    private static bool AreInert(NodeList nodes, int depth)
    {
        const int Deepest = 16;
        foreach (var node in nodes)
        {
            if (depth > Deepest || !IsInert(node, depth + 1))
                return false;
        }

        return true;
    }

    /// <summary>
    /// For each statement or declarator of a block, the position of the first one that may run code in it. One that is
    /// not inert may run all that it holds, and all in the inert declarations that it leads to by name.
    /// </summary>
    private sealed class Timeline
    {
        private readonly List<Node> _units = [];
        private readonly List<int> _starts = [];
        private readonly HashSet<int> _redeclared = [];
        private readonly int[] _firstRuns;
        private readonly bool[] _isInert;

        public Timeline(BoundTree tree, Node block)
        {
            foreach (var statement in block.Statements)
                AddUnits(statement);
            _firstRuns = new int[_units.Count];
            Array.Fill(_firstRuns, Never);
            _isInert = [.. _units.Select(static unit => IsInert(unit))];
            Stack<int> pending = [];
            for (var unit = 0; unit < _units.Count; unit++)
            {
                if (_isInert[unit])
                    continue;
                _firstRuns[unit] = _starts[unit];
                for (var next = unit; next >= 0; next = pending.TryPop(out var other) ? other : -1)
                    RunMentioned(tree, _units[next], _starts[unit], pending);
            }
        }

        public int FirstRunOf(int position) => UnitAt(position) is >= 0 and var unit ? _firstRuns[unit] : 0;

        private void AddUnits(Node statement)
        {
            if (statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration)
                statement = statement.Declaration;
            if (statement.Kind == NodeKind.VariableDeclaration)
            {
                foreach (var declarator in statement.Declarations)
                    AddUnits(declarator);
            }
            else if (statement.Exists)
            {
                _units.Add(statement);
                _starts.Add(statement.Start);
            }
        }

        private int UnitAt(int position)
        {
            var found = _starts.BinarySearch(position);
            var unit = found >= 0 ? found : ~found - 1;
            return unit >= 0 && position < _units[unit].End ? unit : -1;
        }

        private void RunMentioned(BoundTree tree, Node unit, int time, Stack<int> pending)
        {
            var references = tree.Bindings.References;
            var (low, high) = (0, references.Length);
            while (low < high)
            {
                var middle = (low + high) >>> 1;
                (low, high) = tree.Nodes[references[middle].Node].Start < unit.Start
                    ? (middle + 1, high)
                    : (low, middle);
            }

            for (; low < references.Length && tree.Nodes[references[low].Node].Start < unit.End; low++)
            {
                var slot = tree.Slots[references[low].Node];
                Run(tree.Symbols[slot].Declaration);
                if (tree.Bindings.Redeclarations?.GetValueOrDefault(slot) is { } others && _redeclared.Add(slot))
                    others.ForEach(Run);
            }

            void Run(int id)
            {
                // One that is not inert runs in its own turn, as nothing can call into it before.
                var other = id == 0 ? -1 : UnitAt(tree.Nodes[id].Start);
                if (other < 0 || !_isInert[other] || _firstRuns[other] != Never)
                    return;
                _firstRuns[other] = time;
                pending.Push(other);
            }
        }
    }
}
