namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log ParseError(Location location, string message, string? hint = null) =>
        new("PARSE_ERROR", message) { Location = location, Hint = hint };
}
