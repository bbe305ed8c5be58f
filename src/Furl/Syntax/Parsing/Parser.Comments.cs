using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Furl.Syntax;

// Skips comments, and attaches those that are annotations to their nodes.
internal sealed unsafe partial class Parser
{
    private readonly List<Annotation> _annotations = [];
    private readonly List<TextRange> _comments = [];
    private int _annotationsEnd;

    /// <summary>Whether an annotation stands between the previous token and this one.</summary>
    private bool IsAnnotated => _annotationsEnd > _lastEnd;

    private int EndOfLine(int at) => at + JsChars.LineLength(new(_text + at, _length - at));

    private int SkipLineComment(int start)
    {
        var mayBeAnnotation = _text[start + 2] == '#';
        for (var at = start + 2; ;)
        {
            var bytes = Vector128.Load(_text + at);
            var stops = (Matches(bytes, '\n') | Matches(bytes, '\r') | Matches(bytes, '\xE2') | Matches(bytes, '_') | Matches(bytes, '\0')).ExtractMostSignificantBits();
            if (stops == 0)
            {
                at += 16;
                continue;
            }

            at += BitOperations.TrailingZeroCount(stops);
            if (at >= _length || IsLineBreakAt(at))
                return EndComment(start, at, mayBeAnnotation);
            mayBeAnnotation |= _text[at++ - 1] is (byte)'#' or (byte)'@';
        }
    }

    private int SkipBlockComment(int start)
    {
        var underscores = Vector128<byte>.Zero;
        for (var at = start + 2; at < _length; at += 16)
        {
            var (bytes, following) = (Vector128.Load(_text + at), Vector128.Load(_text + at + 1));
            underscores |= Matches(bytes, '_') & Matches(following, '_');
            var ends = (Matches(bytes, '*') & Matches(following, '/')).ExtractMostSignificantBits();
            if (ends == 0)
                continue;
            var end = at + BitOperations.TrailingZeroCount(ends) + 2;
            _newlineBefore = _newlineBefore || JsChars.LineLength(new(_text + start, end - start)) < end - start;
            return EndComment(start, end, _text[start + 2] == '#' || underscores != Vector128<byte>.Zero);
        }

        throw Error(_length, $"The comment that starts on line {_source.PositionOf(start).Line} has no closing \"*/\"");
    }

    private bool SkipHtmlComment(int start)
    {
        NoteTolerated(start, "A module cannot have an HTML comment");
        _facts.NeedsSloppyMode = true;
        var end = EndOfLine(start);
        if (_options.CollectComments)
            _comments.Add(new(start, end));
        return SkipTo(end);
    }

    private int EndComment(int start, int end, bool mayBeAnnotation)
    {
        if (_options.CollectComments)
            _comments.Add(new(start, end));
        if (mayBeAnnotation && AnnotationIn(new(_text + start + 2, end - start - 2)) is { } kind)
        {
            _annotations.Add(new(start, end, kind, 0));
            _annotationsEnd = end;
        }

        return end;
    }

    private static AnnotationKind? AnnotationIn(ReadOnlySpan<byte> comment)
    {
        if (comment is [(byte)'#', ..] && comment.IndexOf("sourceMappingURL="u8) >= 0)
            return AnnotationKind.SourceMappingUrl;
        for (int at; (at = comment.IndexOfAny((byte)'#', (byte)'@')) >= 0;)
        {
            comment = comment[(at + 1)..];
            if (comment.StartsWith("__PURE__"u8))
                return AnnotationKind.Pure;
            if (comment.StartsWith("__NO_SIDE_EFFECTS__"u8))
                return AnnotationKind.NoSideEffects;
        }

        return null;
    }

    /// <summary>The annotations directly before the current token, as a range of <see cref="_annotations"/>.</summary>
    private (int First, int End) CurrentAnnotations()
    {
        var first = _annotations.Count;
        while (first > 0 && _annotations[first - 1].Start >= _lastEnd)
            first--;
        return (first, _annotations.Count);
    }

    /// <summary>Gives annotations to the call or function that <paramref name="node"/> starts with, if there is one.</summary>
    private int Annotate((int First, int End) annotations, int node)
    {
        foreach (ref var annotation in CollectionsMarshal.AsSpan(_annotations)[annotations.First..annotations.End])
        {
            if (annotation.Node != 0 || annotation.Kind == AnnotationKind.SourceMappingUrl || _isTypeScript)
                continue;
            var isPure = annotation.Kind == AnnotationKind.Pure;
            var target = isPure ? LeadingCall(node) : DeclaredFunction(node);
            annotation = annotation with { Node = target };
            if (target != 0)
                _nodes[target].Flags |= isPure ? NodeFlags.PureAnnotation : NodeFlags.NoSideEffectsAnnotation;
        }

        return node;
    }

    private int LeadingCall(int node)
    {
        while (KindOf(node) is NodeKind.MemberExpression or NodeKind.ChainExpression or NodeKind.TaggedTemplateExpression && !IsParenthesized(node))
            node = _nodes[node].A;
        return KindOf(node) is NodeKind.CallExpression or NodeKind.NewExpression ? node : 0;
    }

    private int DeclaredFunction(int node) => KindOf(node) switch
    {
        NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression when !IsParenthesized(node) => node,
        NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration => DeclaredFunction(_nodes[node].A),
        NodeKind.VariableDeclaration when _nodes[node].Variant == (byte)DeclarationKind.Const => DeclaredFunction(ItemsOf(_nodes[node].A)[0]),
        NodeKind.VariableDeclarator => DeclaredFunction(_nodes[node].C),
        _ => 0,
    };
}
