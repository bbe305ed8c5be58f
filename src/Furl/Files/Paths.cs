namespace Furl.Files;

/// <summary>Node's <c>path</c> functions for this platform. Code that has a file system uses its <see cref="IFileSystem.Paths"/>.</summary>
internal static class Paths
{
    public static bool IsAbsolute(string path) => PathRules.Native.IsAbsolute(path);

    public static string Normalize(string path) => PathRules.Native.Normalize(path);

    public static string Join(string first, string second) => PathRules.Native.Join(first, second);

    public static string Resolve(string path) => PathRules.Native.Resolve(path);

    public static string Resolve(string directory, string path) => PathRules.Native.Resolve(directory, path);

    public static string Relative(string from, string to) => PathRules.Native.Relative(from, to);

    public static string DirName(string path) => PathRules.Native.DirName(path);

    public static string BaseName(string path) => PathRules.Native.BaseName(path);

    public static string ExtName(string path) => PathRules.Native.ExtName(path);

    /// <summary>Whether a specifier is <c>.</c> or <c>..</c>, or starts with either and a slash.</summary>
    public static bool IsRelativeSpecifier(ReadOnlySpan<char> specifier) =>
        specifier is "." or ".." or ['.', '/' or '\\', ..] or ['.', '.', '/' or '\\', ..];
}
