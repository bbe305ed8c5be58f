namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log Explanation(string text) => new("WHY", text);

    public static Log Report(string text) => new("REPORT", text);

    public static Log NothingToExplain(string query, string? nearest) => new("WHY_NOT_FOUND", $"No module, package or export in this build is called \"{query}\".")
    {
        Hint = nearest is null ? "give a module's path, a package, an exported name, or path#name" : $"did you mean \"{nearest}\"?",
    };
}
