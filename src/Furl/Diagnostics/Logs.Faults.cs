namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log Internal(Exception exception) => exception switch
    {
        OutOfMemoryException => new("OUT_OF_MEMORY", "the build ran out of memory"),
        InsufficientExecutionStackException => new("NESTED_TOO_DEEPLY", "the input is nested too deeply to be bundled"),
        IOException or UnauthorizedAccessException => new("IO_ERROR", exception.Message),
        _ when Environment.GetEnvironmentVariable("FURL_DEBUG") is { Length: > 0 } => new("INTERNAL_ERROR", exception.ToString()),
        _ => new("INTERNAL_ERROR", $"Furl failed through a fault of its own ({exception.GetType().Name}: {exception.Message})")
        {
            Hint = "please report it, with what a run with FURL_DEBUG=1 prints",
        },
    };
}
