using Furl.Syntax;

namespace Furl.Minifying;

// Functions that are called where they stand, as those with one use are after they have moved.
internal sealed partial class Compressor
{
    private void Call(Term call)
    {
        Expressions(call.Second);
        var isDirect = IsDirectCall(call);
        if (isDirect)
            BindKnownArguments(call);
        Callee(call.First);
        if (!isDirect)
            return;
        DropBoundArguments(call);
        var function = call.First;
        if (function.Has(TermFlags.Async | TermFlags.Generator | TermFlags.HasDirective))
            return;
        var body = function.Third.First;
        if (body.Exists && (body.Next.Exists || body.Kind is not (TermKind.Return or TermKind.Expression)))
            return;
        while (body.Exists && ForwardLastArgument(call, body.First))
            _changes++;
        if (function.Second.First.Exists)
            return;
        var result = body.IsNone ? Constant(TermKind.Undefined, call) : body.Kind == TermKind.Return ? body.First : Make(TermKind.Unary, Operator.Void, body.First);
        // The mark belongs to the call as a whole, and would be lost.
        if (call.Has(TermFlags.Pure) && part.KeepsAnnotations && Facts.HasEffects(result))
            return;
        Term effects = default;
        for (var argument = call.Second; argument.Exists; argument = argument.Next)
            effects = effects.IsNone ? argument.Detach(_arena) : Join(effects, argument);
        call.Become(effects.Exists ? After(effects, result) : result);
        _changes++;
    }

    /// <summary>A call of a function literal whose arguments and parameters pair up, and that nothing else can observe.</summary>
    private bool IsDirectCall(Term call)
    {
        var function = call.First;
        if (!function.IsFunction || !function.IsAnonymous || call.Has(TermFlags.Optional) || !part.CanMoveAcrossScopes
            || (function.Kind == TermKind.Function && function.Has(TermFlags.UsesThis)))
        {
            return false;
        }

        foreach (var parameter in function.Second)
        {
            if (parameter.Kind != TermKind.Name || !parameter.Symbol.IsPrivate)
                return false;
        }

        for (var argument = call.Second; argument.Exists; argument = argument.Next)
        {
            if (argument.Kind == TermKind.Spread)
                return false;
        }

        return true;
    }

    private void BindKnownArguments(Term call)
    {
        var argument = call.Second;
        foreach (var parameter in call.First.Second)
        {
            var symbol = parameter.Symbol;
            var isKnown = argument.IsNone
                || (argument.IsConstant && (symbol.Reads <= 1 || Facts.PrintedLength(argument) <= 4))
                || (argument.Kind == TermKind.Name && Facts.IsStable(argument));
            if (isKnown && symbol.IsImmutable && !symbol.Has(SymbolFlags.Mutated))
                symbol.Value = argument.Exists ? argument.Detach(_arena) : Constant(TermKind.Undefined, call);
            argument = argument.Exists ? argument.Next : default;
        }
    }

    private void DropBoundArguments(Term call)
    {
        ref var parameter = ref call.First.Second.First;
        ref var argument = ref call.Second;
        while (parameter.Exists)
        {
            var symbol = parameter.Symbol;
            var isUnused = symbol.IsUnused && !symbol.Has(SymbolFlags.Mutated) && !Facts.HasEffects(argument);
            if (symbol.Value.Exists || isUnused)
            {
                parameter = parameter.Next;
                argument = argument.Exists ? argument.Next : default;
                _changes++;
                continue;
            }

            parameter = ref parameter.Next;
            if (argument.Exists)
                argument = ref argument.Next;
        }
    }

    /// <summary>The last argument is evaluated just before the body, like a variable declared there.</summary>
    private bool ForwardLastArgument(Term call, Term head)
    {
        var function = call.First;
        ref var parameter = ref function.Second.First;
        ref var argument = ref call.Second;
        while (parameter.Exists && argument.Exists && parameter.Next.Exists)
        {
            parameter = ref parameter.Next;
            argument = ref argument.Next;
        }

        if (parameter.IsNone || argument.IsNone || argument.Next.Exists || parameter.Symbol is not { Reads: 1, Writes: 0 }
            || Facts.MayContain(argument, 0, static (term, _) => term.Kind is TermKind.Await or TermKind.Yield))
        {
            return false;
        }

        var usesThis = Facts.MayContain(argument, 0, static (term, _) => term.Kind is TermKind.This or TermKind.Super or TermKind.NewTarget
            || (term.Kind == TermKind.Name && term.Symbol.Name.Utf8.SequenceEqual("arguments"u8)));
        if ((usesThis && !Allows(SyntaxFeatures.Es2015)) || !Forward(parameter.Symbol, argument, head))
            return false;
        if (usesThis)
        {
            function.Kind = TermKind.Arrow;
            function.Flags |= TermFlags.UsesThis;
        }

        parameter = argument = default;
        return true;
    }

    /// <summary>Turns <c>(function (a) { … })(b);</c> into <c>{ let a = b; … }</c>, also after <c>return</c>.</summary>
    private void InlineAsBlock(Term statement)
    {
        var call = statement.First;
        if (call.Kind != TermKind.Call || !IsDirectCall(call) || _context.IsInLabel || _context.AwaitsReturnValue || call.Has(TermFlags.Pure)
            || call.First.Has(TermFlags.Async | TermFlags.Generator | TermFlags.HasDirective))
        {
            return;
        }

        Term parameters = call.First.Second, body = call.First.Third;
        bool hasVar = !Allows(SyntaxFeatures.Es2015), hasReturn = false;
        foreach (var inner in StatementsIn(body))
        {
            if (inner.Kind == TermKind.FunctionDeclaration)
                return;
            hasVar |= inner.Kind == TermKind.Declaration && inner.DeclarationKind == DeclarationKind.Var;
            hasReturn |= inner.Kind == TermKind.Return;
        }

        // A `var` would keep its value from one turn of a loop to the next.
        if ((hasReturn && statement.Kind != TermKind.Return) || (hasVar && (_context.IsInLoop || !_context.IsInFunction)) || Count(call.Second) > Count(parameters.First))
            return;
        if (parameters.First.Exists)
        {
            var declaration = new ChildList(new Term(_arena, TermKind.Declaration, call.Position));
            declaration.Parent.DeclarationKind = hasVar ? DeclarationKind.Var : DeclarationKind.Let;
            var argument = call.Second;
            foreach (var parameter in parameters)
            {
                parameter.Symbol.Kind = hasVar ? SymbolKind.Var : SymbolKind.Let;
                declaration.Add(Make(TermKind.Declarator, parameter, argument));
                argument = argument.Exists ? argument.Next : default;
            }

            declaration.Parent.Next = body.First;
            body.First = declaration.Parent;
        }

        if (statement.Kind == TermKind.Return && !Facts.AlwaysJumps(body))
            new ChildList(body).Add(new Term(_arena, TermKind.Return, statement.Position));
        statement.Become(body);
        _changes++;
    }

    private static int Count(Term first)
    {
        var count = 0;
        for (var term = first; term.Exists; term = term.Next)
            count++;
        return count;
    }

    /// <summary>A statement and all that it holds, short of functions and classes.</summary>
    private static List<Term> StatementsIn(Term statement)
    {
        List<Term> all = [statement];
        for (var at = 0; at < all.Count; at++)
        {
            if (all[at].Kind is TermKind.FunctionDeclaration or TermKind.ClassDeclaration or TermKind.Declaration)
                continue;
            foreach (var child in all[at])
            {
                if (child.Kind >= TermKind.Block)
                    all.Add(child);
            }
        }

        return all;
    }
}
