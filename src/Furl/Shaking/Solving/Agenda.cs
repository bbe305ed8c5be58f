using System.Diagnostics.CodeAnalysis;

namespace Furl.Shaking.Solving;

/// <summary>The rules that have to run, each at most once: first in, first out, or at random if there is a seed.</summary>
[SuppressMessage("Security", "CA5394", Justification = "The order only has to be repeatable.")]
internal sealed class Agenda(int? seed)
{
    private readonly Random? _random = seed is { } number ? new(number) : null;
    private List<Slot> _now = [], _later = [];
    private int _next;

    /// <summary>An array of structs needs no check of the element's type on each store.</summary>
    private readonly record struct Slot(Rule Rule);

    public void Add(Rule rule)
    {
        if (rule.IsQueued)
            return;
        rule.IsQueued = true;
        (_random is null ? _later : _now).Add(new(rule));
    }

    public bool TryTake(out Rule rule)
    {
        if (_next == _now.Count)
        {
            _now.Clear();
            (_now, _later, _next) = (_later, _now, 0);
            if (_now.Count == 0)
            {
                rule = null!;
                return false;
            }
        }

        if (_random?.Next(_next, _now.Count) is { } other)
            (_now[_next], _now[other]) = (_now[other], _now[_next]);
        rule = _now[_next++].Rule;
        rule.IsQueued = false;
        return true;
    }
}
