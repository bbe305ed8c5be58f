namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log UnknownTarget(string name) => new("INVALID_OPTION", $"\"{name}\" is not a target")
    {
        Hint = "use es2015 to es2026, esnext, or a version of chrome, edge, firefox, safari, ios, opera, node or deno, such as node18",
    };

    public static Log TargetTooOld(string name) => new("INVALID_OPTION", $"The target \"{name}\" is older than ES2015, the oldest syntax that Furl writes")
    {
        Hint = "for ES5, use @rollup/plugin-babel with @babel/preset-env in a Rollup config",
    };

    public static Log CannotLowerTopLevelAwait(string target) => new("UNSUPPORTED_SYNTAX", $"Top-level await cannot be lowered for the target {target}")
    {
        Hint = "move it into an async function, or raise the target to es2022",
    };

    public static Log CannotLowerExportName(string name, string fileName, string target) =>
        new("UNSUPPORTED_SYNTAX", $"{fileName} has to import or export \"{name}\", which {target} has no syntax for")
        {
            Hint = "name it with an identifier, use a format other than es, or raise the target to es2022",
        };

    public static Log LoweredAsyncIsOrdinary(string target) => new(
        "UNSUPPORTED_AT_RUNTIME",
        $"For the target {target} async functions become ordinary ones, which this test will not recognise")
    {
        Hint = "test whether the result is a promise instead, or raise the target to es2017",
    };

    public static Log NeedsNewerEngine(string what, string target) =>
        new("UNSUPPORTED_AT_RUNTIME", $"The target {target} may lack {what}. The file will load there, but throw when it reaches this")
        {
            Hint = "guard or avoid this code, or raise the target",
        };
}
