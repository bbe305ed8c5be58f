using System.Collections.Concurrent;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// Reads a chunk into parts. A large one is cut wherever the text looks like the start of a top-level
/// declaration. The guess is proved by parsing: a cut inside a function, template or comment leaves a piece
/// that is not a program, and that piece is then joined to its neighbours. The cuts depend on the text alone.
/// </summary>
internal sealed class ChunkReader(SourceText code, ChunkFacts chunk, MinifyOptions options, ChunkMemory memory)
{
    /// <summary>About how much one thread takes at a time. A part's tree then fits in the processor's cache.</summary>
    private const int PartLength = 384 << 10;

    private readonly ConcurrentStack<PieceParser> _idleParsers = new();

    /// <summary>The function around the parts, in the formats that have one. Its own names stay as they are.</summary>
    public Part? Wrapper { get; private set; }

    public List<Part> Parts { get; } = [];

    public void Read()
    {
        if (code.Length >= PartLength * 3 && FindCuts() is { Count: >= 2 } cuts && TryRead(cuts))
            return;
        Wrapper = null;
        Parts.Clear();
        Parts.Add(Build(new(ParsedText.Parse(code, chunk), code, chunk.FileName, 0), chunk.IsModule));
    }

    private List<int> FindCuts()
    {
        var cuts = new List<int>();
        var indent = chunk.IsWrapped ? IndentOfWrappedCode() : [];
        for (var at = chunk.IsWrapped ? 0 : PartLength; at < code.Length && NextCut(at, indent) is >= 0 and var cut; at = cut + PartLength)
            cuts.Add(cut);
        return cuts;
    }

    private ReadOnlySpan<byte> IndentOfWrappedCode()
    {
        var text = code.Bytes.AsSpan();
        var directive = text[..Math.Min(text.Length, 1 << 16)].IndexOf("'use strict';\n\n"u8);
        var body = directive < 0 ? "\t"u8 : text[(directive + "'use strict';\n\n".Length)..];
        var indent = body[..(body.Length - body.TrimStart(" \t"u8).Length)];
        // System's code is further in, in the function `execute`.
        var execute = chunk.Format == Output.OutputFormat.System ? text.IndexOf("execute: ("u8) : -1;
        if (execute < 0)
            return indent;
        body = text[(execute + text[execute..].IndexOf((byte)'\n'))..].TrimStart((byte)'\n');
        return body[..(body.Length - body.TrimStart(" \t"u8).Length)];
    }

    /// <summary>After a line that ends a statement and an empty line, before a declaration.</summary>
    private int NextCut(int from, ReadOnlySpan<byte> indent)
    {
        var text = code.Bytes.AsSpan();
        for (var at = from; text[at..].IndexOf("\n\n"u8) is >= 0 and var found; at++)
        {
            at += found;
            if (at == 0 || text[at - 1] is not ((byte)';' or (byte)'}') || !text[(at + 2)..].StartsWith(indent) || text[(at + 2 + indent.Length)..] is [<= (byte)' ', ..])
                continue;
            var next = text[JsChars.SkipTrivia(text, at)..];
            if (next.StartsWith("function "u8) || next.StartsWith("class "u8) || next.StartsWith("const "u8) || next.StartsWith("var "u8) || next.StartsWith("let "u8))
                return at + 2;
        }

        return -1;
    }

    private bool TryRead(List<int> cuts)
    {
        Part? tail = null;
        var isStrict = chunk.IsModule || StartsWithUseStrict();
        if (!chunk.IsWrapped)
            cuts = [0, .. cuts, code.Length];
        else if (!TryReadWrapper(cuts[0], cuts[^1], ref isStrict, out tail))
            return false;

        var pieces = new Part?[cuts.Count - 1];
        Workers.For(pieces.Length, at => pieces[at] = TryBuild(cuts[at], cuts[at + 1], isStrict));
        for (var at = 0; at < pieces.Length; at++)
        {
            if (pieces[at] is null && !TryJoin(pieces, cuts, ref at, isStrict))
                return false;
        }

        Parts.AddRange(pieces.Append(tail).OfType<Part>());
        return true;
    }

