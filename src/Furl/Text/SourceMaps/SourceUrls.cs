namespace Furl.Text.SourceMaps;

/// <summary>Source maps name files by URL. Most of those are relative, and are handled as paths.</summary>
internal static class SourceUrls
{
    /// <summary>True for <c>webpack://app/a.js</c>, and not for the drive in <c>C://a.js</c>.</summary>
    public static bool HasScheme(string source) =>
        source.IndexOf("://", StringComparison.Ordinal) is > 1 and var end && Uri.CheckSchemeName(source[..end]);

    public static string UnderRoot(string? root, string? source) =>
        string.IsNullOrEmpty(root) || HasScheme(source ?? "")
        ? source ?? ""
        : $"{root}{(root.EndsWith('/') ? "" : "/")}{source}";

    /// <summary>
    /// Escapes what would end a <c>sourceMappingURL</c> comment, or be read as a part of a URL's syntax.
    /// </summary>
    public static string OfFileName(string name) => string.Concat(name.Select(static letter =>
        char.IsWhiteSpace(letter) || char.IsControl(letter)
            || letter is '%' or '#' or '?' or ':' or '\\' or '"' or '\'' or '`'
            ? Uri.EscapeDataString(letter.ToString())
            : letter.ToString()));
}
