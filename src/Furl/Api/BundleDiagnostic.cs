using System.Globalization;
using Furl.Diagnostics;

namespace Furl;

/// <summary>How much a diagnostic matters.</summary>
public enum BundleSeverity
{
    /// <summary>Something that was asked for, such as a report.</summary>
    Info,

    /// <summary>The bundle was made, but may not do what was meant.</summary>
    Warning,

    /// <summary>There is no bundle.</summary>
    Error,
}

/// <summary>An error, a warning or a note.</summary>
public sealed class BundleDiagnostic
{
    internal BundleDiagnostic(LogLevel level, Log log)
    {
        Severity = level switch { LogLevel.Error => BundleSeverity.Error, LogLevel.Warning => BundleSeverity.Warning, _ => BundleSeverity.Info };
        (Code, Message, Hint, Plugin) = (log.Code, log.Message, log.Hint, log["plugin"] as string);
        File = log.Location?.File ?? log["id"] as string;
        if (log.Location?.Source.PositionOf(log.Location.Start) is { } position)
            (Line, Column) = (position.Line, position.Column + 1);
    }

    /// <summary>How much it matters.</summary>
    public BundleSeverity Severity { get; }

    /// <summary>Its kind, such as <c>MISSING_EXPORT</c>. Codes are stable, and are Rollup's where Rollup has one.</summary>
    public string Code { get; }

    /// <summary>What is wrong, without the file and position. The wording may change between versions.</summary>
    public string Message { get; }

    /// <summary>A way out, if one is known.</summary>
    public string? Hint { get; }

    /// <summary>The file or module that it is about, if any.</summary>
    public string? File { get; }

    /// <summary>The line, from 1.</summary>
    public int? Line { get; }

    /// <summary>The column, from 1, in UTF-16 units.</summary>
    public int? Column { get; }

    /// <summary>The name of the plugin that it comes from, if any.</summary>
    public string? Plugin { get; }

    internal string Text => Hint is null ? Message : $"{Message.TrimEnd('.')}; {Hint}";

    /// <summary>The diagnostic as compilers print them: <c>file(line,column): error CODE: message</c>.</summary>
    public override string ToString()
    {
        var place = File is null ? "" : Line is null ? $"{File}: " : string.Create(CultureInfo.InvariantCulture, $"{File}({Line},{Column}): ");
        return $"{place}{Severity.ToString().ToLowerInvariant()} {Code}: {Text}";
    }
}

/// <summary>A build or an output failed. If a plugin threw, that is the inner exception.</summary>
public sealed class BundleException : Exception
{
    private BundleException(BundleDiagnostic diagnostic, Exception? cause) : base(diagnostic.ToString(), cause) => Diagnostic = diagnostic;

    /// <summary>What went wrong, and where.</summary>
    public BundleDiagnostic Diagnostic { get; }

    internal static BundleException From(Exception failure) => failure switch
    {
        BundleException known => known,
        BuildException error => new(new(LogLevel.Error, error.Log), (error as PluginException)?.Thrown),
        _ => new(new(LogLevel.Error, Logs.Internal(failure)), failure),
    };
}
