using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Syntax;

/// <summary>
/// A recursive-descent parser with its lexer. Each thread keeps one, with its buffers, so that parsing allocates only the
/// finished tree. Its methods return node indices; a child's index is always below its parent's.
/// </summary>
internal sealed unsafe partial class Parser
{
    /// <summary>Chains that grow to the left (<c>a + b + c</c>, <c>a.b().c()</c>) and <c>else if</c> do not count.</summary>
    public const int MaxNesting = 25_000;

    // Zeros after the source let scanners read whole vectors, and stop without a bounds check.
    private const int Padding = 64;
    private const int LargestOwnSource = 128 << 10;
    private const int LargestKeptSource = 16 << 20;

    [ThreadStatic]
    private static Parser? t_idle;

    [ThreadStatic]
    private static Parser? t_lender;

    // Fresh memory is slower to touch than to parse, so the threads share one set of large buffers.
    private static Parser? s_idleForLarge;

    private readonly PinnedBuffer<byte> _textBuffer = new();
    private byte* _text;
    private int _length;
    private SourceText _source = null!;
    private ParseOptions _options;
    private SyntaxFacts _facts = null!;
    private SloppySyntax? _latestSloppySyntax;
    private bool _hasInvalidUtf8;
    private Context _context;
    private int _depth;

    [Flags]
    private enum Context
    {
        None = 0,
        Await = 1 << 0,
        Yield = 1 << 1,
        Return = 1 << 2,
        NewTarget = 1 << 3,
        SuperProperty = 1 << 4,
        SuperCall = 1 << 5,
        NoArguments = 1 << 6,
        Break = 1 << 7,
        Continue = 1 << 8,
        TopLevel = 1 << 9,
        StaticBlock = 1 << 10,
        Ambient = 1 << 11,
        InheritedByArrows = NewTarget | SuperProperty | SuperCall | NoArguments,
    }

    /// <exception cref="BuildException">PARSE_ERROR, at the first fault.</exception>
    public static SyntaxTree Parse(SourceText source, ParseOptions options = default)
    {
        var isLarge = source.Length > LargestOwnSource;
        var parser = (isLarge ? Interlocked.Exchange(ref s_idleForLarge, null) : t_idle) ?? new Parser();
        try
        {
            parser.Begin(source, options);
            return parser.Finish(parser.ParseProgram());
        }
        finally
        {
            parser._source = null!;
            if (!isLarge)
                t_idle = parser;
            else if (source.Length <= LargestKeptSource)
                s_idleForLarge = parser;
        }
    }

    /// <summary>For a tree that is only rewritten to text: it lasts until this thread's next such call.</summary>
    public static SyntaxTree ParseBriefly(SourceText source, ParseOptions options) =>
        source.Length > LargestOwnSource ? Parse(source, options) : (t_lender ??= new()).ParseInPlace(source, options);

    /// <summary>The tree lasts until this parser's next use, and only the nodes that its root leads to mean anything.</summary>
    public SyntaxTree ParseInPlace(SourceText source, ParseOptions options)
    {
        Begin(source, options);
        return Finish(ParseProgram(), lendsNodes: true);
    }

    private void Begin(SourceText source, ParseOptions options)
    {
        (_source, _options, _facts, _length) = (source, options, new(), source.Length);
        if (_textBuffer.Items.Length < _length + Padding)
            _text = _textBuffer.Replace(Math.Max(_length + _length / 16 + Padding, Math.Max(1 << 14, _textBuffer.Items.Length * 2)));
        source.Bytes.CopyTo(_textBuffer.Items, 0);
        _textBuffer.Items.AsSpan(_length, Padding).Clear();
        _hasInvalidUtf8 = !source.IsAscii && !Utf8.IsValid(source.Bytes);
        _context = Context.TopLevel | (options.IsScript ? Context.NewTarget : Context.Await) | (options.AllowReturnOutsideFunction ? Context.Return : 0);
        _start = _end = _lastEnd = _depth = _annotationsEnd = _firstLabel = _classDepth = 0;
        _arrowStart = _suspensionStart = -1;
        _latestSloppySyntax = null;
        _annotations.Clear();
        _comments.Clear();
        _labels.Clear();
        _patternOnlyProperties.Clear();
        _privateNameUses.Clear();
        BeginTypeScript();
        BeginTree();
    }

    private bool In(Context context) => (_context & context) != 0;

    /// <summary>Counts a level of nesting. True means that the caller must continue through <see cref="OnFreshStack"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Descend() => (++_depth & 15) == 0 && IsStackLow();

