using System.Buffers;

namespace Furl.Text;

/// <summary>
/// Edits to a source text, addressed by its original byte offsets. Text inserted on the left of an offset
/// belongs to the range that ends there, and is moved or removed with it; text on the right, to the range
/// that starts there. Disposing returns pooled memory; forgetting to is harmless.
/// </summary>
internal sealed partial class EditBuffer : IDisposable
{
    private const int None = -1;
    private const int BucketShift = 8;

    /// <summary>A range of the source. Pieces form two lists: in source order and in output order.</summary>
    private struct Piece
    {
        public int Start;
        public int End;
        public int Previous;
        public int Next;
        public int SourcePrevious;
        public int SourceNext;
        public string? Before;
        public string? After;

        /// <summary>Null while the original text stands.</summary>
        public string? Replacement;
        public bool StoresName;
    }

    private Piece[] _pieces = ArrayPool<Piece>.Shared.Rent(64);
    private int _count = 1;
    private int _first;
    private int _last;
    private int _cursor;
    private string? _intro;
    private string? _outro;

    // For each stretch of the source, some piece that starts in it, so that far jumps need no long walk.
    private int[]? _buckets;
    private ulong[]? _mappedPositions;
    private List<(int Start, int End)>? _indentExclusions;
    private string _indent = "";

    public EditBuffer(SourceText source)
    {
        Source = source;
        _pieces[0] = new Piece { End = source.Length, Previous = None, Next = None, SourcePrevious = None, SourceNext = None };
    }

    public SourceText Source { get; }

    /// <summary>Whether anything has been inserted, replaced, removed or moved.</summary>
    public bool HasEdits => _count > 1 || _intro is not null || _outro is not null
        || _pieces[0] is not { Before: null, After: null, Replacement: null };

    public void Prepend(string text) => _intro = text + _intro;

    public void Append(string text) => _outro += text;

    public void AppendLeft(int at, string text) => LeftOf(at) += text;

    public void AppendRight(int at, string text) => RightOf(at) += text;

    public void PrependLeft(int at, string text)
    {
        ref var inserted = ref LeftOf(at);
        inserted = text + inserted;
    }

    public void PrependRight(int at, string text)
    {
        ref var inserted = ref RightOf(at);
        inserted = text + inserted;
    }

    /// <summary>Removes a range with all that was inserted inside it. An empty range is left alone.</summary>
    public void Remove(int start, int end)
    {
        if (start != end)
            Overwrite(start, end, "");
    }

    /// <param name="start">The first byte to replace.</param>
    /// <param name="end">The end of the range, which must not be empty.</param>
    /// <param name="text">The replacement.</param>
    /// <param name="storeName">Records the original text as a name in the source map.</param>
    /// <param name="contentOnly">Keeps what was inserted at the two ends of the range.</param>
    public void Overwrite(int start, int end, string text, bool storeName = false, bool contentOnly = false)
    {
        if (start >= end)
            throw new ArgumentException($"The range {start}..{end} is empty.");
        var first = SplitAt(start);
        var stop = SplitAt(end);
        ref var piece = ref _pieces[first];
        for (var index = piece.SourceNext; index != stop; index = _pieces[index].SourceNext)
        {
            ref var covered = ref _pieces[index];
            covered.Before = covered.After = null;
            covered.Replacement = "";
        }

        if (!contentOnly)
            piece.Before = piece.After = null;
        piece.Replacement = text;
        piece.StoresName = storeName && piece.End == end;
    }

    /// <summary>Moves a range to just before the offset <paramref name="to"/>.</summary>
    public void Move(int start, int end, int to)
    {
        if (to >= start && to <= end)
            throw new ArgumentException($"The range {start}..{end} cannot move into itself.");
        var first = SplitAt(start);
        SplitAt(end);
        var right = SplitAt(to);
        var last = Find(end - 1);
        Link(_pieces[first].Previous, _pieces[last].Next);
        Link(right == None ? _last : _pieces[right].Previous, first);
        Link(last, right);
    }

    /// <summary>Asks for a mapping at this offset if its text survives. Line starts and edits are always mapped.</summary>
    public void AddMappedPosition(int at) => MappedPositions[at >> 6] |= 1UL << at;

