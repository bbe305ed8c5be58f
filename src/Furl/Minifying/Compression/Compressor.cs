using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// Rewrites a part into shorter code with the same meaning, from the leaves up. This file has the rounds
/// and the walk over expressions.
/// </summary>
internal sealed partial class Compressor(Part part)
{
    private readonly Arena _arena = part.Arena;

    /// <summary>Rewrites that change what the next round of counting would find.</summary>
    private int _changes;
    private StackGuard _stack;

    public static void Compress(Part part, int maxRounds)
    {
        for (var round = 1; round <= maxRounds; round++)
        {
            var analysis = new UsageAnalysis(part);
            analysis.Run();
            var compressor = new Compressor(part);
            compressor.Statements(part.Root, Ending.Unknown, isTopLevel: true);
            if (compressor._changes + analysis.Changes == 0)
                break;
        }
    }

    private bool Allows(SyntaxFeatures feature) => (part.Features & feature) != 0;

    /// <summary>A new term over copies of the given ones, so those may be anywhere in the tree, or be overwritten with the result.</summary>
    private Term Make(TermKind kind, Term first, Term second = default, Term third = default)
    {
        var term = new Term(_arena, kind, first.Position) { First = first.Detach(_arena) };
        if (second.Exists)
            term.Second = second.Detach(_arena);
        if (third.Exists)
            term.Third = third.Detach(_arena);
        return term;
    }

    private Term Make(TermKind kind, Operator op, Term first, Term second = default)
    {
        var term = Make(kind, first, second);
        term.Operator = op;
        return term;
    }

    private Term Constant(TermKind kind, Term at) => new(_arena, kind, at.Position);

    private static void BecomeLeaf(Term term, TermKind kind)
    {
        var position = term.Position;
        term.Clear();
        term.Kind = kind;
        term.Position = position;
    }

    private static void BecomeBoolean(Term term, bool value)
    {
        BecomeLeaf(term, TermKind.Boolean);
        term.Flags = value ? TermFlags.True : TermFlags.None;
    }

    private void Expression(Term term)
    {
        if (term.Kind == TermKind.Name)
        {
            if (term.Symbol.Value.Exists)
                Name(term);
        }
        else if (term.IsLeaf)
            return;
        else if (_stack.IsLow)
            DeepStack.Continue((this, term), static call => call.Item1.Compound(call.term));
        else
            Compound(term);
    }

