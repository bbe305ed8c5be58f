using System.Text.Json.Nodes;
using Furl.Cli.Commands;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Diagnostics;
using Furl.Library.Bundling;

namespace Furl.Cli;

/// <summary>Gives the npm commands this project's flags and terminal text. The other end is js/cli/engine.ts.</summary>
internal static class NodeBridge
{
    /// <summary>Answers a JSON request with <c>{ value }</c> or <c>{ error }</c>.</summary>
    public static string Call(string request)
    {
        try
        {
            return new JsonObject { ["value"] = Answer(JsonNode.Parse(request)!) }.ToJsonString();
        }
        catch (Exception exception)
        {
            return new JsonObject { ["error"] = ToJson((exception as BuildException)?.Log ?? Logs.Internal(exception)) }.ToJsonString();
        }
    }

    private static JsonNode? Answer(JsonNode request)
    {
        var dialect = request["dialect"].AsText() == "rollup" ? Dialect.Rollup : Dialect.Furl;
        var palette = Palette.For(request.IsOn("isTerminal"));
        return request["action"].AsText() switch
        {
            "start" => Start(request, dialect, palette),
            "runNatively" => RunNatively(request["args"].Texts()),
            "options" => ToOptions(request["flags"]!.AsObject()),
            "readConfiguration" => ReadConfiguration(request["file"].AsText()!),
            "optionHint" => OptionHints.ForProperty(request["name"].AsText()!, request.IsOn("isOutput") ? Scope.Output : Scope.Input),
            "tsdxRewrites" => TsdxConfig.Rewrite(request["id"].AsText()!, request["code"].AsText()!),
            "message" => new MessageFormatter(dialect, palette).Format(Message.From(request["message"]!)),
            "warnings" => new MessageFormatter(dialect, palette).FormatGrouped(request["messages"].Items().Select(Message.From), request.IsOn("showAll")),
            "status" => Status(request, new(dialect, palette)),
            var action => throw new ArgumentException($"unknown action {action}", nameof(request)),
        };
    }

    // On Node's thread the engine would wait for Node's event loop, which is waiting for this call.
    private static int RunNatively(string[] arguments) =>
        Task.Factory.StartNew(() => FurlCommand.Run(arguments), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).GetAwaiter().GetResult();

    private static JsonObject Start(JsonNode request, Dialect dialect, Palette palette)
    {
        var arguments = request["args"].Texts();
        if (dialect == Dialect.Furl && Library.LibraryCommand.IsAskedFor(arguments))
            return new() { ["isNative"] = true };
        Invocation invocation;
        try
        {
            invocation = new(arguments, dialect, request.IsOn("hasPipedInput"));
            if (invocation.HelpOrVersion(palette) is { } text)
                return new() { ["text"] = text };
            if (dialect == Dialect.Furl && invocation.FeatureThatNeedsNode is null)
                return new() { ["isNative"] = true };
        }
        catch (BuildException) when (dialect == Dialect.Furl)
        {
            // The native command meets the same error, and shows it with its hint.
            return new() { ["isNative"] = true };
        }

        // A config function finds the entries under "input", and may delete them there.
        var flags = invocation.Typed;
        if (invocation.Flags.Input["input"] is { } entries)
            flags["input"] = entries.DeepClone();
        var answer = new JsonObject { ["flags"] = flags };
        if (invocation.ConfigurationPath is { } file)
            answer["configFile"] = file;
        return answer;
    }

    private static JsonObject ToOptions(JsonObject typed)
    {
        typed.Remove("_");
        var flags = new Flags(typed);
        new OptionChecker().CheckFlags(flags.Input, flags.Output, flags.Command);
        return new()
        {
            ["input"] = flags.Input,
            ["output"] = flags.Output,
            ["command"] = flags.Command,
            ["watches"] = flags.Watches,
            ["unknown"] = new JsonArray([.. flags.Unknown.Select(name => ToJson(CliLogs.UnknownFlag(name)))]),
        };
    }

    private static JsonArray ReadConfiguration(string file)
    {
        var configurations = Array.ConvertAll(ConfigurationFile.Read(file), configuration => configuration.DeepClone());
        foreach (var configuration in configurations)
            configuration.AsObject().Remove("$schema");
        return new(configurations);
    }

    private static string Status(JsonNode request, StatusFormatter status) => request["line"].AsText() switch
    {
        "starting" => status.Starting(request["inputs"].Texts(), request["targets"].Texts(), request.IsOn("isWatching")),
        "finished" => status.Finished(request["targets"].Texts(), [.. request["files"].Items().Select(ToFileSize)], modules: null, TimeOf(request)),
        "watchHeading" => status.WatchHeading(request.IsOn("clearsScreen") && request.IsOn("isTerminal")),
        "waitingForChanges" => status.WaitingForChanges(),
        "waitingForInput" => status.WaitingForInput(request["input"].AsText()!),
        "runningHook" => status.RunningHook(request["hook"].AsText()!, request["command"].AsText()!),
        "fileHeading" => status.FileHeading(request["name"].AsText()!),
        "phases" => status.Phases([.. request["phases"].Items().Select(phase => new PhaseTiming(phase["name"].AsText()!, TimeOf(phase), BytesOf(phase)))]),
        var line => throw new ArgumentException($"unknown status line {line}", nameof(request)),
    };

    private static FileSize ToFileSize(JsonNode file) => new(file["name"].AsText()!, BytesOf(file));

    private static long BytesOf(JsonNode node) => (long)(node["bytes"].AsNumber() ?? 0);

    private static TimeSpan TimeOf(JsonNode node) => TimeSpan.FromMilliseconds(node["milliseconds"].AsNumber() ?? 0);

    private static bool IsOn(this JsonNode request, string name) => request[name].AsBoolean() == true;

    private static JsonObject ToJson(Log log)
    {
        var place = log.Location?.Source.PositionOf(log.Location.Start) is { } at ? $"{Display.PathOf(log.Location.File)} ({at.Line}:{at.Column}): " : "";
        return new() { ["code"] = log.Code, ["message"] = place + (log.Hint is null ? log.Message : $"{log.Message}; {log.Hint}") };
    }
}
