using System.Runtime.CompilerServices;

namespace Furl.Shaking;

/// <summary>The questions being answered right now. A value that depends on itself (<c>var a = b, b = a</c>) finds its own.</summary>
internal sealed class OpenQuestions
{
    private const int LongestScan = 16;

    private readonly (Value Subject, PropertyPath Path)[] _first = new (Value, PropertyPath)[LongestScan];
    private readonly HashSet<(Value, PropertyPath)> _rest = [];
    private int _count;

    /// <summary>If true, <see cref="Leave"/> must follow.</summary>
    public bool TryEnter(Value subject, PropertyPath path)
    {
        foreach (ref var open in _first.AsSpan(0, Math.Min(_count, LongestScan)))
        {
            if (open.Subject.Equals(subject) && open.Path.Equals(path))
                return false;
        }

        if (_count < LongestScan)
            _first[_count] = (subject, path);
        else
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (!_rest.Add((subject, path)))
                return false;
        }

        _count++;
        return true;
    }

    public void Leave(Value subject, PropertyPath path)
    {
        if (--_count >= LongestScan)
            _rest.Remove((subject, path));
    }
}
