using System.Globalization;
using Furl.Text;

namespace Furl.Syntax;

/// <summary>
/// Finds syntax errors in a regular expression, with the web's leniency where it has no <c>u</c> or <c>v</c> flag.
/// The names of Unicode properties and the set operators of the <c>v</c> flag are left to the JavaScript engine.
/// </summary>
internal sealed class RegExpChecker
{
    /// <summary>What an escape gives that stands for a set of characters, or for none.</summary>
    private const int NoCharacter = -1;

    private readonly string _pattern;
    private readonly bool _isUnicode, _hasSets;
    private readonly Stack<(bool IsQuantifiable, int Start, int AlternativeStart)> _openGroups = [];
    private readonly Dictionary<string, int> _groupStarts = [];
    private readonly List<string?> _references = [];
    private int _at, _alternativeStart, _captures, _highestReference;
    private string? _fault;

    private RegExpChecker(string pattern, bool isUnicode, bool hasSets) => (_pattern, _isUnicode, _hasSets) = (pattern, isUnicode, hasSets);

    private char Current => _at < _pattern.Length ? _pattern[_at] : '\0';

    private bool HasMore => _at < _pattern.Length && _fault is null;

    /// <summary>The end of a sentence about the expression, or null if it is valid.</summary>
    public static string? FindFault(ReadOnlySpan<byte> pattern, ReadOnlySpan<byte> flags)
    {
        var (isUnicode, hasSets) = (flags.Contains((byte)'u'), flags.Contains((byte)'v'));
        if (isUnicode && hasSets)
            return "cannot have both the u and the v flag";
        var checker = new RegExpChecker(Wtf8.Decode(pattern), isUnicode || hasSets, hasSets);
        checker.CheckTerms();
        checker.CheckReferences();
        return checker._fault;
    }

    private bool Eat(string text)
    {
        var isNext = _pattern.AsSpan(_at).StartsWith(text);
        _at += isNext ? text.Length : 0;
        return isNext;
    }

    private int Fault(string fault)
    {
        _fault ??= fault;
        return NoCharacter;
    }

    private void CheckTerms()
    {
        var isQuantifiable = false;
        while (HasMore)
        {
            if (!EatQuantifier())
            {
                isQuantifiable = CheckTerm();
                continue;
            }

            if (!isQuantifiable)
                Fault("has a quantifier with nothing to repeat");
            Eat("?");
            isQuantifiable = false;
        }

        if (_openGroups.Count > 0)
            Fault("has a group without \")\"");
    }

    /// <summary>Returns whether a quantifier may follow.</summary>
    private bool CheckTerm()
    {
        switch (_pattern[_at++])
        {
            case '|':
                _alternativeStart = _at;
                return false;
            case '^' or '$':
                return false;
            case '(':
                OpenGroup();
                return false;
            case ')':
                if (!_openGroups.TryPop(out var group))
                    Fault("has \")\" without a group");
                _alternativeStart = group.AlternativeStart;
                return group.IsQuantifiable;
            case '[':
                CheckClass();
                break;
            case '\\' when Eat("b") || Eat("B"):
                return false;
            case '\\':
                CheckEscape();
                break;
            case '{' or '}' or ']' when _isUnicode:
                Fault("has a bracket that needs a backslash");
                break;
        }

        return true;
    }

    private bool EatQuantifier()
    {
        var start = _at++;
        if (_pattern[start] is '*' or '+' or '?')
            return true;
        if (_pattern[start] == '{' && ReadDecimal() is { } least)
        {
            var most = Eat(",") ? ReadDecimal() : null;
            if (Eat("}"))
            {
                if (most < least)
                    Fault("has a quantifier whose numbers are out of order");
                return true;
            }
        }

        _at = start;
        return false;
    }

    private int? ReadDecimal()
    {
        int? value = null;
        for (; JsChars.IsDigit(Current); _at++)
            value = (int)Math.Min(int.MaxValue, (value ?? 0) * 10L + Current - '0');
        return value;
    }

    private void OpenGroup()
    {
        var (start, isQuantifiable) = (_at - 1, true);
        if (Eat("?=") || Eat("?!"))
            isQuantifiable = !_isUnicode;
        else if (Eat("?<=") || Eat("?<!"))
            isQuantifiable = false;
        else if (Eat("?<"))
            DeclareGroup(start);
        else if (Eat("?"))
            CheckModifiers();
        else
            _captures++;
        _openGroups.Push((isQuantifiable, start, _alternativeStart));
        _alternativeStart = _at;
    }

    private void CheckModifiers()
    {
        var start = _at;
        while (Current is 'i' or 'm' or 's' or '-' && !_pattern.AsSpan(start.._at).Contains(Current))
            _at++;
        if (_pattern.AsSpan(start.._at) is "-" || !Eat(":"))
            Fault("has an unknown kind of group");
    }

    // Two groups can share a name only in different alternatives of the innermost group around both.
    private void DeclareGroup(int start)
    {
        _captures++;
        if (ReadGroupName() is not { } name)
        {
            Fault("has an invalid group name");
            return;
        }

        if (_groupStarts.TryGetValue(name, out var other))
        {
            var alternativeStart = _alternativeStart;
            foreach (var group in _openGroups.TakeWhile(group => group.Start >= other))
                alternativeStart = group.AlternativeStart;
            if (other >= alternativeStart)
                Fault($"has two groups named \"{name}\"");
        }

        _groupStarts[name] = start;
    }

