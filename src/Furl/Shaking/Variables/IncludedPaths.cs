namespace Furl.Shaking.Variables;

/// <summary>The paths into a variable that kept code uses, as a tree of keys.</summary>
internal sealed class IncludedPaths
{
    /// <summary>Everything below this point is used.</summary>
    private static readonly IncludedPaths Whole = new();

    private SmallSet<PropertyKey> _keys;

    // By the position of the key. Null where nothing below it is used.
    private IncludedPaths?[] _below = [];

    /// <summary>Whether the path, whose first key is exact, is new.</summary>
    public bool Add(PropertyPath path)
    {
        var isNew = _keys.Add(path.Head);
        if (path.Length == 1)
            return isNew;
        var position = _keys.IndexOf(path.Head);
        if (position >= _below.Length)
            Array.Resize(ref _below, (position + 1) * 2);
        ref var below = ref _below[position];
        if (below == Whole)
            return false;
        if (path.Tail.Head.IsExact)
            return (below ??= new()).Add(path.Tail);
        below = Whole;
        return true;
    }

    /// <summary>Keeps the same parts of another value. Below the first key everything counts as used.</summary>
    public void IncludeIn(Value value, PropertyPath start)
    {
        for (int position = 0, count = _keys.Count; position < count; position++)
        {
            var isUsedBelow = position < _below.Length && _below[position] is not null;
            value.IncludePath(start.Concat((isUsedBelow ? PropertyPath.Unknown : PropertyPath.Empty).Prepend(_keys[position])));
        }
    }
}
