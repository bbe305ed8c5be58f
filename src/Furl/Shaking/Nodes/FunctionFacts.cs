using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>A function: what calling it does and returns, and its properties as an object.</summary>
internal sealed class FunctionFacts(Node function) : Entity
{
    private readonly bool _isArrow = function.Kind == NodeKind.ArrowFunctionExpression;
    private Parameters _parameters = new(function);
    private ObjectShape? _shape, _instance;
    private Value _returned;
    private int _calls;
    private bool _hasEscaped, _callHasEffects, _hasUnknownCallers;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static FunctionFacts Of(Node function) => Unsafe.As<FunctionFacts>(function.Facts ??= new FunctionFacts(function));

    // Most functions escape before anything asks about their properties, and then need no shape.
    private Value Shape => _shape ?? (_hasEscaped ? EscapedObject.Instance : (Entity)(_shape = new(
        _isArrow ? [] : [new(PropertyKey.Prototype, new ObjectShape([], BuiltInPrototype.OfObjects))], BuiltInPrototype.OfObjects)));

    /// <summary>The function's own <c>this</c>, if it mentions it.</summary>
    private ParameterFacts? This
    {
        get
        {
            if (_isArrow || function.Owner.Bindings.Scopes[function.Body.Slot].This is not (> 0 and var slot))
                return null;
            var facts = (ParameterFacts)VariableFacts.Of(function.Owner.VariableAt(slot), function.Shaker);
            // What a constructor does to `this` has to show on the object that `new` makes.
            if (_instance is null)
                facts.AddArgument(_instance = new([], BuiltInPrototype.OfObjects));
            return facts;
        }
    }

    private Value Returned => _returned.Exists ? _returned : FindReturned();

    public override Constant ValueAt(PropertyPath path, IDependent? asker) => path.IsEmpty ? Constant.Unknown : Shape.ValueAt(path, asker);

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        if (!path.IsEmpty)
            return Shape.ReturnAt(path, call, asker);
        if (!function.IsAsync && !function.IsGenerator)
            return new(Returned);
        if (function.TryReach())
        {
            Returned.Escape();
            function.Shaker.RequestPass();
        }

        return Shaking.Returned.Unknown;
    }

    public override void Forget(PropertyPath path)
    {
        if (_hasEscaped)
            return;
        if (!path.IsUnknown)
        {
            Shape.Forget(path);
            return;
        }

        // Unknown code may call it with anything, and change what it returns.
        _hasEscaped = true;
        _shape?.Forget(path);
        Returned.Escape();
        _parameters.ForgetAll(escape: true);
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (!path.IsEmpty || !interaction.IsCall)
        {
            Shape.Receive(path, interaction);
            return;
        }

        _parameters.Receive(interaction);
        if (interaction.Receiver is { Exists: true } receiver)
            This?.AddArgument(receiver);
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (!path.IsEmpty || !interaction.IsCall)
            return Shape.HasEffectsOn(path, interaction, scan);
        if (function.HasNoSideEffectsAnnotation && function.Shaker.Options.Annotations)
            return false;
        if (_callHasEffects || (function.IsAsync && ResultMayBeThenable(scan)) || _parameters.HaveEffects(interaction, scan))
            return _callHasEffects = true;

        var self = This;
        if (self is not null)
            scan.ThisValues.Add((self, interaction.Use == Use.Construct ? _instance! : Value.Unknown));
        var (inside, wasUnreachable) = (scan.Inside, scan.IsUnreachable);
        scan.Inside = new() { Returns = true, FirstLabel = scan.Labels.Count };
        if (function.Body.HasEffects(scan))
        {
            _callHasEffects |= !_isArrow;
            return true;
        }

        (scan.Inside, scan.IsUnreachable) = (inside, wasUnreachable);
        if (self is not null)
            scan.ThisValues.RemoveAt(scan.ThisValues.Count - 1);
        return false;
    }

    private bool ResultMayBeThenable(EffectScan scan)
    {
        var then = PropertyPath.Of(PropertyKey.Then);
        return Returned.HasEffectsOn(then, Interaction.UnknownCall, scan) || Members.ReadHasEffects(Returned, then, Interaction.UnknownRead, function.Shaker, scan);
    }

    public override void IncludeArguments(in Interaction call)
    {
        function.Shaker.CallSites.Add(ref _calls, call.Site);
        _parameters.IncludeArguments(call);
    }

    public void RevisitCalls() => function.Shaker.Revisit(_calls);

    public void IncludeAlone()
    {
        if (_isArrow)
            function.Body.IncludePath(PropertyPath.Unknown);
        foreach (var parameter in function.Params)
        {
            if (parameter.Kind != NodeKind.Identifier)
                parameter.IncludePath(PropertyPath.Unknown);
        }
    }

    public void IncludeParts(Keep keep)
    {
        var shaker = function.Shaker;
        if (!_hasUnknownCallers && !_hasEscaped && function.Params.Count > 0)
        {
            if (AreAllCallsKnown())
                shaker.Undecided++;
            else
            {
                _hasUnknownCallers = true;
                _parameters.ForgetAll(escape: false);
            }
        }

        Prefetching.Subtree(function);
        var outer = shaker.EnterFlow();
        function.Body.Include(keep);
        shaker.LeaveFlow(outer);
        function.Id.Include(keep);
        var usesArguments = _parameters.Arguments is { Variable.IsIncluded: true };
        foreach (var parameter in function.Params)
        {
            if (usesArguments || parameter.Kind != NodeKind.Identifier)
                parameter.Include(keep);
        }
    }

    private bool AreAllCallsKnown()
    {
        var parent = function.Parent;
        var isOwnNameOnlyCalled = function.Id.IsNone || VariableFacts.Of(function.Id).IsOnlyCalled;
        if (!isOwnNameOnlyCalled || (function.Kind == NodeKind.FunctionDeclaration && function.Id.Exists))
            return isOwnNameOnlyCalled;
        return parent.Kind switch
        {
            NodeKind.CallExpression => parent.Callee == function,
            NodeKind.VariableDeclarator => parent.Id.Kind == NodeKind.Identifier && VariableFacts.Of(parent.Id).IsOnlyCalled,
            NodeKind.ExportDefaultDeclaration => VariableFacts.Of(parent).IsOnlyCalled,
            _ => false,
        };
    }

    // Only a single returned expression is followed. With more, each of them escapes.
    private Value FindReturned()
    {
        var body = function.Body;
        if (body.Kind != NodeKind.BlockStatement)
            return _returned = body;
        var first = new Node(body.Tree, function.Owner.Bindings.Scopes[body.Slot].FirstReturn);
        if (first.Exists && first == body.Statements[body.Statements.Count - 1] && first.Argument.Exists)
            return _returned = first.Argument;
        _returned = Value.Unknown;
        for (var statement = first; statement.Exists; statement = new(body.Tree, statement.Slot))
            statement.Argument.Escape();
        return _returned;
    }

    /// <summary>An object to which anything may have been done.</summary>
    private sealed class EscapedObject : Entity
    {
        public static readonly EscapedObject Instance = new();

        public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
            path.Length > 1 || interaction.IsCall || path.Head != PropertyKey.UnknownData;
    }
}
