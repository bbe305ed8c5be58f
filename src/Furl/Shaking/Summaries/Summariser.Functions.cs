using Furl.Binding;
using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal sealed partial class Summariser
{
    /// <summary>In longer functions the properties of arguments are many, and hardly ever known.</summary>
    private const int LongestDeep = 500;

    private readonly List<Atom> _keysOfThis = [];
    private FunctionContext _function;
    private ThisContext _this;

    /// <summary>How much the solver follows of a function. Following less makes a smaller summary.</summary>
    private enum Trust
    {
        /// <summary>Only unknown code calls it. It has no shape.</summary>
        None,

        /// <summary>Its effects and results.</summary>
        Results,

        /// <summary>Also its <c>this</c>.</summary>
        Receiver,

        /// <summary>Also its arguments.</summary>
        Calls,

        /// <summary>Also their properties, however long it is.</summary>
        Everything,
    }

    private struct FunctionContext
    {
        public int Shape, Body, Scope, TryDepth;

        /// <summary>The scope of the innermost function declaration.</summary>
        public int HoistedScope;
        public bool IsAsync, IsLong, HasTried;

        /// <summary>An heir's constructor before <c>super()</c>, where using <c>this</c> or ending throws.</summary>
        public bool AwaitsSuper;
    }

    /// <summary>The function that binds <c>this</c>, and whether a known <c>new</c> may run it.</summary>
    private readonly record struct ThisContext(int Scope, bool MayBeNew);

    /// <summary>Arguments are followed where all calls are likely to be known.</summary>
    private static Trust TrustAt(Node function) => function.Parent.Kind switch
    {
        NodeKind.VariableDeclarator or NodeKind.ExportDefaultDeclaration => Trust.Calls,
        NodeKind.ReturnStatement or NodeKind.ArrowFunctionExpression => Trust.Calls,
        NodeKind.CallExpression or NodeKind.NewExpression when function.Parent.Callee == function => Trust.Everything,
        _ => Trust.Receiver,
    };

    private Operand VisitFunction(Node function, Trust trust)
    {
        var scope = _tree.Slots[function.Index];
        var (outer, outerThis, wasDead, keysFrom) = (_function, _this, _isDead, _keysOfThis.Count);
        var shape = OpenFunction(function, scope, trust == Trust.None ? null : FlagsOf(function));
        (_function.IsAsync, _isDead) = (function.IsAsync && !function.IsGenerator, false);
        _function.IsLong = trust != Trust.Everything && function.End - function.Start > LongestDeep;
        var result = shape == 0 ? Operand.Unknown : Operand.Of(OperandKind.Shape, shape);
        if (function.Kind == NodeKind.FunctionDeclaration)
            _function.HoistedScope = scope;
        else if (function.Kind == NodeKind.FunctionExpression && function.Id.Exists)
            SetValue(_tree.Slots[function.Id.Index], result);
        if (function.Kind != NodeKind.ArrowFunctionExpression)
            BindThis(function, scope, trust);
        if (shape != 0 && (function.IsAsync || function.IsGenerator))
            _shapes[shape].Returns = Types.Unknown;

        var from = _openEntries.Count;
        VisitParameters(function, trust);
        VisitBody(function.Body);
        if (_function.AwaitsSuper)
            NoteEffect();
        for (var index = from; index < _openEntries.Count && _function.HasTried; index++)
        {
            var names = Patterns.TargetsOf(function.Params[index - from]);
            if (names.Exists(name => _notes[_tree.Slots[name.Index]].IsCalledInTry))
                _openEntries[index].Kind = EntryKind.Tried;
        }

        CloseFunction(from, function.Kind == NodeKind.ArrowFunctionExpression ? _keysOfThis.Count : keysFrom);
        (_function, _this, _isDead) = (outer, outerThis, wasDead);
        return result;
    }

    private ShapeFlags FlagsOf(Node function)
    {
        var isMethod = function.Parent is { Kind: NodeKind.MethodDefinition }
            or { Kind: NodeKind.Property, IsMethod: true }
            or { Kind: NodeKind.Property, PropertyKind: not PropertyKind.Init };
        var flags = function.Kind == NodeKind.ArrowFunctionExpression ? ShapeFlags.Arrow
            : function.IsAsync || function.IsGenerator || isMethod ? ShapeFlags.None
            : ShapeFlags.Constructible;
        return flags | (function.HasNoSideEffectsAnnotation && _options.Annotations ? ShapeFlags.NoSideEffects : 0);
    }

    private int OpenFunction(Node node, int scope, ShapeFlags? flags)
    {
        var body = Open(PartKind.Body, node);
        var shape = flags is { } known
            ? _shapes.Add(new() { Kind = ShapeKind.Function, Flags = known, Part = body })
            : 0;
        if (shape != 0)
            Emit(StepKind.Make, shape);
        _parts[body].Link = shape;
        _function = new() { Shape = shape, Body = body, Scope = scope, HoistedScope = _function.HoistedScope };
        return shape;
    }

    private void CloseFunction(int entriesFrom, int keysFrom)
    {
        Close();
        var keys = _keysOfThis.Count - keysFrom;
        for (var index = keysFrom; index < _keysOfThis.Count; index++)
            _openEntries.Add(new() { Name = _keysOfThis[index] });
        _keysOfThis.RemoveRange(keysFrom, keys);
        var (first, count) = CloseEntries(entriesFrom);
        if (_function.Shape == 0)
            return;
        ref var shape = ref _shapes[_function.Shape];
        (shape.First, shape.Count, shape.KeysOfThis) = (first, count - keys, keys);
    }

    private void BindThis(Node function, int scope, Trust trust)
    {
        _this = new(scope, MayBeNew: false);
        if (trust == Trust.None)
            return;
        ref var shape = ref _shapes[_function.Shape];
        var isConstructor =
            function.Parent is { Kind: NodeKind.MethodDefinition, PropertyKind: PropertyKind.Constructor };
        _function.AwaitsSuper = isConstructor && function.Parent.Parent.Parent.SuperClass.Exists;
        _this = new(scope, isConstructor || shape.Is(ShapeFlags.Constructible));
        var (slot, arguments) = (_tree.Bindings.Scopes[scope].This, _tree.Bindings.Scopes[scope].Arguments);
        if (trust >= Trust.Receiver)
            shape.Parent = Follow(slot);
        // Code given to `eval` may use both without the binder's knowing.
        var mayEval = _tree.Bindings.Evals.Length > 0;
        if ((slot != 0 && shape.Parent.IsNone) || mayEval)
            shape.Flags |= ShapeFlags.ReleasesThis;
        if (arguments != 0 || mayEval)
            shape.Flags |= ShapeFlags.TakesAll;
    }

    private void VisitParameters(Node function, Trust trust)
    {
        var hasArguments = _tree.Bindings.Scopes[_function.Scope].Arguments != 0;
        var count = function.Params.Count;
        if (trust != Trust.None && (_shapes[_function.Shape].Is(ShapeFlags.TakesAll) || count > 2
            || (count > 0 && function.Params[count - 1].Kind == NodeKind.RestElement)))
            _shapes[_function.Shape].Flags |= ShapeFlags.TakesThird;
        if (trust is Trust.Results or Trust.Receiver)
            _shapes[_function.Shape].Flags |= ShapeFlags.TakesRest;
        foreach (var parameter in function.Params)
        {
            var isName = parameter.Kind == NodeKind.Identifier;
            var slot = isName ? _tree.Slots[parameter.Index] : 0;
            var symbol = isName ? Operand.Of(OperandKind.Symbol, slot) : default;
            // In sloppy code `arguments` and the parameters are the same variables.
            if (isName && hasArguments)
                MarkUsed(slot);
            var receiver = trust < Trust.Calls || hasArguments ? default
                : isName ? Follow(slot)
                : parameter.Kind == NodeKind.ObjectPattern ? AddHolder()
                : default;
            if (!isName)
                Destructure(parameter, receiver.IsNone ? Operand.Unknown : receiver, Target.Parameter);
            if (trust >= Trust.Calls && parameter.Kind == NodeKind.RestElement)
                _shapes[_function.Shape].Flags |= ShapeFlags.TakesRest;
            else if (trust >= Trust.Calls)
                _openEntries.Add(new() { Value = receiver, Key = symbol });
        }
    }

    private void VisitBody(Node body)
    {
        if (body.Kind != NodeKind.BlockStatement)
        {
            VisitResult(body);
            return;
        }

        var flow = VisitStatements(body.Statements);
        if (flow == Flow.Always)
            VisitResult(default);
        else if (flow != Flow.Never && _function.Shape != 0)
        {
            OpenGate(flow);
            VisitResult(default);
            Close();
        }
    }

    private void VisitResult(Node argument)
    {
        var shape = _function.Shape;
        if (shape == 0)
        {
            if (argument.Exists)
                Visit(argument, Use.Escape);
            return;
        }

        var isFollowed = _shapes[shape].Returns != Types.Unknown;
        var value = argument.IsNone ? Operand.Of(Types.Undefined)
            : Visit(argument, isFollowed || _function.IsAsync ? Use.Value : Use.Escape);
        if (argument.Exists)
            _shapes[shape].Flags |= ShapeFlags.ReturnsValue;
        if (_function.IsAsync)
            Resolve(value);
        else if (value.IsFixed && (_region == _function.Body || !isFollowed))
            _shapes[shape].Returns |= value.Types;
        else
        {
            if (_shapes[shape].Result.IsNone)
                _shapes[shape].Result = AddHolder();
            AddTerm(new() { Kind = TermKind.Return, A = value, B = _shapes[shape].Result });
        }
    }
}