    private void Compound(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Dot:
                Dot(term);
                break;
            case TermKind.Index:
                Expressions(term.First);
                Index(term);
                break;
            case TermKind.Call:
                Call(term);
                break;
            case TermKind.Tagged:
                Callee(term.First);
                Expressions(term.Second.First);
                break;
            case TermKind.Assign:
                Target(term.First);
                NamedValue(term.Second);
                Assignment(term);
                break;
            case TermKind.Update:
                Target(term.First);
                break;
            case TermKind.Unary:
                Unary(term);
                break;
            case TermKind.Binary:
                Expressions(term.First);
                Binary(term);
                break;
            case TermKind.Logical:
                Expressions(term.First);
                Logical(term);
                break;
            case TermKind.Conditional:
                Expressions(term.First);
                Conditional(term);
                break;
            case TermKind.Sequence:
                Expressions(term.First);
                Sequence(term);
                break;
            case TermKind.Template:
                Expressions(term.First);
                Template(term);
                break;
            case TermKind.Property:
                Key(term);
                NamedValue(term.Second);
                break;
            case TermKind.Function or TermKind.Arrow:
                Function(term);
                break;
            case TermKind.Class:
                Class(term);
                break;
            case TermKind.Yield:
                Expression(term.First);
                if (term.First.Kind == TermKind.Undefined && !term.Has(TermFlags.Delegate))
                    term.First = default;
                break;
            default:
                Expressions(term.First);
                break;
        }
    }

    private void Expressions(Term first)
    {
        for (var term = first; term.Exists; term = term.Next)
            Expression(term);
    }

    private void Name(Term name)
    {
        // An alias may stand for another alias, but never for itself: it would then be read early.
        while (name.Kind == TermKind.Name && !name.Has(TermFlags.Early) && name.Symbol.Value is { Exists: true, Kind: not TermKind.Object } value)
        {
            if (name.Symbol.Kind != SymbolKind.Global)
                _changes++;
            var position = name.Position;
            name.Become(value);
            name.Position = position;
            if (value.Kind == TermKind.Name)
            {
                // The alias may be read in a closure, and more than once.
                value.Symbol.Reads += 2;
                value.Symbol.Flags |= SymbolFlags.Captured;
            }
        }
    }

    private void Dot(Term dot)
    {
        var owner = dot.First;
        if (owner.Kind == TermKind.Name && owner.Symbol.Value.Kind == TermKind.Object && !dot.Has(TermFlags.Private | TermFlags.Optional))
        {
            Term found = default;
            foreach (var property in owner.Symbol.Value)
            {
                if (property.First.Kind == TermKind.Key && property.First.Atom == dot.Atom)
                    found = property.Second;
            }

            if (found.Exists)
            {
                var position = dot.Position;
                dot.Become(found);
                dot.Position = position;
                _changes++;
            }

            return;
        }

        Expression(owner);
    }

    private static void Index(Term index)
    {
        var key = index.Second;
        if (key.Kind != TermKind.String)
            return;
        if (IsPlainName(key.Bytes))
        {
            index.Kind = TermKind.Dot;
            index.Atom = Atom.Of(key.Bytes);
            index.NamePosition = key.Position;
            index.Second = default;
        }
        else
            BecomeIndexIfOne(key);
    }

    private static bool IsPlainName(ReadOnlySpan<byte> text)
    {
        foreach (var unit in text)
        {
            if (!char.IsAsciiLetterOrDigit((char)unit) && unit != '_' && unit != '$')
                return false;
        }

        return text.Length > 0 && !char.IsAsciiDigit((char)text[0]);
    }

    private static void BecomeIndexIfOne(Term key)
    {
        var text = key.Bytes;
        if (text.Length is > 0 and < 10 && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9') && (text[0] != '0' || text.Length == 1))
            BecomeNumber(key, int.Parse(text, System.Globalization.CultureInfo.InvariantCulture));
    }

    private void Key(Term property)
    {
        var key = property.First;
        Expression(key);
        if (key.Kind == TermKind.Number && key.Number >= 0 && !double.IsNegative(key.Number))
            property.Flags &= ~TermFlags.Computed;
        if (key.Kind != TermKind.String)
            return;
        // Written out, these three mean more than they do in brackets.
        var text = key.Bytes;
        if (property.Has(TermFlags.Computed) && (text.SequenceEqual("__proto__"u8) || text.SequenceEqual("constructor"u8) || text.SequenceEqual("prototype"u8)))
            return;
        property.Flags &= ~TermFlags.Computed;
        if (IsPlainName(text))
        {
            BecomeLeaf(key, TermKind.Key);
            key.Atom = Atom.Of(text);
        }
        else
            BecomeIndexIfOne(key);
    }

    /// <summary>What is assigned to or declared.</summary>
    private void Target(Term target)
    {
        if (target.IsLeaf)
            return;
        if (_stack.IsLow)
        {
            DeepStack.Continue((this, target), static call => call.Item1.Target(call.target));
            return;
        }

        switch (target.Kind)
        {
            case TermKind.Dot or TermKind.Call:
                Expressions(target.First);
                break;
            case TermKind.Index:
                Expression(target);
                break;
            case TermKind.Default:
                Target(target.First);
                NamedValue(target.Second);
                break;
            case TermKind.Property:
                Key(target);
                Target(target.Second);
                break;
            default:
                foreach (var element in target)
                    Target(element);
                break;
        }
    }

    /// <summary>A value in a place that would give an anonymous function its name.</summary>
    private void NamedValue(Term value)
    {
        var staysUnnamed = part.Options.KeepNames && !value.IsAnonymous;
        Expression(value);
        if (staysUnnamed && value.IsAnonymous)
            Indirect(value);
    }

    private void Callee(Term callee)
    {
        var wasReference = IsReference(callee);
        Expression(callee);
        if (!wasReference && IsReference(callee))
            Indirect(callee);
    }

    /// <summary>Calling it passes a <c>this</c>, or is a direct <c>eval</c>.</summary>
    private static bool IsReference(Term term) =>
        term.Kind is TermKind.Dot or TermKind.Index or TermKind.Chain || (term.Kind == TermKind.Name && term.Symbol.Name.Utf8.SequenceEqual("eval"u8));

    /// <summary>Makes it <c>(0, term)</c>, a plain value.</summary>
    private void Indirect(Term term) => term.Become(Make(TermKind.Sequence, Constant(TermKind.Number, term), term));

    private void Assignment(Term term)
    {
        Term target = term.First, value = term.Second;
        if (term.Operator != Operator.Assign)
            return;
        if (target.Kind == TermKind.Name && target.Symbol is { Reads: 0, IsPrivate: true, Kind: SymbolKind.Var or SymbolKind.Let or SymbolKind.Parameter }
            && !Facts.HasEffects(target) && !(part.Options.KeepNames && value.IsAnonymous))
        {
            term.Become(value);
            _changes++;
        }
        else if (value.Kind == TermKind.Binary && value.Operator is >= Operator.Add and <= Operator.BitwiseXor && IsSameTarget(target, value.First))
        {
            term.Operator = value.Operator;
            term.Second = value.Second;
        }
    }

    /// <summary>The same variable, or the same property of one, however often it is looked up.</summary>
    private static bool IsSameTarget(Term target, Term other) => target.Kind switch
    {
        TermKind.Name => other.IsNameOf(target.Symbol),
        TermKind.Dot => target.First.Kind is TermKind.Name or TermKind.This && Facts.AreSame(target, other),
        _ => false,
    };

    private void Class(Term term)
    {
        DropUnusedOwnName(term);
        Expression(term.Second);
        for (var member = term.Third; member.Exists; member = member.Next)
        {
            if (member.Kind == TermKind.StaticBlock)
            {
                var outer = _context;
                _context = new Context { IsInFunction = true };
                Statements(member.First, Ending.Unknown);
                _context = outer;
                continue;
            }

            Expression(member);
            if (member.Kind == TermKind.Property && member.Second.Kind == TermKind.Undefined)
                member.Second = default;
        }
    }

    private void DropUnusedOwnName(Term term)
    {
        if (term.First.Kind == TermKind.Name && term.First.Symbol is { Kind: SymbolKind.OwnName, IsUnused: true } && !part.Options.KeepNames)
            term.First.Clear();
    }

    private void Function(Term function)
    {
        DropUnusedOwnName(function);
        var outer = _context;
        _context = new Context { IsInFunction = true, AwaitsReturnValue = function.Has(TermFlags.Async) && function.Has(TermFlags.Generator) };
        Target(function.Second);
        Statements(function.Third, Ending.Return);
        _context = outer;
    }
}
