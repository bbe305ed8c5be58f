using System.Runtime.CompilerServices;
using Furl.Output;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Prints a part with the fewest bytes, or a statement a line if white space is kept. This file has the tokens.</summary>
internal sealed partial class Printer
{
    private readonly Part _part;
    private readonly ByteBuilder _code;
    private readonly MarkList? _marks;
    private readonly List<MappedText[]> _texts = [];
    private readonly bool _isCompact, _hasEs2015;
    private byte _last;
    private StackGuard _stack;
    private int _indent, _textStart;

    /// <summary>The last statement needs a semicolon unless a brace follows.</summary>
    private bool _needsSemicolon;

    // Offsets at which some expressions would be read as something else, or need a space.
    private int _statementStart = -1, _arrowBodyStart = -1, _defaultExportStart = -1, _regExpEnd = -1;

    private Printer(Part part, ByteBuilder code, MarkList? marks)
    {
        (_part, _code, _marks) = (part, code, marks);
        _isCompact = part.Options.RemoveWhitespace;
        _hasEs2015 = (part.Features & SyntaxFeatures.Es2015) != 0;
    }

    /// <summary>Returns one text, or for a wrapper the two around its gap. A part that <paramref name="isAlone"/> may use all cores, and comes in slices.</summary>
    public static List<MappedText[]> Print(Part part, ChunkOrigins? origins, bool endsLine, bool isAlone)
    {
        using var code = new ByteBuilder(part.Length + 64);
        var marks = origins is null ? null : new MarkList(origins, isAlone);
        var printer = new Printer(part, code, marks);
        foreach (var statement in part.Root)
            printer.Statement(statement);
        if (endsLine)
            printer.StartLine();
        else if (printer._needsSemicolon)
            printer.Write(';');
        printer.EndText();
        marks?.Release();
        return printer._texts;
    }

    private void EndText()
    {
        _texts.Add(_marks?.Take(_code, _textStart) ?? [new(_code.Span[_textStart..].ToArray(), default)]);
        _textStart = _code.Length;
    }

    private void Mark(int position, Atom name = default) => _marks?.Add(new(_code.Length, position, name));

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
        if (_defaultExportStart == _code.Length)
            _defaultExportStart++;
        _marks?.SkipSpace(_code.Length);
        Write(' ');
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
