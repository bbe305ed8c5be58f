using System.Runtime.InteropServices;
using Furl.Binding;
using Furl.Graph;

namespace Furl.Rendering;

/// <summary>The names in use at a chunk's top level. A name that is taken gives <c>name$1</c>, <c>name$2</c>…</summary>
internal sealed class NamePool(int capacity)
{
    // For each name in use: the least suffix that may still be free.
    private readonly Dictionary<string, int> _taken = new(capacity);
    private HashSet<(SymbolId, string)>? _barred;
    private HashSet<SymbolId>? _capitalised;

    public void Reserve(params IEnumerable<string> names)
    {
        foreach (var name in names)
            _taken.TryAdd(name, 1);
    }

    /// <summary>Keeps one variable from a name that others may have.</summary>
    public void Bar(SymbolId variable, string name) => (_barred ??= []).Add((variable, name));

    /// <summary>For a tag in JSX that stays, where a small initial would name an element and not a variable.</summary>
    public void Capitalise(SymbolId variable) => (_capitalised ??= []).Add(variable);

    public bool IsCapitalised(SymbolId variable) => _capitalised?.Contains(variable) == true;

    public string Take(string wish, SymbolId variable = default)
    {
        if (IsCapitalised(variable))
            wish = char.ToUpperInvariant(wish[0]) + wish[1..];
        if (!_taken.TryGetValue(wish, out var suffix) && !Identifiers.IsReserved(wish) && !IsBarred(variable, wish))
        {
            _taken[wish] = 1;
            return wish;
        }

        var leftGap = false;
        for (suffix = Math.Max(suffix, 1); ; suffix++)
        {
            var name = string.Concat(wish, "$", Identifiers.ToBase64(suffix));
            if (IsBarred(variable, name))
                leftGap = true;
            else if (_taken.TryAdd(name, 1))
            {
                if (!leftGap && _taken.ContainsKey(wish))
                    CollectionsMarshal.GetValueRefOrNullRef(_taken, wish) = suffix + 1;
                return name;
            }
        }
    }

    private bool IsBarred(SymbolId variable, string name) => _barred?.Contains((variable, name)) == true;
}
