using Furl.Graph.Loading;

namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log ParseError(Location location, string message, string? hint = null) =>
        new("PARSE_ERROR", message) { Location = location, Hint = hint };

    public static Log InvalidDefinedName(string name) =>
        new("INVALID_OPTION", $"Cannot define \"{name}\", which is not a name.") { Hint = "write a variable or a chain of members, such as process.env.NODE_ENV" };

    public static Log InvalidDefinedValue(string name, string text) =>
        new("INVALID_OPTION", $"Cannot define {name} as {(text.Length == 0 ? "nothing" : text)}, which is not a JavaScript expression.")
        {
            Hint = $"text needs quotes that the shell leaves in place: --define '{name}=\"text\"'",
        };

    public static Log InvalidJsxFactory(string name, string file) =>
        new("INVALID_OPTION", $"The JSX factory or fragment \"{name}\" for {file} is not a name.") { Hint = "correct it in the file's pragma or in tsconfig.json" };

    public static Log UnresolvedRequire(string specifier, string importer) =>
        new("UNRESOLVED_IMPORT", $"Cannot bundle \"{specifier}\", which {ModuleIds.Display(importer)} requires, so it is required when the code runs.")
        {
            Hint = "install it or correct the path; if it is meant to stay outside, list it in the \"external\" option",
            ["exporter"] = specifier,
        };

    public static Log DynamicRequire() =>
        new("DYNAMIC_REQUIRE", "This use of require cannot be bundled, so it looks for its module next to the bundle when the code runs.")
        {
            Hint = "call require with a constant string, or ship the files that it needs with the bundle",
        };

    public static Log UndecidedMode(string id) =>
        new("UNDECIDED_NODE_ENV", $"{ModuleIds.Display(id)} reads process.env.NODE_ENV when it runs, so its development code stays in the bundle.")
        {
            Hint = "for a web app, add --platform browser; otherwise --define 'process.env.NODE_ENV=\"production\"'",
            ["id"] = id,
        };

    public static Log SloppyInStrictOutput(string problem) =>
        new("SLOPPY_MODE", $"{problem} in strict mode, so the bundle does not load as strict code.")
        {
            Hint = "change the code, or use a format other than es with output.strict off",
        };

    public static Log SloppyModule(string id) =>
        new("SLOPPY_MODE", $"{ModuleIds.Display(id)} does not work in strict mode, so the bundle compiles it from a string, which a Content Security Policy may forbid.")
        {
            Hint = "look for \"with\", \"arguments.callee\" or \"delete\" of a variable",
            ["id"] = id,
        };
}
