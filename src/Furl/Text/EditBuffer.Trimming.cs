namespace Furl.Text;

internal sealed partial class EditBuffer
{
    /// <summary>Removes white space, original or inserted, from both ends of the output.</summary>
    public void Trim()
    {
        TrimStart();
        TrimEnd();
    }

    private void TrimStart()
    {
        if (KeepsTextAtStart(ref _intro))
            return;
        for (var index = _first; index != None; index = _pieces[index].Next)
        {
            ref var piece = ref _pieces[index];
            if (KeepsTextAtStart(ref piece.Before) || KeepsTextAtStart(ref piece.Replacement))
                return;
            if (piece.Replacement is null)
            {
                var kept = piece.Start + WhiteSpace.LeadingLength(Source.Slice(piece.Start, piece.End));
                if (kept < piece.End)
                {
                    if (SplitAt(kept) != index)
                        _pieces[index].Replacement = "";
                    return;
                }

                piece.Replacement = "";
            }

            if (KeepsTextAtStart(ref piece.After))
                return;
        }
    }

    private void TrimEnd()
    {
        if (KeepsTextAtEnd(ref _outro))
            return;
        for (var index = _last; index != None; index = _pieces[index].Previous)
        {
            ref var piece = ref _pieces[index];
            if (KeepsTextAtEnd(ref piece.After) || KeepsTextAtEnd(ref piece.Replacement))
                return;
            if (piece.Replacement is null)
            {
                var kept = piece.End - WhiteSpace.TrailingLength(Source.Slice(piece.Start, piece.End));
                if (kept == piece.End && kept > piece.Start)
                    return;
                if (kept > piece.Start)
                {
                    var tail = SplitAt(kept);
                    _pieces[tail].Replacement = "";
                    return;
                }

                piece.Replacement = "";
            }

            if (KeepsTextAtEnd(ref piece.Before))
                return;
        }
    }

    private static bool KeepsTextAtStart(ref string? text) => (text = text is null ? null : WhiteSpace.TrimStart(text)) is { Length: > 0 };

    private static bool KeepsTextAtEnd(ref string? text) => (text = text is null ? null : WhiteSpace.TrimEnd(text)) is { Length: > 0 };
}
