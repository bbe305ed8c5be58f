using Furl.Syntax;

namespace Furl.Minifying;

// What follows from the counts: unreached functions go, values with one use move there, and constants become known.
internal sealed partial class UsageAnalysis
{
    /// <summary>Copies of a constant may add this many bytes, because repeats cost less compressed than another name does.</summary>
    private const int CopiesThatGzipAbsorbs = 30;

    /// <summary>How many declarations were dropped or moved.</summary>
    public int Changes { get; private set; }

    private void Conclude()
    {
        foreach (var (symbol, declaration) in _definitions)
        {
            var wasDeferred = IsDeferred(symbol);
            symbol.Value = default;
            if (symbol.Has(SymbolFlags.Pending) || MoveToOnlyUse(symbol, declaration, wasDeferred))
            {
                declaration.Clear();
                Changes++;
            }
        }

        foreach (var (symbol, declaration) in _definitions)
        {
            if (declaration.Kind != TermKind.Declarator || !symbol.IsImmutable || !IsWorthCopying(symbol, declaration.Second))
                continue;
            var value = declaration.Second is { Kind: TermKind.Name, Symbol.Value.Kind: TermKind.Name } alias ? alias.Symbol.Value : declaration.Second;
            symbol.Value = value.Exists ? value.Detach(part.Arena) : new Term(part.Arena, TermKind.Undefined, 0);
        }
    }

    private bool MoveToOnlyUse(Symbol symbol, Term declaration, bool wasDeferred)
    {
        if (symbol is not { Reads: 1, Writes: 0, Initializers: 1, IsPrivate: true, Use.Exists: true }
            || symbol.Has(SymbolFlags.UsedEarly) || !part.CanMoveAcrossScopes)
        {
            return false;
        }

        var value = declaration.Kind == TermKind.Declarator ? declaration.Second : declaration;
        // A sloppy function can reach itself through `arguments.callee`.
        if (wasDeferred && value.Has(TermFlags.UsesThis) && !symbol.Has(SymbolFlags.InStrictCode))
            return false;
        if (value.Kind is TermKind.FunctionDeclaration or TermKind.ClassDeclaration)
        {
            // The one read of an unused class may be its own.
            if (value.Kind == TermKind.ClassDeclaration && (symbol.Has(SymbolFlags.Captured) || !Facts.IsStable(value)))
                return false;
            value.Kind = value.Kind == TermKind.ClassDeclaration ? TermKind.Class : TermKind.Function;
            value.First.Clear();
        }
        else if (wasDeferred)
        {
            // Made anew for each call, a function must not be able to notice: not by its own name, nor by `this`.
            if (!value.IsAnonymous || (value.Kind == TermKind.Arrow && value.Has(TermFlags.UsesThis) && symbol.Has(SymbolFlags.Captured)))
                return false;
        }
        else if (value.IsLeaf && value.Kind != TermKind.RegExp || !Facts.IsStable(value) || value.Kind == TermKind.Dot)
            return false;

        symbol.Use.Become(value);
        return true;
    }

    private bool IsWorthCopying(Symbol symbol, Term value)
    {
        if (value.IsNone)
            return true;
        if (value.Kind == TermKind.Name)
            return part.CanMoveAcrossScopes && value.Symbol.Kind != SymbolKind.Global && Facts.IsStable(value);
        if (value.Kind == TermKind.Object)
            return symbol.IsPrivate && !symbol.Has(SymbolFlags.Escapes | SymbolFlags.UsedEarly) && IsTableOfConstants(value);
        if (!value.IsConstant)
            return false;
        var length = Facts.PrintedLength(value);
        var nameLength = symbol.Has(SymbolFlags.TopLevel) ? 2 : 1;
        var declarationLength = symbol.IsPrivate && !symbol.Has(SymbolFlags.UsedEarly) ? nameLength + length + 2 : 0;
        return length <= 3 || symbol.Reads * (length - nameLength) <= declarationLength + CopiesThatGzipAbsorbs;
    }

    private static bool IsTableOfConstants(Term value)
    {
        var count = 0;
        foreach (var property in value)
        {
            if (++count > 256 || property is not { Kind: TermKind.Property, PropertyKind: PropertyKind.Init, First.Kind: TermKind.Key }
                || !property.Second.IsConstant || property.First.Atom.Utf8.SequenceEqual("__proto__"u8))
            {
                return false;
            }
        }

        return true;
    }
}
