using System.Text;

namespace Furl.Binding;

/// <summary>Makes names for generated code.</summary>
internal static class Identifiers
{
    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$";

    /// <summary>Keywords, and the globals that generated code relies on.</summary>
    public static bool IsReserved(string name) => name is "await" or "break" or "case" or "catch" or "class" or "const" or "continue"
        or "debugger" or "default" or "delete" or "do" or "else" or "enum" or "eval" or "export" or "extends" or "false" or "finally"
        or "for" or "function" or "if" or "implements" or "import" or "in" or "instanceof" or "interface" or "let" or "NaN" or "new"
        or "null" or "package" or "private" or "protected" or "public" or "return" or "static" or "super" or "switch" or "this"
        or "throw" or "true" or "try" or "typeof" or "undefined" or "var" or "void" or "while" or "with" or "yield";

    /// <summary>Turns any text into an ASCII identifier: <c>my-lib.min</c> gives <c>myLib_min</c>.</summary>
    public static string MakeLegal(string text)
    {
        var name = HasLegalCharacters(text) ? text : WithLegalCharacters(text);
        return name is "" or "arguments" || char.IsAsciiDigit(name[0]) || IsReserved(name) ? "_" + name : name;
    }

    private static bool HasLegalCharacters(string text)
    {
        foreach (var character in text)
        {
            if (!IsWordCharacter(character) && character != '$')
                return false;
        }

        return true;
    }

    private static string WithLegalCharacters(string text)
    {
        var legal = new StringBuilder(text.Length + 1);
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '-' && i + 1 < text.Length && IsWordCharacter(text[i + 1]))
                legal.Append(char.ToUpperInvariant(text[++i]));
            else
                legal.Append(IsWordCharacter(text[i]) || text[i] == '$' ? text[i] : '_');
        }

        return legal.ToString();
    }

    /// <summary>The digits of suffixes such as <c>$1</c> and <c>$a</c>, and of minified export names.</summary>
    public static string ToBase64(int number) => number < 64 ? Digits[number].ToString() : ToBase64(number / 64) + Digits[number % 64];

    private static bool IsWordCharacter(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';
}
