namespace Furl.Explaining;

/// <summary>
/// One step of an explanation. Explanations share their ends, and a text is only made when it is shown.
/// </summary>
internal sealed class Reason
{
    private const int ShownAtEachEnd = 12;

    private readonly Lazy<string> _text;
    private readonly Reason? _next;

    // The first of the last few steps.
    private readonly Reason _end;
    private readonly int _length;

    public Reason(Func<string> text, Reason? next = null)
    {
        (_text, _next, _length) = (new(text, LazyThreadSafetyMode.None), next, (next?._length ?? 0) + 1);
        _end = _length <= ShownAtEachEnd ? this : next!._end;
    }

    public IEnumerable<string> Steps
    {
        get
        {
            for (var step = this; step is not null; step = step._next)
                yield return step._text.Value;
        }
    }

    /// <summary>The steps without the middle of a long chain.</summary>
    public List<string> Shortened =>
        _length <= 2 * ShownAtEachEnd ? [.. Steps] : [.. Steps.Take(ShownAtEachEnd), "…", .. _end.Steps];
}
