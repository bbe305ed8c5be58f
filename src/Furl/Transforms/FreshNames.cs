using Furl.Binding;
using Furl.Text;

namespace Furl.Transforms;

/// <summary>Hands out names that are not among those in use.</summary>
internal sealed class FreshNames(HashSet<Atom> used)
{
    private readonly HashSet<string> _taken = [];
    private readonly Dictionary<string, int> _lastSuffixes = [];

    public string Take(string wish)
    {
        var stem = Identifiers.MakeLegal(wish);
        var name = stem;
        while (used.Contains(Atom.Of(name)) || !_taken.Add(name))
            name = $"{stem}_{_lastSuffixes[stem] = _lastSuffixes.GetValueOrDefault(stem) + 1}";
        return name;
    }
}
