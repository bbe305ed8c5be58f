namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log CannotMinifyJsx(Location location) =>
        new("MINIFY_ERROR", "JSX cannot be minified") { Location = location, Hint = "compile it with the jsx option, or turn minify off" };

    public static Log InvalidNameCache(string file, string reason) =>
        new("INVALID_NAME_CACHE", $"{file} is not a name cache. {reason}") { Hint = "mend the file, or delete it to start with new names" };
}
