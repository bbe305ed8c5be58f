using System.Text;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

/// <summary>
/// Reads off the text of a type which constructor its values have. The parser makes no tree of types.
/// </summary>
internal static class TypeText
{
    public const string NoType = "void 0";

    /// <summary>The type without comments, and with all its strings empty, so that only brackets nest in it.</summary>
    public static string Of(SourceText source, TextRange range)
    {
        var (bytes, text) = (source.Bytes, new List<byte>());
        for (var at = range.Start; at < range.End; at++)
        {
            var next = JsChars.SkipTrivia(bytes, at);
            var first = bytes[at];
            text.Add(next > at ? (byte)' ' : first is (byte)'\'' or (byte)'`' ? (byte)'"' : first);
            at = Math.Max(at, next - 1);
            if (text[^1] != '"')
                continue;
            for (at++; at < range.End && bytes[at] != first;)
                at += bytes[at] == '\\' ? 2 : 1;
        }

        return Encoding.UTF8.GetString([.. text]);
    }

    /// <summary>Of a rest parameter's type.</summary>
    public static string ElementOf(string type) => type.EndsWith("[]", StringComparison.Ordinal) ? type[..^2]
        : type.StartsWith("Array<", StringComparison.Ordinal) && type[^1] == '>' ? type["Array<".Length..^1] : "any";

    /// <param name="type">As <see cref="Of"/> gives it.</param>
    /// <param name="countsNull">Whether null and undefined are members of a union like any other.</param>
    /// <param name="named">The constructor for a name, with any dots in it.</param>
    public static string ConstructorOf(string type, bool countsNull, Func<string, string> named)
    {
        var outline = OutlineOf(type);
        if (outline.Contains("=>", StringComparison.Ordinal)
            && !outline.Contains(" extends ", StringComparison.Ordinal))
            return "Function";
        if (outline.Contains(" is ", StringComparison.Ordinal)
            || outline.StartsWith("asserts ", StringComparison.Ordinal))
            return outline.StartsWith("asserts ", StringComparison.Ordinal) ? NoType : "Boolean";
        if (BranchesOf(outline) is var (whenTrue, whenFalse) && !DeepStack.IsLow)
            return ConstructorOf($"{Member(type[whenTrue])} | {Member(type[whenFalse])}", countsNull, named);
        var isIntersection = outline.Contains('&') && !outline.Contains('|');
        List<string> constructors = [];
        var members = outline.AsSpan().SplitAny('|', '&');
        foreach (var range in members)
        {
            var member = type[range].Trim();
            if (member is "never" && isIntersection)
                return NoType;
            if (member is "" or "never" || (member is "null" or "undefined" && !countsNull))
                continue;
            if (member is "unknown" && isIntersection)
                continue;
            var own = outline[range].Replace("\0", "").Trim();
            constructors.Add(own == "()" && !DeepStack.IsLow ? ConstructorOf(member[1..^1], countsNull, named)
                : member.StartsWith("readonly", StringComparison.Ordinal) && own.EndsWith(']') ? "Array"
                : ConstructorOfSimple(own, isEmptyAtEnd: member.EndsWith("[]", StringComparison.Ordinal), named));
        }

        return constructors.Distinct().Count() > 1 ? "Object" : constructors.FirstOrDefault() ?? NoType;
    }

    /// <summary>Of a conditional type, whose values are those of either branch.</summary>
    private static (Range WhenTrue, Range WhenFalse)? BranchesOf(string outline)
    {
        var question = outline.IndexOf('?');
        if (question < 0 || !outline.Contains(" extends ", StringComparison.Ordinal))
            return null;
        for (int at = question + 1, open = 1; at < outline.Length; at++)
        {
            open += outline[at] == '?' ? 1 : outline[at] == ':' ? -1 : 0;
            if (open == 0)
                return ((question + 1)..at, (at + 1)..);
        }

        return null;
    }

    /// <summary>A union passes over these words only where they stand bare.</summary>
    private static string Member(string type) =>
        type.Trim() is "never" or "null" or "undefined" ? type : $"({type.Trim()})";

    /// <summary>The type with type arguments and all that is inside brackets blanked out by zeros.</summary>
    private static string OutlineOf(string type)
    {
        var outline = type.ToCharArray();
        var depth = 0;
        for (var at = 0; at < type.Length; at++)
        {
            var closes = type[at] is ')' or ']' or '}' || (type[at] == '>' && type[at - 1] != '=');
            depth -= closes ? 1 : 0;
            if (depth > 0 || type[at] == '<' || (closes && type[at] == '>'))
                outline[at] = '\0';
            depth += type[at] is '(' or '[' or '{' or '<' ? 1 : 0;
        }

        return new(outline);
    }

    private static string ConstructorOfSimple(string outline, bool isEmptyAtEnd, Func<string, string> named) =>
        outline switch
        {
            "void" or "undefined" or "null" => NoType,
            "string" or "\"" => "String",
            "bigint" or ['-' or (>= '0' and <= '9'), .., 'n'] => "BigInt",
            "number" or ['-' or (>= '0' and <= '9'), ..] when !isEmptyAtEnd => "Number",
            "boolean" or "true" or "false" => "Boolean",
            "symbol" or "unique symbol" => "Symbol",
            "any" or "unknown" or "object" or "this" => "Object",
            "[]" or "ReadonlyArray" => "Array",
            _ when isEmptyAtEnd && !outline.StartsWith("keyof ", StringComparison.Ordinal) => "Array",
            _ => Array.TrueForAll(outline.Split('.'), static part => JsChars.IsIdentifierName(part)) ? named(outline)
                : "Object",
        };
}
