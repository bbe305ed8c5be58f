using Furl.Text;

namespace Furl.Diagnostics;

internal enum LogLevel { Debug, Info, Warning, Error }

/// <summary>A range of bytes in a module's code. Hosts derive Rollup's pos, loc and frame from it.</summary>
internal sealed record Location(string File, SourceText Source, int Start, int End);

/// <summary>An error, warning or note, with Rollup's code and fields and Furl's own words.</summary>
internal sealed class Log(string code, string message)
{
    public string Code { get; } = code;

    /// <summary>What is wrong, without the file and position.</summary>
    public string Message { get; set; } = message;

    /// <summary>The way out, such as <c>did you mean "circle"?</c></summary>
    public string? Hint { get; set; }

    public Location? Location { get; set; }

    public Log? Cause { get; set; }

    /// <summary>Rollup's other fields by their JavaScript names: strings, string lists, numbers and booleans.</summary>
    public OrderedDictionary<string, object?> Fields { get; } = [];

    public object? this[string field]
    {
        get => Fields.GetValueOrDefault(field);
        set => Fields[field] = value;
    }

    /// <summary>Places the log in a module, which also gives it an <c>id</c>.</summary>
    public Log At(Location location)
    {
        Location = location;
        this["id"] = location.File;
        return this;
    }

    public BuildException ToException() => new(this);
}

internal delegate void LogHandler(LogLevel level, Log log);

/// <summary>Ends a build with an error that is the input's fault, not Furl's.</summary>
internal class BuildException(Log log) : Exception(log.Message)
{
    public Log Log { get; } = log;
}
