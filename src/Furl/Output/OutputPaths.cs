namespace Furl.Output;

/// <summary>Paths as text, for ids that need not exist on disk. Either slash is read; forward slashes are written.</summary>
internal static class OutputPaths
{
    public static bool IsAbsolute(string path) => path is ['/' or '\\', ..] || (path is [_, ':', '/' or '\\', ..] && char.IsAsciiLetter(path[0]));

    public static bool IsRelative(string path) => path is "." or ".." or ['.', '/', ..] or ['.', '.', '/', ..];

    public static string WithForwardSlashes(string path) => path.Replace('\\', '/');

    public static string BaseName(string path)
    {
        var name = path.AsSpan().TrimEnd('/');
        return name[(LastSlash(name) + 1)..].ToString();
    }

    public static string DirectoryName(string path) => LastSlash(path.AsSpan().TrimEnd('/')) switch
    {
        < 0 => path is ['/', ..] ? "/" : ".",
        0 => "/",
        var slash => path[..slash],
    };

    /// <summary>With its dot. A leading dot starts a hidden file's name, not an extension.</summary>
    public static string Extension(string path)
    {
        var name = BaseName(path);
        var dot = name.LastIndexOf('.');
        return dot <= 0 || name == ".." ? "" : name[dot..];
    }

    public static string WithoutExtension(string path) => path[..^Extension(path).Length];

    /// <summary>Removes <c>.</c>, <c>..</c> and doubled or trailing slashes.</summary>
    public static string Normalize(string path)
    {
        if (OperatingSystem.IsWindows())
            path = WithForwardSlashes(path);
        if (path is not ([] or ['.', ..] or [.., '/']) && !path.Contains("/.", StringComparison.Ordinal) && !path.Contains("//", StringComparison.Ordinal))
            return path;
        var isRooted = path is ['/', ..];
        var kept = new List<string>();
        foreach (var part in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (part == ".." && kept is [.., not ".."])
                kept.RemoveAt(kept.Count - 1);
            else if (part != "." && !(part == ".." && isRooted))
                kept.Add(part);
        }

        return isRooted ? "/" + string.Join('/', kept) : kept.Count == 0 ? "." : string.Join('/', kept);
    }

    public static string Resolve(string directory, string path) =>
        Normalize((OperatingSystem.IsWindows() ? IsAbsolute(path) : path is ['/', ..]) ? path : $"{directory}/{path}");

    /// <summary>The way from a folder to a path. Both are normal, and both absolute or both relative to one place.</summary>
    public static string Relative(string from, string to)
    {
        from = from == "." ? "" : from.TrimEnd('/');
        to = to == "." ? "" : to.TrimEnd('/');
        var shared = from.AsSpan().CommonPrefixLength(to);
        if ((shared < from.Length && from[shared] != '/') || (shared < to.Length && to[shared] != '/'))
            shared = Math.Max(0, from.AsSpan(0, shared).LastIndexOf('/'));
        var up = from.AsSpan(shared).TrimStart('/');
        var down = to.AsSpan(shared).TrimStart('/');
        var steps = up.IsEmpty ? "" : string.Concat(Enumerable.Repeat("../", up.Count('/') + 1));
        return down.IsEmpty ? steps.TrimEnd('/') : string.Concat(steps, down);
    }

    private static int LastSlash(ReadOnlySpan<char> path) => OperatingSystem.IsWindows() ? path.LastIndexOfAny('/', '\\') : path.LastIndexOf('/');
}
