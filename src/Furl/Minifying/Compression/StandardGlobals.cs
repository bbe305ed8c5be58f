using Furl.Text;

namespace Furl.Minifying;

/// <summary>The few built-ins that the minifier trusts to exist and to be as the standard made them.</summary>
internal static class StandardGlobals
{
    public static bool Includes(Atom name) => name.Text is "undefined" or "NaN" or "Infinity" or "Object" or "Function" or "Array"
        or "String" or "Number" or "Boolean" or "Symbol" or "Math" or "JSON" or "Date" or "RegExp" or "Promise" or "Reflect" or "Proxy"
        or "Map" or "Set" or "WeakMap" or "WeakSet" or "Error" or "TypeError" or "RangeError" or "SyntaxError" or "ReferenceError"
        or "ArrayBuffer" or "DataView" or "Int8Array" or "Int16Array" or "Int32Array" or "Uint8Array" or "Uint8ClampedArray"
        or "Uint16Array" or "Uint32Array" or "Float32Array" or "Float64Array" or "parseInt" or "parseFloat" or "isNaN" or "isFinite"
        or "encodeURIComponent" or "decodeURIComponent";

    private static string? NameOf(Term term) =>
        term.Kind == TermKind.Name && term.Symbol is { Kind: SymbolKind.Global } symbol && symbol.Has(SymbolFlags.Fixed) ? symbol.Name.Text : null;

    /// <summary>A standard data property, such as <c>Math.max</c> or <c>Object.prototype.toString</c>.</summary>
    public static bool IsPlainMember(Term term)
    {
        if (term.Kind != TermKind.Dot || term.Has(TermFlags.Private))
            return false;
        if (term.First is { Kind: TermKind.Dot, First.Kind: TermKind.Name } prototype)
        {
            return NameOf(prototype.First) is "Object" or "Array" or "Function" && prototype.Atom.Text == "prototype"
                && term.Atom.Text is "toString" or "hasOwnProperty" or "propertyIsEnumerable" or "slice" or "splice";
        }

        return NameOf(term.First) switch
        {
            null => false,
            "Math" => IsMathConstant(term.Atom) || IsMathFunction(term.Atom),
            "Object" => term.Atom.Text is "prototype" or "assign" or "create" or "defineProperty" or "defineProperties" or "entries" or "freeze"
                or "getOwnPropertyDescriptor" or "getOwnPropertyNames" or "getOwnPropertySymbols" or "getPrototypeOf" or "is" or "keys"
                or "setPrototypeOf" or "values",
            "Array" => term.Atom.Text is "prototype" or "isArray" or "from",
            "Function" => term.Atom.Text is "prototype",
            "String" => term.Atom.Text is "prototype" or "fromCharCode" or "fromCodePoint",
            "Number" => term.Atom.Text is "isFinite" or "isInteger" or "isNaN" or "EPSILON" or "MAX_VALUE" or "MAX_SAFE_INTEGER",
            "JSON" => term.Atom.Text is "parse" or "stringify",
            "Symbol" => term.Atom.Text is "for" or "iterator" or "asyncIterator" or "toStringTag" or "toPrimitive" or "hasInstance",
            _ => false,
        };
    }

    /// <summary>Such as <c>Math.PI</c> or <c>Math.abs(x)</c>.</summary>
    public static bool IsMathNumber(Term term) => term.Kind == TermKind.Dot
        ? NameOf(term.First) == "Math" && IsMathConstant(term.Atom)
        : term.First.Kind == TermKind.Dot && NameOf(term.First.First) == "Math" && IsMathFunction(term.First.Atom);

    private static bool IsMathConstant(Atom name) => name.Text is "PI" or "E" or "LN2" or "LN10" or "LOG2E" or "LOG10E" or "SQRT2" or "SQRT1_2";

    private static bool IsMathFunction(Atom name) => name.Text is "abs" or "acos" or "asin" or "atan" or "atan2" or "ceil" or "cos" or "exp"
        or "floor" or "hypot" or "imul" or "log" or "log2" or "log10" or "max" or "min" or "pow" or "random" or "round" or "sign" or "sin"
        or "sqrt" or "tan" or "trunc";

    /// <summary>An empty collection: <c>new Map</c>.</summary>
    public static bool IsPlainConstruction(Term call) =>
        call.Kind == TermKind.New && call.Second.IsNone && NameOf(call.First) is "Map" or "Set" or "WeakMap" or "WeakSet";

    public static bool IsExtendable(Symbol symbol) =>
        symbol.Kind == SymbolKind.Global && symbol.Has(SymbolFlags.Fixed) && symbol.Name.Text is "Error" or "TypeError" or "Map" or "Set" or "Array";
}
