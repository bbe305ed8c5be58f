namespace Furl.Shaking.Variables;

/// <summary>The paths into a variable that kept code uses, as a tree of keys.</summary>
internal sealed class IncludedPaths
{
    private Dictionary<PropertyKey, IncludedPaths?>? _byKey;

    /// <summary>Everything below this point is used.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>Whether the path is new.</summary>
    public bool Add(PropertyPath path)
    {
        if (IsWhole || path.IsEmpty)
            return false;
        if (!path.Head.IsExact)
        {
            (IsWhole, _byKey) = (true, null);
            return true;
        }

        ref var below = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_byKey ??= [], path.Head, out var existed);
        return (!path.Tail.IsEmpty && (below ??= new()).Add(path.Tail)) || !existed;
    }

    /// <summary>Keeps the same parts of another value. Below the first key everything counts as used.</summary>
    public void IncludeIn(Value value, PropertyPath start)
    {
        if (IsWhole || _byKey is null)
        {
            value.IncludePath(IsWhole ? start.Append(PropertyKey.Unknown) : start);
            return;
        }

        foreach (var (key, below) in _byKey.ToArray())
            value.IncludePath(start.Concat((below is null ? PropertyPath.Empty : PropertyPath.Unknown).Prepend(key)));
    }
}
