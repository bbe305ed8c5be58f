using System.Collections.ObjectModel;

namespace Furl.Graph.Loading;

internal static class ImportAttributes
{
    public static IReadOnlyDictionary<string, string> None => ReadOnlyDictionary<string, string>.Empty;

    public static IReadOnlyDictionary<string, string> Of(IReadOnlyList<KeyValuePair<string, string>> pairs)
    {
        if (pairs.Count == 0)
            return None;
        var attributes = new OrderedDictionary<string, string>();
        foreach (var (key, value) in pairs)
            attributes[key] = value;
        return attributes;
    }

    public static bool Differ(IReadOnlyDictionary<string, string> left, IReadOnlyDictionary<string, string> right) =>
        left != right && (left.Count != right.Count || left.Any(pair => right.GetValueOrDefault(pair.Key) != pair.Value));
}
