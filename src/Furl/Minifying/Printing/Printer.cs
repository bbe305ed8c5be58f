using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>A place in printed code, the place in the chunk that it came from, and the name that it had there.</summary>
internal record struct PrintMark(int Offset, int Position, Atom Name);

/// <summary>A printed part. A wrapper's other parts go in at <paramref name="GapOffset"/>.</summary>
internal sealed record PrintedPart(ByteBuilder Code, List<PrintMark> Marks, int GapOffset, bool NeedsSemicolon);

/// <summary>Prints a part with the fewest bytes, or a statement a line if white space is kept. This file has the tokens.</summary>
internal sealed partial class Printer(Part part, bool makesMap)
{
    private readonly ByteBuilder _code = new(part.Length / 2 + 64);
    private readonly List<PrintMark> _marks = new(makesMap ? part.Length / 12 : 0);
    private readonly bool _isCompact = part.Options.RemoveWhitespace;
    private readonly bool _hasEs2015 = (part.Features & SyntaxFeatures.Es2015) != 0;
    private byte _last;
    private int _indent, _gapOffset = -1;

    /// <summary>The last statement needs a semicolon unless a brace follows.</summary>
    private bool _needsSemicolon;

    // Offsets at which some expressions would be read as something else, or need a space.
    private int _statementStart = -1, _arrowBodyStart = -1, _defaultExportStart = -1, _regExpEnd = -1;

    public PrintedPart Print()
    {
        foreach (var statement in part.Root)
            Statement(statement);
        return new(_code, _marks, _gapOffset, _needsSemicolon);
    }

    private void Mark(int position, Atom name = default)
    {
        if (!makesMap)
            return;
        var marks = CollectionsMarshal.AsSpan(_marks);
        if (marks.Length > 0 && marks[^1].Offset == _code.Length)
            marks[^1] = new(_code.Length, position, name);
        else
            _marks.Add(new(_code.Length, position, name));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(char punctuation) => _code.Append(_last = (byte)punctuation);

    private void Write(ReadOnlySpan<byte> text)
    {
        _code.Append(text);
        _last = text[^1];
    }

    private void Word(ReadOnlySpan<byte> word)
    {
        SeparateWord();
        Write(word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SeparateWord()
    {
        if (JsChars.IsAsciiIdentifierPart(_last) || _last >= 0x80 || _regExpEnd == _code.Length)
            Separate();
    }

    /// <summary>A space that belongs to no token: what was noted for the next token moves past it.</summary>
    private void Separate()
    {
        var at = _code.Length;
        Write(' ');
        if (_defaultExportStart == at)
            _defaultExportStart++;
        if (_marks.Count > 0 && _marks[^1].Offset == at)
            CollectionsMarshal.AsSpan(_marks)[^1].Offset++;
    }

    private void Space()
    {
        if (!_isCompact)
            Write(' ');
    }

    private void Comma()
    {
        Write(',');
        Space();
    }

    private void WriteOperator(Operator op, bool isAssignment = false)
    {
        var text = Operators.TextOf(op);
        // `a+ +b`, `a- -b`, and the `<!--` and `-->` that scripts read as comments
        if (char.IsAsciiLetter(text[0]))
            SeparateWord();
        else if ((text[0] is '+' or '-' && _last == text[0] && !EndsWithPostfix(op))
            || (op == Operator.Decrement && _code.Span.EndsWith("<!"u8)) || (text[0] == '>' && _code.Span.EndsWith("--"u8)))
        {
            Separate();
        }

        foreach (var character in text)
            Write(character);
        if (isAssignment && op != Operator.Assign)
            Write('=');
    }

    /// <summary>A binary operator can only follow <c>+</c> or <c>-</c> in <c>a++ + b</c>, which needs no space.</summary>
    private static bool EndsWithPostfix(Operator op) => op is Operator.Add or Operator.Subtract;

    private void StartLine()
    {
        if (_needsSemicolon)
            Write(';');
        _needsSemicolon = false;
        if (_isCompact || _code.Length == 0)
            return;
        Write('\n');
        for (var level = 0; level < Math.Min(_indent, 40); level++)
            Write("  "u8);
    }

    private void Open()
    {
        Write('{');
        _indent++;
    }

    private void Close()
    {
        _indent--;
        _needsSemicolon &= !_isCompact;
        if (_last != '{')
            StartLine();
        Write('}');
    }

    private void Name(Term term)
    {
        var symbol = term.Symbol;
        SeparateWord();
        if (symbol.Slot < 0)
        {
            Mark(term.Position);
            Write(symbol.Name.Utf8);
            return;
        }

        Mark(term.Position, symbol.Name);
        var name = _code.Reserve(ShortNames.MaxLength);
        var length = ShortNames.Write(symbol.Slot, name);
        _code.Length += length;
        _last = name[length - 1];
    }

    private static bool HasName(Term term, ReadOnlySpan<byte> name) =>
        term.Kind == TermKind.Name && (term.Symbol.Slot < 0 ? term.Symbol.Name.Utf8.SequenceEqual(name) : ShortNames.SlotOf(name) == term.Symbol.Slot);

    private void Number(Term term)
    {
        Span<byte> text = stackalloc byte[NumberPrinter.MaxLength];
        text = text[..NumberPrinter.Write(term.Number, text)];
        if (text[0] == '-' && _last == '-')
            Separate();
        else if (text[0] is not ((byte)'-' or (byte)'.'))
            SeparateWord();
        Write(text);
    }

    private void String(Term term, bool allowsTemplate)
    {
        StringPrinter.AppendQuoted(_code, term.Bytes, allowsTemplate && _hasEs2015);
        _last = (byte)'"';
    }
}