    /// <summary>A piece that fails has a bad cut at its end, and so the piece where that construct ends fails too.</summary>
    private bool TryJoin(Part?[] pieces, List<int> cuts, ref int first, bool isStrict)
    {
        var next = Array.IndexOf(pieces, null, first + 1);
        foreach (var last in (ReadOnlySpan<int>)[next, Array.LastIndexOf(pieces, null)])
        {
            if (last <= first || (pieces[first] = TryBuild(cuts[first], cuts[last + 1], isStrict)) is null)
                continue;
            while (first < last)
                pieces[++first] = null;
            return true;
        }

        return false;
    }

    private bool StartsWithUseStrict() => code.Bytes.AsSpan(JsChars.SkipTrivia(code.Bytes, HashbangLength(code.Bytes))).StartsWith("'use strict';"u8);

    public static int HashbangLength(ReadOnlySpan<byte> text) => text.StartsWith("#!"u8) ? JsChars.LineLength(text) : 0;

    private Part? TryBuild(int start, int end, bool isStrict)
    {
        var parser = _idleParsers.TryPop(out var idle) ? idle : new();
        var part = parser.TryParse(code.Slice(start, end)) is { } tree ? Build(new(tree, code, chunk.FileName, start), isStrict) : null;
        _idleParsers.Push(parser);
        return part;
    }

    private Part Build(ParsedText text, bool isStrict)
    {
        var part = Build(text, text.Tree.Root, 0, text.Tree.Root.Statements.Count, isStrict);
        AddComments(part, text);
        return part;
    }

    private Part Build(ParsedText text, Node owner, int from, int to, bool isStrict)
    {
        var part = new Part(options, chunk, text.Tree.Source.Length, memory);
        new TermBuilder(part, text).Build(owner, from, to, isStrict);
        return part;
    }

    private void AddComments(Part part, ParsedText text)
    {
        foreach (var (start, end) in options.KeepLicenseComments ? text.Tree.Facts.Comments : [])
        {
            var comment = text.Tree.Source.Slice(start, end);
            if (comment[0] == '/' && SyntaxFacts.IsLicenseComment(comment))
                part.Comments.Add((text.PositionOf(start), comment.ToArray()));
        }
    }

    /// <summary>Parses the chunk without its middle. The statements that are left around the gap become the first and the last part.</summary>
    private bool TryReadWrapper(int gapStart, int gapEnd, ref bool isStrict, out Part? tail)
    {
        tail = null;
        if (new PieceParser().TryParse([.. code.Slice(0, gapStart), .. code.Slice(gapEnd, code.Length)]) is not { } tree)
            return false;
        var owner = tree.Root;
        for (var isDeeper = true; isDeeper;)
        {
            isDeeper = false;
            if (owner.Parent.IsFunction && owner.Kind == NodeKind.BlockStatement)
                isStrict |= TermBuilder.HasUseStrict(owner.Statements);
            foreach (var child in owner.Children)
            {
                if (child.Start < gapStart && child.End > gapStart)
                    (owner, isDeeper) = (child, true);
            }
        }

        if (owner.Kind != NodeKind.BlockStatement || !owner.Parent.IsFunction || Array.Exists(tree.Facts.Comments, comment => comment.Start < gapStart && comment.End > gapStart))
            return false;
        var statements = owner.Statements;
        int first = 0, split = 0;
        while (first < statements.Count && statements[first] is { Kind: NodeKind.ExpressionStatement, IsDirective: true })
            first++;
        while (split < statements.Count && statements[split].Start < gapStart)
            split++;

        var text = new ParsedText(tree, code, chunk.FileName, 0, gapStart, gapEnd - gapStart);
        Wrapper = new Part(options with { Compress = false, Mangle = false }, chunk, 0, memory);
        new TermBuilder(Wrapper, text) { GapOwner = owner }.Build(tree.Root, 0, tree.Root.Statements.Count, isStrict: false);
        AddComments(Wrapper, text);
        Parts.Add(Build(text, owner, first, split, isStrict));
        tail = Build(text, owner, split, statements.Count, isStrict);
        return true;
    }
}
