namespace Furl.Graph.Loading;

/// <summary>Module ids are paths or any other text, and count as absolute in the style of every platform.</summary>
internal static class ModuleIds
{
    public static bool IsAbsolute(string id) =>
        id is ['/', ..] or ['\\', ..] || (id is [var drive, ':', '/' or '\\', ..] && char.IsAsciiLetter(drive));

    public static bool IsRelative(string id) => id is "." or ".." or ['.', '/', ..] or ['.', '.', '/', ..];

    /// <summary>Whether a name would lead somewhere else than into the directory that it is joined to.</summary>
    public static bool IsPath(string name) => IsAbsolute(name) || name is ['.', '/' or '.', ..];

    /// <summary>An id as messages show it: a path is relative to the working directory.</summary>
    public static string Display(string id) =>
        Path.IsPathFullyQualified(id) && !id.Contains('\0') ? Path.GetRelativePath(Environment.CurrentDirectory, id).Replace('\\', '/') : id;
}
