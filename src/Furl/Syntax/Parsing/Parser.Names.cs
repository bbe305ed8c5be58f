using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Furl.Text;

namespace Furl.Syntax;

// Scans names, and checks where they may be variables.
internal sealed unsafe partial class Parser
{
    private const int NameCacheBits = 12;

    /// <summary>Short names seen lately. One comparison finds both the atom and the keyword, without touching shared memory.</summary>
    private readonly CachedName[] _nameCache = new CachedName[1 << NameCacheBits];

    private struct CachedName
    {
        public ulong Low, High;
        public int Atom;
        public Token Token;
    }

    /// <summary>How many bytes from the start are ASCII name characters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NameLength(Vector128<byte> bytes)
    {
        var letters = Vector128.LessThan(((bytes | Vector128.Create((byte)0x20)) + Vector128.Create((byte)(128 - 'a'))).AsSByte(), Vector128.Create((sbyte)(26 - 128)));
        var digits = Vector128.LessThan((bytes + Vector128.Create((byte)(128 - '0'))).AsSByte(), Vector128.Create((sbyte)(10 - 128)));
        return BitOperations.TrailingZeroCount(~((letters | digits).AsByte() | Matches(bytes, '_') | Matches(bytes, '$')).ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanName(int start)
    {
        var bytes = Vector128.Load(_text + start);
        var length = NameLength(bytes);
        _tokenFlags = 0;
        _end = start + length;
        if (length == 16 || _text[start + length] is (byte)'\\' or >= 0x80)
        {
            ScanLongName(start);
            return;
        }

        var key = (bytes & Vector128.LessThan(Vector128<sbyte>.Indices, Vector128.Create((sbyte)length)).AsByte()).AsUInt64();
        var (low, high) = (key.ToScalar(), key.GetElement(1));
        ref var cached = ref _nameCache[(int)((low + high * 31) * 0x9E3779B97F4A7C15 >> (64 - NameCacheBits))];
        if (cached.Low != low || cached.High != high)
            CacheName(ref cached, low, high);
        _name = cached.Atom;
        _token = cached.Token;
    }

    private void CacheName(ref CachedName cached, ulong low, ulong high)
    {
        var name = new ReadOnlySpan<byte>(_text + _start, _end - _start);
        cached = new() { Low = low, High = high, Atom = Atom.Of(name).Id, Token = Keywords.Of(name) };
    }

    private void ScanLongName(int start)
    {
        for (int length; (length = NameLength(Vector128.Load(_text + _end))) > 0;)
            _end += length;
        if (_text[_end] is (byte)'\\' or >= 0x80)
            ScanUnusualName(start);
        else
            (_name, _token) = (Atom.Of(new ReadOnlySpan<byte>(_text + start, _end - start)).Id, Token.Name);
    }

    /// <summary>Scans a name that may have escapes or letters beyond ASCII.</summary>
    private void ScanUnusualName(int start)
    {
        var name = new StringBuilder();
        var at = start;
        _tokenFlags = 0;
        while (true)
        {
            var isEscape = _text[at] == '\\';
            var next = at + 1;
            int codePoint;
            if (isEscape)
            {
                _tokenFlags = NodeFlags.Escaped;
                codePoint = _text[next] == 'u' ? ScanUnicodeEscape(ref next) : -1;
            }
            else
            {
                codePoint = CodePointAt(at, out var length);
                next = at + length;
            }

            if (codePoint < 0 || !(at == start ? JsChars.IsIdentifierStart(codePoint) : JsChars.IsIdentifierPart(codePoint)))
            {
                if (isEscape)
                    Fail(at, "This escape is not a character of a name");
                if (at == start)
                    Fail(_start, $"Unexpected character {(codePoint is > ' ' and < 0x7F ? $"\"{(char)codePoint}\"" : $"U+{codePoint:X4}")}");
                break;
            }

            JsString.AppendCodePoint(name, codePoint);
            at = next;
        }

        var atom = Atom.Of(name.ToString());
        (_name, _end, _token) = (atom.Id, at, Keywords.Of(atom.Utf8));
        if (_tokenFlags == 0 || _token is Token.Arguments or Token.Eval)
            return;
        var isReserved = _token > Token.EscapedKeyword || (_token == Token.Await && IsAwaitReserved) || (_token == Token.Yield && In(Context.Yield));
        _token = isReserved ? Token.EscapedKeyword : _token > Token.Await ? Token.EscapedStrictKeyword : Token.Name;
    }

    private bool ScanPrivateName(int at)
    {
        if (_text[at + 1] is not ((byte)'\\' or >= 0x80) && !JsChars.IsAsciiIdentifierStart(_text[at + 1]))
            Fail(at, "Expected a name after \"#\"");
        _end = at + 1;
        _tokenFlags = 0;
        ScanLongName(at + 1);
        _token = Token.PrivateName;
        return true;
    }

    /// <summary>A variable that is read or written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParseIdentifier()
    {
        if (_token >= Token.Arguments)
            CheckVariableName(_token, _start, _name);
        return TakeName();
    }

    private int ParseBindingIdentifier()
    {
        if (_token is Token.Arguments or Token.Eval)
            NoteSloppy(_start, $"\"{TokenText}\" cannot be declared");
        return ParseIdentifier();
    }

    private void CheckVariableName(Token token, int start, int name)
    {
        if (token > Token.Instanceof)
            throw Expected("a name");
        if (token == Token.Arguments && In(Context.NoArguments))
            Fail(start, "A class field or static block has no \"arguments\"");
        if (token <= Token.Eval)
            return;
        var problem = $"\"{new Atom(name)}\" is a reserved word";
        if (token >= Token.EscapedKeyword || (token == Token.Yield && In(Context.Yield)) || (token == Token.Await && IsAwaitReserved))
            Fail(start, problem, "choose another name");

        // Modules reserve `await`, but strict mode does not.
        if (token == Token.Await && (_options.IsScript || !_facts.HasModuleSyntax))
            NoteTolerated(start, problem);
        else
            NoteSloppy(start, problem, hasStrictSpelling: true);
    }

    private bool IsAwaitReserved => In(Context.Await | Context.StaticBlock) && !In(Context.TopLevel);

    /// <summary>A name after a dot, which may be a reserved word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParseWord() => IsWord ? TakeName() : throw Expected("a name");
}
