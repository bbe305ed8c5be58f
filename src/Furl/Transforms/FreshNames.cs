using Furl.Binding;
using Furl.Text;

namespace Furl.Transforms;

/// <summary>Hands out names that are not among those in use.</summary>
internal sealed class FreshNames(HashSet<Atom> used)
{
    private readonly HashSet<string> _taken = [];

    public string Take(string wish)
    {
        var stem = Identifiers.MakeLegal(wish);
        var name = stem;
        for (var suffix = 1; used.Contains(Atom.Of(name)) || !_taken.Add(name); suffix++)
            name = $"{stem}_{suffix}";
        return name;
    }
}
