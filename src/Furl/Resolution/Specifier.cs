namespace Furl.Resolution;

/// <summary>The parts of what an import names.</summary>
internal static class Specifier
{
    /// <summary><c>@scope/name</c> or <c>name</c>, without the subpath.</summary>
    public static ReadOnlySpan<char> PackageName(ReadOnlySpan<char> specifier)
    {
        var start = specifier is ['@', ..] ? specifier.IndexOf('/') + 1 : 0;
        var slash = specifier[start..].IndexOf('/');
        return slash < 0 ? specifier : specifier[..(start + slash)];
    }

    /// <summary>Whether it is an address that the runtime loads itself.</summary>
    public static bool IsUrl(ReadOnlySpan<char> specifier)
    {
        var colon = specifier.IndexOf(':');
        return colon > 1 && !specifier[..colon].Contains('/')
            && (specifier[colon..] is [_, '/', '/', ..] || specifier[..colon] is "data" or "blob" or "bun" or "npm" or "jsr" or "cloudflare");
    }

    /// <summary>Whether the specifier is the name itself or a path below it.</summary>
    public static bool IsOrIsBelow(string specifier, string name) =>
        name.Length > 0 && specifier.StartsWith(name, StringComparison.Ordinal)
        && (specifier.Length == name.Length || name[^1] == '/' || specifier[name.Length] is '/' or '?');
}
