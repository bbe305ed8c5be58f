using Furl.Syntax;

namespace Furl.Chunking;

/// <summary>Relative specifiers between files, both named from the output folder.</summary>
internal static class ImportPaths
{
    /// <param name="importer">The importing file.</param>
    /// <param name="target">The imported file, which may lie outside the output folder.</param>
    /// <param name="dropsJsExtension">AMD loaders add the extension themselves.</param>
    /// <param name="needsFileName">Avoids a specifier such as <c>..</c>, which would mean a folder.</param>
    public static string Between(string importer, string target, bool dropsJsExtension, bool needsFileName)
    {
        var path = Relative(importer, target);
        if (dropsJsExtension && path.EndsWith(".js", StringComparison.Ordinal))
            path = path[..^3];
        if (needsFileName && path.Split('/').All(static part => part is "" or ".."))
            return $"{path}{(path.Length > 0 ? "/" : "")}../{Parts(target)[^1]}";
        return path.Length == 0 ? "." : path is ".." or ['.', '.', '/', ..] ? path : "./" + path;
    }

    /// <summary>The same without a leading <c>./</c>.</summary>
    public static string Relative(string importer, string target)
    {
        var from = Parts(importer).AsSpan();
        var to = Parts(target).AsSpan();
        from = from[..Math.Max(0, from.Length - 1)];
        var shared = from.CommonPrefixLength(to);
        return string.Join('/', [.. Enumerable.Repeat("..", from.Length - shared), .. to[shared..]]);
    }

    /// <summary>For use between single quotes.</summary>
    public static string Escape(string text) => JsString.Quote(text, '\'')[1..^1];

    private static string[] Parts(string path) =>
        Array.FindAll(path.Split('/', '\\'), static part => part is not ("" or "."));
}