    /// <summary>The bit set behind <see cref="AddMappedPosition"/>, for callers that fill in many positions.</summary>
    public Span<ulong> MappedPositions => _mappedPositions ??= RentCleared<ulong>((Source.Length >> 6) + 1);

    /// <summary>Keeps <see cref="Indent"/> out of a range whose line breaks are data, as in a template.</summary>
    public void ExcludeFromIndent(int start, int end)
    {
        if (start < end)
            (_indentExclusions ??= []).Add((start, end));
    }

    /// <summary>Indents every line of the output that is not empty.</summary>
    public void Indent(string indent) => _indent += indent;

    public void Dispose()
    {
        if (_count == 0)
            return;
        _pieces.AsSpan(0, _count).Clear();
        ArrayPool<Piece>.Shared.Return(_pieces);
        if (_buckets is not null)
            ArrayPool<int>.Shared.Return(_buckets);
        if (_mappedPositions is not null)
            ArrayPool<ulong>.Shared.Return(_mappedPositions);
        (_pieces, _count, _buckets, _mappedPositions) = ([], 0, null, null);
    }

    private static T[] RentCleared<T>(int length)
    {
        var array = ArrayPool<T>.Shared.Rent(length);
        array.AsSpan(0, length).Clear();
        return array;
    }

    private ref string? LeftOf(int at)
    {
        if (at == 0 && Source.Length > 0)
            return ref _intro;
        var right = SplitAt(at);
        var left = right == None ? Find(at - 1) : _pieces[right].SourcePrevious;
        return ref _pieces[left].After;
    }

    private ref string? RightOf(int at)
    {
        var right = Source.Length == 0 ? 0 : SplitAt(at);
        return ref right == None ? ref _outro : ref _pieces[right].Before;
    }

    private void Link(int left, int right)
    {
        (left == None ? ref _first : ref _pieces[left].Next) = right;
        (right == None ? ref _last : ref _pieces[right].Previous) = left;
    }

    /// <summary>The piece that holds the byte at this offset.</summary>
    private int Find(int at)
    {
        if (_count == 1)
            return 0;
        var pieces = _pieces;
        var index = _cursor;
        if (at >= pieces[index].Start && at < pieces[index].End)
            return index;
        var bucket = _buckets.AsSpan(0, (at >> BucketShift) + 1).LastIndexOfAnyExcept(0);
        index = bucket < 0 ? 0 : _buckets![bucket];
        while (at < pieces[index].Start)
            index = pieces[index].SourcePrevious;
        while (at >= pieces[index].End)
            index = pieces[index].SourceNext;
        return _cursor = index;
    }

    /// <summary>The piece that starts at this offset, or none at the end of the source.</summary>
    private int SplitAt(int at)
    {
        if ((uint)at >= (uint)Source.Length)
            return at == Source.Length ? None : throw new ArgumentOutOfRangeException(nameof(at));
        var index = Find(at);
        if (_pieces[index].Start == at)
            return index;
        if (_count == _pieces.Length)
            Grow();
        ref var left = ref _pieces[index];
        if (left.Replacement is { Length: > 0 })
            throw new InvalidOperationException($"Offset {at} lies inside text that is already replaced.");
        var added = _count++;
        _pieces[added] = new Piece
        {
            Start = at,
            End = left.End,
            SourcePrevious = index,
            SourceNext = left.SourceNext,
            After = left.Replacement is null ? left.After : null,
            Replacement = left.Replacement,
        };
        if (left.SourceNext != None)
            _pieces[left.SourceNext].SourcePrevious = added;
        Link(added, left.Next);
        Link(index, added);
        (left.End, left.SourceNext, left.After) = (at, added, null);
        (_buckets ??= RentCleared<int>((Source.Length >> BucketShift) + 1))[at >> BucketShift] = added;
        return _cursor = added;
    }

    private void Grow()
    {
        var larger = ArrayPool<Piece>.Shared.Rent(_count * 4);
        _pieces.CopyTo(larger, 0);
        ArrayPool<Piece>.Shared.Return(_pieces, clearArray: true);
        _pieces = larger;
    }
}
