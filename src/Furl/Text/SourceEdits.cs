using System.Runtime.InteropServices;
using Furl.Text.SourceMaps;

namespace Furl.Text;

/// <summary>
/// Changes to a source, given in any order by its own offsets. They are only noted; asking for the result sorts
/// them once. Text inserted on the left of an offset belongs to the code before it, and on the right to the code after.
/// </summary>
internal sealed class SourceEdits(SourceText source)
{
    private const int MostSpareNotes = 1 << 13;

    // The notes of a file with JSX take more memory than its tree, so each thread uses its lists again.
    [ThreadStatic]
    private static List<Note>? t_spareNotes;

    [ThreadStatic]
    private static List<Piece>? t_sparePieces;

    private List<Note> _notes = Take(ref t_spareNotes);

    /// <summary>The order of the notes at one offset.</summary>
    private enum Step : byte
    {
        Opening, Left, MoveEnd, Arrival, MoveStart, OverwriteStart, Right, Content, Closing,
    }

    /// <summary><c>Time</c> counts the calls, and <c>Rank</c> orders the notes of one offset and step.</summary>
    private readonly record struct Note(int Offset, Step Step, int Rank, int Time, string? Text) : IComparable<Note>
    {
        /// <summary>Where an overwrite or a move ends.</summary>
        public int End { get; init; }

        public int CompareTo(Note other) => Offset != other.Offset ? Offset - other.Offset
            : Step != other.Step ? (int)Step - (int)other.Step
            : Rank != other.Rank ? Rank - other.Rank
            : Time - other.Time;
    }

    /// <summary>A note that still counts, after the source that is copied before it.</summary>
    private readonly record struct Piece(int CopyStart, Note Note);

    private readonly record struct Overwritten(int Time, int End, bool SparesEdges);

    public SourceText Source { get; } = source;

    public bool HasEdits => _notes.Count > 0;

    private int Now => _notes.Count + 1;

    public void Prepend(string text) => _notes.Add(new(0, Step.Opening, -Now, Now, text));

    public void Append(string text) => _notes.Add(new(Source.Length, Step.Closing, Now, Now, text));

    public void PrependLeft(int offset, string text) => _notes.Add(new(offset, Step.Left, -Now, Now, text));

    public void AppendLeft(int offset, string text) => _notes.Add(new(offset, Step.Left, Now, Now, text));

    public void PrependRight(int offset, string text) => _notes.Add(new(offset, Step.Right, -Now, Now, text));

    public void Remove(int start, int end) => Overwrite(start, end, "");

    /// <summary>
    /// Also voids the earlier edits of the range; with <paramref name="contentOnly"/>, not those at its ends.
    /// </summary>
    public void Overwrite(int start, int end, string text, bool contentOnly = false)
    {
        if (start < end)
        {
            var step = contentOnly ? Step.Content : Step.OverwriteStart;
            _notes.Add(new(start, step, int.MinValue / 2, Now, null) { End = end });
        }

        if (text.Length > 0)
            _notes.Add(new(start, Step.Content, Now, Now, text));
    }

    /// <summary>Moves a range with all its edits. Two moved ranges may be nested, but not overlap otherwise.</summary>
    public void Move(int start, int end, int to)
    {
        if (start == end)
            return;
        var time = Now;
        _notes.Add(new(start, Step.MoveStart, -end, time, null));
        _notes.Add(new(end, Step.MoveEnd, -start, time, null));
        _notes.Add(new(to, Step.Arrival, time, time, null));
    }

    public SourceText ToSourceText()
    {
        using var spans = ToSpans();
        return new(spans.ToBytes());
    }

    public SourceText ToSourceText(out SourceMap map)
    {
        using var spans = ToSpans();
        return spans.ToSourceText(out map);
    }

    public override string ToString() => ToSourceText().ToString();

    /// <summary>Forgets all edits, and leaves their memory to the next file.</summary>
    public void Clear()
    {
        Spare(_notes, ref t_spareNotes);
        _notes = [];
    }

    private static List<T> Take<T>(ref List<T>? spare)
    {
        var list = spare ?? [];
        spare = null;
        return list;
    }

    private static void Spare<T>(List<T> list, ref List<T>? spare)
    {
        list.Clear();
        if (list.Capacity <= MostSpareNotes)
            spare = list;
    }

    public SpanList ToSpans()
    {
        var (pieces, moves) = Settle();
        var spans = new SpanList(Source);
        Stack<int> arrivals = [];
        for (var index = 0; index < pieces.Count; index++)
        {
            var (copyStart, note) = pieces[index];
            spans.Copy(copyStart, note.Offset);
            if (note.Text is not null && note.Step == Step.Content)
                spans.Replace(note.Offset, note.Text);
            else if (note.Text is not null)
                spans.Insert(note.Text);
            else if (note.Step == Step.MoveStart)
                index = moves[note.Time].End;
            else if (note.Step == Step.MoveEnd)
                index = arrivals.Pop();
            else if (note.Step == Step.Arrival)
            {
                arrivals.Push(index);
                index = moves[note.Time].Start;
            }
        }

        Spare(pieces, ref t_sparePieces);
        return spans;
    }

    /// <summary>
    /// The edited text in the order of the source, and the pieces between which each moved range lies.
    /// </summary>
    private (List<Piece> Pieces, Dictionary<int, (int Start, int End)> Moves) Settle()
    {
        _notes.Sort();
        var pieces = Take(ref t_sparePieces);
        pieces.EnsureCapacity(_notes.Count + 1);
        Dictionary<int, (int Start, int End)> moves = [];
        List<Overwritten> open = [];
        var copied = 0;
        foreach (var note in _notes)
        {
            var isVoid = IsOverwrittenLater(note, open);
            if (note.Step == Step.MoveStart)
                moves[note.Time] = (pieces.Count, 0);
            else if (note.Step == Step.MoveEnd)
                moves[note.Time] = (moves[note.Time].Start, pieces.Count);
            pieces.Add(new(Math.Min(copied, note.Offset), isVoid ? note with { Text = null } : note));
            copied = Math.Max(copied, Math.Max(note.Offset, note.End));
            if (note.End > 0)
                open.Add(new(note.Time, note.End, SparesEdges: note.Step == Step.Content));
        }

        pieces.Add(new(copied, new(Source.Length, Step.Closing, 0, 0, null)));
        return (pieces, moves);
    }

    private static bool IsOverwrittenLater(in Note note, List<Overwritten> open)
    {
        var (isVoid, stillOpen) = (false, 0);
        var ranges = CollectionsMarshal.AsSpan(open);
        foreach (var range in ranges)
        {
            if (note.Offset > range.End || (note.Offset == range.End && (range.SparesEdges || note.Step > Step.Left)))
                continue;
            isVoid |= range.Time > note.Time;
            ranges[stillOpen++] = range;
        }

        CollectionsMarshal.SetCount(open, stillOpen);
        return isVoid;
    }
}
