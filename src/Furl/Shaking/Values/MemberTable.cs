using Furl.Syntax;

namespace Furl.Shaking.Values;

/// <summary>A property as written. Its key may be vague; <paramref name="Kind"/> only tells accessors from the rest.</summary>
internal record struct Member(PropertyKey Key, Value Value, PropertyKind Kind = PropertyKind.Init)
{
    /// <summary>Whether it takes part when the property is written, or else when it is read.</summary>
    public readonly bool Answers(bool isWrite) => Kind != (isWrite ? PropertyKind.Get : PropertyKind.Set);

    public readonly bool IsAccessor => Kind is PropertyKind.Get or PropertyKind.Set;

    /// <summary>Computed or spread: it may have any key.</summary>
    public readonly bool MatchesAnyKey => Key == PropertyKey.Unknown;
}

/// <summary>Finds the properties that a key may mean. Later ones override earlier ones.</summary>
internal struct MemberTable
{
    private const int LongestScan = 8;

    public readonly Member[] All;

    /// <summary>The indices of members without an exact key, last first.</summary>
    public readonly int[] Vague;
    public readonly bool HasAccessors;
    private Dictionary<PropertyKey, (int Read, int Write)>? _byKey;

    public MemberTable(Member[] members)
    {
        All = members;
        List<int>? vague = null;
        for (var i = members.Length - 1; i >= 0; i--)
        {
            HasAccessors |= members[i].IsAccessor;
            if (!members[i].Key.IsExact)
                (vague ??= []).Add(i);
        }

        Vague = vague is null ? [] : [.. vague];
    }

    /// <summary>The last member with exactly this key, or -1.</summary>
    public int IndexOf(PropertyKey key, bool isWrite)
    {
        // An array's elements stand at their own index.
        if (key.IsIndex && !HasAccessors && PropertyKey.OfIndex(0).Code - key.Code is var index && index < All.Length - 1
            && All[index].Key == key && All[^1].Key == PropertyKey.Length && !All[^1].Value.IsNode)
            return index;
        if (All.Length > LongestScan)
            return (_byKey ??= Index()).TryGetValue(key, out var found) ? isWrite ? found.Write : found.Read : -1;
        var at = All.Length - 1;
        while (at >= 0 && !(All[at].Key == key && All[at].Answers(isWrite)))
            at--;
        return at;
    }

    /// <summary>The member at <paramref name="exact"/>, and those after it that may have any key.</summary>
    public readonly Candidates From(int exact, bool isWrite) => new(this, exact, isWrite);

    public Candidates For(PropertyKey key, bool isWrite) => From(IndexOf(key, isWrite), isWrite);

    private readonly Dictionary<PropertyKey, (int, int)> Index()
    {
        Dictionary<PropertyKey, (int Read, int Write)> byKey = new(All.Length);
        for (var i = 0; i < All.Length; i++)
        {
            var known = byKey.GetValueOrDefault(All[i].Key, (-1, -1));
            byKey[All[i].Key] = (All[i].Answers(isWrite: false) ? i : known.Item1, All[i].Answers(isWrite: true) ? i : known.Item2);
        }

        return byKey;
    }

    internal struct Candidates(MemberTable table, int exact, bool isWrite)
    {
        private readonly Member[] _all = table.All;
        private readonly int[] _vague = table.Vague;
        private int _next = exact < 0 ? 0 : -1, _current;

        public readonly Member Current => _all[_current];

        public readonly Candidates GetEnumerator() => this;

        public bool MoveNext()
        {
            if (_next < 0)
            {
                (_current, _next) = (exact, 0);
                return true;
            }

            while (_next < _vague.Length && (_current = _vague[_next++]) > exact)
            {
                if (_all[_current].MatchesAnyKey && _all[_current].Answers(isWrite))
                    return true;
            }

            return false;
        }
    }
}
