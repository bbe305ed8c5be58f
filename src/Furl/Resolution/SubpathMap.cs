using System.Text.Json;

namespace Furl.Resolution;

/// <summary>A package's <c>exports</c> or <c>imports</c>, matched as Node's documentation describes.</summary>
internal sealed class SubpathMap
{
    private readonly Dictionary<string, JsonElement> _exact = [];

    // Keys with a `*`, and the older kind that ends in a slash; the most specific first.
    private readonly List<(string Prefix, string? Suffix, JsonElement Target)> _patterns = [];

    public SubpathMap(IEnumerable<KeyValuePair<string, JsonElement>> entries)
    {
        foreach (var (key, target) in entries)
        {
            var star = key.IndexOf('*');
            if (star >= 0)
                _patterns.Add((key[..star], key[(star + 1)..], target));
            else if (key.EndsWith('/'))
                _patterns.Add((key, null, target));
            else
                _exact[key] = target;
        }
        _patterns.Sort(static (left, right) => left.Prefix.Length != right.Prefix.Length
            ? right.Prefix.Length - left.Prefix.Length
            : (right.Suffix?.Length ?? -1) - (left.Suffix?.Length ?? -1));
    }

    public IEnumerable<string> ExactKeys => _exact.Keys;

    public static SubpathMap ForExports(JsonElement exports) =>
        new(exports.Fields().Any(static field => field.Key.StartsWith('.')) ? exports.Fields() : [new(".", exports)]);

    /// <summary>Null when the subpath is not offered under these conditions.</summary>
    public SubpathTarget? Match(string subpath, string[] conditions, bool allowsPackages)
    {
        if (_exact.TryGetValue(subpath, out var exact))
            return Choose(exact, conditions, allowsPackages, out _);
        foreach (var (prefix, suffix, value) in _patterns)
        {
            var fixedLength = prefix.Length + (suffix?.Length ?? 0);
            if (subpath.Length <= fixedLength || !subpath.StartsWith(prefix, StringComparison.Ordinal) || !subpath.EndsWith(suffix ?? "", StringComparison.Ordinal))
                continue;
            if (Choose(value, conditions, allowsPackages, out _) is not { } target)
                return null;
            var rest = subpath.Substring(prefix.Length, subpath.Length - fixedLength);
            return new(suffix is null ? target.Path + rest : target.Path.Replace("*", rest), target.IsValid && StaysInside(rest), IsExact: suffix is not null);
        }
        return null;
    }

    /// <param name="value">A path, a list of fallbacks, or an object of conditions.</param>
    /// <param name="conditions">The active conditions.</param>
    /// <param name="allowsPackages">Whether a target may name another package.</param>
    /// <param name="isBlocked">A <c>null</c> target or an empty list matched, which ends the search.</param>
    private static SubpathTarget? Choose(JsonElement value, string[] conditions, bool allowsPackages, out bool isBlocked)
    {
        isBlocked = value.ValueKind == JsonValueKind.Null;
        if (value.Text() is { } path)
            return new(path, path.StartsWith("./", StringComparison.Ordinal) ? StaysInside(path.AsSpan(2)) : allowsPackages && path is not ("" or ['.' or '/', ..]), IsExact: true);
        foreach (var (condition, branch) in value.Fields())
        {
            if (condition != "default" && !conditions.Contains(condition))
                continue;
            var target = Choose(branch, conditions, allowsPackages, out isBlocked);
            if (target is not null || isBlocked)
                return target;
        }
        SubpathTarget? invalid = null;
        isBlocked |= value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0;
        foreach (var fallback in value.Items())
        {
            var target = Choose(fallback, conditions, allowsPackages, out var isNull);
            if (target is { IsValid: true })
                return target;
            invalid ??= target;
            isBlocked |= isNull;
        }
        return invalid;
    }

    private static bool StaysInside(ReadOnlySpan<char> path)
    {
        foreach (var range in path.SplitAny('/', '\\'))
        {
            if (path[range] is "." or ".." or "node_modules")
                return false;
        }
        return true;
    }
}

/// <param name="Path">A path from the package's folder, or in <c>imports</c> also a package.</param>
/// <param name="IsValid">False for a target that leaves the package.</param>
/// <param name="IsExact">False when an extension or index file may still be added.</param>
internal readonly record struct SubpathTarget(string Path, bool IsValid, bool IsExact);
