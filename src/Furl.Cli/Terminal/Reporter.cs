using Furl.Cli.Options;
using Furl.Diagnostics;

namespace Furl.Cli.Terminal;

/// <summary>Everything that the native command says on standard error.</summary>
internal sealed class Reporter
{
    private readonly LogFilter _filter;
    private readonly List<Message> _waiting = [];

    public Reporter(Flags flags)
    {
        var fromEnvironment = Environment.GetEnvironmentVariable("ROLLUP_FILTER_LOGS")?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];
        _filter = new([.. flags.Command["filterLogs"].Texts(), .. fromEnvironment]);
        IsSilent = flags.IsOn("silent");
    }

    public static StatusFormatter Lines => new(Dialect.Furl, StandardStream.Error.Palette);

    public bool IsSilent { get; }

    public int WarningCount { get; private set; }

    private static MessageFormatter Messages => new(Dialect.Furl, StandardStream.Error.Palette);

    public static void PrintError(Exception exception)
    {
        while (exception is AggregateException { InnerException: { } inner })
            exception = inner;
        if (exception is not OperationCanceledException)
            StandardStream.Error.Write(Messages.Format(Message.From(LogLevel.Error, (exception as BuildException)?.Log ?? Logs.Internal(exception))));
    }

    /// <summary>Keeps a log until <see cref="Flush"/>, so that it cannot break into the progress line.</summary>
    public void Add(LogLevel level, Log log)
    {
        if (!_filter.Allows(log))
            return;
        lock (_waiting)
        {
            WarningCount += level == LogLevel.Warning ? 1 : 0;
            if (!IsSilent || level == LogLevel.Error)
                _waiting.Add(Message.From(level, log));
        }
    }

    public void Flush()
    {
        lock (_waiting)
        {
            if (_waiting.Count == 0)
                return;
            var notes = _waiting.Where(message => message.Level < LogLevel.Warning).Select(Messages.Format);
            var warnings = Messages.FormatGrouped(_waiting.Where(message => message.Level >= LogLevel.Warning), showAll: !_filter.IsEmpty);
            StandardStream.Error.Write(string.Concat(notes) + warnings);
            _waiting.Clear();
        }
    }

    public void Print(string text)
    {
        if (!IsSilent)
            StandardStream.Error.Write(text);
    }
}