    private bool IsStackLow() => _depth > MaxNesting ? throw TooDeep() : DeepStack.IsLow;

    private int OnFreshStack<TState>(TState state, Func<Parser, TState, int> parse)
    {
        _depth--;
        try
        {
            return DeepStack.Continue((Parser: this, state, parse), static call => call.parse(call.Parser, call.state));
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooDeep();
        }
    }

    /// <summary>Guards a recursion that is too rare to earn inline checks.</summary>
    private int Nested<TState>(TState state, Func<Parser, TState, int> parse)
    {
        if (Descend())
            return OnFreshStack((state, parse), static (parser, call) => parser.Nested(call.state, call.parse));
        var node = parse(this, state);
        _depth--;
        return node;
    }

    private BuildException TooDeep() =>
        Error(_start, $"The code is nested more than {Math.Min(_depth, MaxNesting)} levels deep", "move the inner parts into variables or functions");

    private BuildException Error(int at, string message, string? hint = null)
    {
        at = Math.Min(at, _length);
        var end = at == _start ? Math.Clamp(_end, at, _length) : at;
        return new(Logs.ParseError(new(_options.File ?? "", _source, at, end), message, hint));
    }

    [DoesNotReturn]
    private void Fail(int at, string message, string? hint = null) => throw Error(at, message, hint);

    private BuildException Expected(string what)
    {
        var found = _token switch
        {
            Token.End => "the end of the file",
            Token.String => "a string",
            Token.Backtick => "a template",
            _ when _end - _start > 40 => "something else",
            _ => $"\"{TokenText}\"",
        };
        var isTag = _token == Token.Less && !_options.Jsx && (_text[_end] == '>' || JsChars.IsAsciiIdentifierStart(_text[_end]));
        return Error(_start, $"Expected {what} but found {found}", isTag ? "if this is JSX, name the file .jsx or .tsx, or set the jsx option" : null);
    }

    private string TokenText => _source.Substring(_start, _end);

    private void NoteSloppy(int at, string problem, bool hasStrictSpelling = false)
    {
        _facts.NeedsSloppyMode |= !hasStrictSpelling;
        _latestSloppySyntax = new(at, problem);
        _facts.FirstSloppySyntax ??= _latestSloppySyntax;
    }

    /// <summary>Notes what no module may have, but what "use strict" or Rollup lets pass.</summary>
    private void NoteTolerated(int at, string problem) => _facts.FirstSloppySyntax ??= new(at, problem);

    /// <summary>Ends a module, a class, or code under "use strict". Checking afterwards also covers the parameters before the directive.</summary>
    private void CheckStrictSince(int start)
    {
        if (_latestSloppySyntax is { } sloppy && sloppy.Start >= start && sloppy.Start < _lastEnd)
            Fail(sloppy.Start, sloppy.Problem);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Eat(Token token)
    {
        if (_token != token)
            return false;
        Next();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Expect(Token token)
    {
        if (_token != token)
            FailExpected(token);
        Next();
    }

    [DoesNotReturn]
    private void FailExpected(Token token) => throw Expected('"' + token switch
    {
        Token.OpenParen => "(",
        Token.CloseParen => ")",
        Token.OpenBracket => "[",
        Token.CloseBracket => "]",
        Token.OpenBrace => "{",
        Token.CloseBrace => "}",
        Token.Comma => ",",
        Token.Semicolon => ";",
        Token.Colon => ":",
        Token.Arrow => "=>",
        Token.Assign => "=",
        Token.Greater => ">",
        Token.Slash => "/",
        Token.Ellipsis => "...",
        _ => token.ToString().ToLowerInvariant(),
    } + '"');

    /// <summary>Moves past the comma after an item of a list, which the last item may lack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndItem(Token close)
    {
        if (_token == Token.Comma)
            Next();
        else if (_token != close)
            FailEndItem(close);
    }

    [DoesNotReturn]
    private void FailEndItem(Token close) =>
        throw Expected($"\",\" or \"{(close == Token.CloseParen ? ')' : close == Token.CloseBracket ? ']' : '}')}\"");

    private bool CanEndStatement => _newlineBefore || _token is Token.Semicolon or Token.CloseBrace or Token.End;

    private void EndStatement()
    {
        if (_token == Token.Semicolon)
            Next();
        else if (!CanEndStatement)
            throw Expected("\";\"");
        else if (_isTypeScript)
            KeepStatementEnd();
    }
}
