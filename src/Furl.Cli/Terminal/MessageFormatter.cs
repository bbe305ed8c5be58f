using System.Globalization;
using System.Text;
using Furl.Diagnostics;

namespace Furl.Cli.Terminal;

/// <summary>Lays out errors, warnings and notes: what is wrong, where, and what to do.</summary>
internal sealed class MessageFormatter(Dialect dialect, Palette palette)
{
    private const int ShownOfEachKind = 3;

    public string Format(Message message)
    {
        var text = new StringBuilder();
        if (dialect == Dialect.Furl)
            AppendAsFurl(text, message);
        else
            AppendAsRollup(text, message);
        AppendIndented(text, message.Url, "");
        AppendIndented(text, message.Stack, "");
        var indent = "  ";
        for (var cause = message.Cause; cause is not null; cause = cause.Cause, indent += "  ")
        {
            AppendIndented(text, $"[cause] {Prefix(cause.ErrorName, ": ")}{cause.Text}", indent);
            AppendIndented(text, cause.Stack, indent);
        }
        return text.Append(message.Level >= LogLevel.Warning ? "\n" : "").ToString();
    }

    /// <summary>Puts warnings of one kind together and, unless all are wanted, shows only the first few of each kind.</summary>
    public string FormatGrouped(IEnumerable<Message> warnings, bool showAll)
    {
        var text = new StringBuilder();
        foreach (var kind in warnings.Distinct().GroupBy(warning => (warning.Code, warning.Plugin)))
        {
            var count = kind.Count();
            // A plugin's warnings share one code, but need not be alike.
            var isShortened = !showAll && count > ShownOfEachKind + 1 && kind.Key is { Code: not null, Plugin: null } && kind.First().Level == LogLevel.Warning;
            foreach (var warning in kind.Take(isShortened ? ShownOfEachKind : count))
                text.Append(Format(warning));
            if (isShortened)
                text.Append(palette.Dim($"… and {count - ShownOfEachKind} more; --filterLogs code:{kind.Key.Code} shows them all")).Append("\n\n");
        }
        return text.ToString();
    }

    private void AppendAsFurl(StringBuilder text, Message message)
    {
        var level = message.Level switch { LogLevel.Error => "error", LogLevel.Warning => "warning", LogLevel.Info => "info", _ => "debug" };
        var label = message.Code is null ? level : $"{level}[{message.Code}]";
        var plugin = message.Plugin is null || message.Text.StartsWith("[plugin ", StringComparison.Ordinal) ? "" : $"[plugin {message.Plugin}] ";
        var errorName = message.Stack is null ? "" : Prefix(message.ErrorName, ": ");
        text.Append(palette.Bold($"{Paint(message.Level, label)}: {plugin}{errorName}{message.Text}")).Append('\n');

        var number = message.Line.ToString(CultureInfo.InvariantCulture);
        var margin = new string(' ', number.Length + 1);
        if (message.File is not null)
        {
            var position = message.Line > 0 ? $":{number}:{message.Column + 1}" : "";
            text.Append(margin).Append(palette.Dim("┌─ ")).Append(Display.PathOf(message.File)).Append(position).Append('\n');
        }
        AppendSource(text, message, number, margin);
    }

    private void AppendAsRollup(StringBuilder text, Message message)
    {
        var headline = message.Level switch
        {
            LogLevel.Error => $"[!] {(message.Plugin is null ? "" : $"(plugin {message.Plugin}) ")}{Prefix(message.ErrorName, ": ")}{message.Text}",
            LogLevel.Warning => $"(!) {message.Text}",
            _ => message.Text,
        };
        text.Append(palette.Bold(Paint(message.Level, headline))).Append('\n');
        if (message.File is not null)
            text.Append(Display.PathOf(message.File)).Append(message.Line > 0 ? $" ({message.Line}:{message.Column})" : "").Append('\n');
        var number = message.Line.ToString(CultureInfo.InvariantCulture);
        AppendSource(text, message, number, new string(' ', number.Length + 1));
    }

    private void AppendSource(StringBuilder text, Message message, string lineNumber, string margin)
    {
        const int LineWidth = 110;
        var hint = message.Hint;
        if (message.Excerpt is { } excerpt)
        {
            var mark = new string('^', excerpt.MarkWidth);
            if (hint is not null && !hint.Contains('\n') && excerpt.MarkStart + mark.Length + hint.Length < LineWidth)
                (mark, hint) = ($"{mark} {hint}", null);
            text.Append(palette.Dim($"{lineNumber} │ ")).Append(excerpt.Text).Append('\n');
            text.Append(margin).Append(palette.Dim("│ ")).Append(' ', excerpt.MarkStart).Append(Paint(message.Level, mark)).Append('\n');
        }
        AppendIndented(text, message.Frame, dialect == Dialect.Furl ? margin + "│ " : "");
        if (hint is not null)
            text.Append(margin).Append(palette.Cyan("help: ")).Append(hint).Append('\n');
    }

    private void AppendIndented(StringBuilder text, string? lines, string indent)
    {
        if (string.IsNullOrEmpty(lines))
            return;
        foreach (var line in lines.TrimEnd('\n').Split('\n'))
            text.Append(palette.Dim(indent + line)).Append('\n');
    }

    private static string Prefix(string? text, string separator) => text is null ? "" : text + separator;

    private string Paint(LogLevel level, string text) => level switch
    {
        LogLevel.Error => palette.Red(text),
        LogLevel.Warning => palette.Yellow(text),
        _ => palette.Cyan(text),
    };
}