    private string? ReadGroupName()
    {
        var end = _pattern.IndexOf('>', _at);
        var written = end < 0 ? "" : _pattern[_at..end];
        var hasOnlyUnicodeEscapes = written.AsSpan().Count('\\') == written.AsSpan().Count("\\u");
        var name = hasOnlyUnicodeEscapes ? JsString.Unescape(Wtf8.Encode(written), isTemplate: true) : null;
        if (!JsChars.IsIdentifierName(name))
            return null;
        _at = end + 1;
        return name;
    }

    private void CheckReferences()
    {
        if (_isUnicode && _highestReference > _captures)
            Fault("refers to a group that it does not have");
        foreach (var name in _references)
        {
            if ((_isUnicode || _groupStarts.Count > 0) && (name is null || !_groupStarts.ContainsKey(name)))
                Fault("has \\k without the name of one of its groups");
        }
    }

    private void CheckEscape()
    {
        if (Current is >= '1' and <= '9')
            _highestReference = Math.Max(_highestReference, ReadDecimal() ?? 0);
        else if (Eat("k"))
            _references.Add(Eat("<") ? ReadGroupName() : null);
        else
            ReadCharacterEscape(isInClass: false);
    }

    private void CheckClass()
    {
        Eat("^");
        for (var depth = 1; depth > 0;)
        {
            if (!HasMore)
            {
                Fault("has a class without \"]\"");
                return;
            }

            if (Eat("]"))
                depth--;
            else if (_hasSets && Eat("["))
                depth++;
            else if (_hasSets)
                _at = Math.Min(_pattern.Length, _at + (Current == '\\' ? 2 : 1));
            else
                CheckClassRange();
        }
    }

    private void CheckClassRange()
    {
        var first = ReadClassCharacter();
        if (!Eat("-") || Current == ']' || !HasMore)
            return;
        var last = ReadClassCharacter();
        if (first == NoCharacter || last == NoCharacter ? _isUnicode : first > last)
            Fault("has an invalid range of characters");
    }

    private int ReadClassCharacter()
    {
        if (Eat("\\"))
            return ReadCharacterEscape(isInClass: true);
        var isPair = _isUnicode && char.IsSurrogatePair(_pattern, _at);
        _at += isPair ? 2 : 1;
        return isPair ? char.ConvertToUtf32(_pattern, _at - 2) : _pattern[_at - 1];
    }

    private int ReadCharacterEscape(bool isInClass)
    {
        var letter = _pattern[_at++];
        switch (letter)
        {
            case 'd' or 'D' or 's' or 'S' or 'w' or 'W':
                return NoCharacter;
            case 'p' or 'P' when _isUnicode && Eat("{") && _pattern.IndexOf('}', _at) is var end && end > _at:
                _at = end + 1;
                return NoCharacter;
            case 'b' or 't' or 'n' or 'v' or 'f' or 'r':
                return 8 + "btnvfr".IndexOf(letter, StringComparison.Ordinal);
            case 'c' when char.IsAsciiLetter(Current) || (isInClass && !_isUnicode && (JsChars.IsDigit(Current) || Current == '_')):
                return _pattern[_at++] % 32;
            case 'c' when !_isUnicode:
                _at--;
                return '\\';
            case '0' when !JsChars.IsDigit(Current):
                return 0;
            case >= '0' and <= '7' when !_isUnicode:
                var octal = letter - '0';
                for (var left = octal < 4 ? 2 : 1; left > 0 && Current is >= '0' and <= '7'; left--)
                    octal = octal * 8 + _pattern[_at++] - '0';
                return octal;
            case 'x' when ReadHex(2) is { } unit:
                return unit;
            case 'u' when ReadUnicodeEscape() is { } codePoint:
                return codePoint;
            default:
                var isSyntax = @"^$\.*+?()[]{}|/".Contains(letter, StringComparison.Ordinal) || (isInClass && letter == '-');
                return isSyntax || !_isUnicode ? letter : Fault($"has an invalid escape, \\{letter}");
        }
    }

    private int? ReadUnicodeEscape()
    {
        if (_isUnicode && Eat("{"))
            return ReadHex(_pattern.IndexOf('}', _at) - _at) is <= 0x10FFFF and var codePoint && Eat("}") ? codePoint : null;
        var lead = ReadHex(4);
        var afterLead = _at;
        if (_isUnicode && lead is >= 0xD800 and <= 0xDBFF && Eat("\\u") && ReadHex(4) is >= 0xDC00 and <= 0xDFFF and var trail)
            return char.ConvertToUtf32((char)lead, (char)trail);
        _at = afterLead;
        return lead;
    }

    private int? ReadHex(int digits)
    {
        if (digits <= 0 || _at + digits > _pattern.Length || !int.TryParse(_pattern.AsSpan(_at, digits), NumberStyles.AllowHexSpecifier, null, out var value) || value < 0)
            return null;
        _at += digits;
        return value;
    }
}
