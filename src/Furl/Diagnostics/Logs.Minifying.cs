namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log CannotMinifyJsx(Location location) =>
        new("MINIFY_ERROR", "JSX cannot be minified") { Location = location, Hint = "compile it with the jsx option, or turn minify off" };

    public static Log UnparsableChunk(Log fault) => new("MINIFY_ERROR", $"The chunk cannot be minified, because it is not JavaScript. {fault.Message}")
    {
        Location = fault.Location,
        Hint = "check the banner, footer, intro and outro, and the plugins that change chunks",
    };

    public static Log ChunkTooDeep(string fileName) => new("MINIFY_ERROR", $"{fileName} is nested too deeply to be minified") { Hint = "turn minify off" };

    public static Log InvalidNameCache(string file, string reason) =>
        new("INVALID_NAME_CACHE", $"{file} is not a name cache. {reason}") { Hint = "mend the file, or delete it to start with new names" };

    public static Log InaccessibleNameCache(string file, string verb) =>
        new("INVALID_NAME_CACHE", $"The name cache {file} cannot be {verb}") { Hint = "check that minify.nameCache names a file, and its permissions" };

    public static Log NoPropertyPattern() =>
        new("INVALID_OPTION", "Nothing says which properties to mangle") { Hint = "set minify.properties to a pattern, such as ^_" };

    public static Log InvalidPropertyPattern(string pattern, string problem) =>
        new("INVALID_OPTION", $"The pattern \"{pattern}\" for properties {problem}") { Hint = "write a regular expression without slashes, such as ^_" };

    public static Log MangledNameInUse(string name, string mangled) =>
        new("MANGLED_NAME_IN_USE", $"The name cache turns \"{name}\" into \"{mangled}\", which is also the real name of a property. An object with both would break")
        {
            Hint = $"if any object has both, delete \"${name}\" from the cache to give it a new name",
        };
}
