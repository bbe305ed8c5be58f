namespace Furl.Shaking;

/// <summary>The names in <c>manualPureFunctions</c>. Everything reached through one of them is pure too.</summary>
internal sealed class PureFunctions
{
    private readonly Dictionary<PropertyKey, PureFunctions> _members = [];
    private bool _isPure;

    public PureFunctions(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            var level = this;
            foreach (var key in name.Split('.').Select(PropertyKey.Of))
                level = level._members.TryGetValue(key, out var next) ? next : level._members[key] = new([]);
            level._isPure = true;
        }
    }

    public bool Covers(PropertyKey name, PropertyPath path) =>
        _members.TryGetValue(name, out var level) && (level._isPure || (!path.IsEmpty && level.Covers(path.Head, path.Tail)));
}
