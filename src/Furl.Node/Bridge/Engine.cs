using Furl.Diagnostics;
using Furl.Output;
using Furl.Syntax;

namespace Furl.Node.Bridge;

/// <summary>
/// Answers the messages of one JavaScript thread; js/engine/connection.ts is the other end. A message is a command,
/// the id of the session that it is for, and arguments. An answer is true and a value, or false and an error.
/// </summary>
internal sealed class Engine(IJavaScript javaScript, Func<string, string>? commandLine = null)
{
    private const long LeastBytesToCollect = 32 << 20;

    private readonly Dictionary<int, Session> _sessions = [];
    private readonly Dictionary<int, TaskCompletionSource<Value>> _questions = [];
    private int _lastTicket;
    private long _releasedBytes;

    public IJavaScript JavaScript => javaScript;

    public TSession Find<TSession>(Value id) where TSession : Session => (TSession)_sessions[id.Integer];

    public object?[] Answer(Value message)
    {
        try
        {
            return [true, Run(message[0].RequiredText, message[1], new(message.Items[2..]))];
        }
        catch (Exception exception)
        {
            return [false, LogMessages.Of(exception)];
        }
    }

    /// <summary>Calls one of a session's callbacks.</summary>
    public Value Call(int session, string callback, object?[] arguments) => ValueOf(javaScript.Call([callback, session, null, arguments]));

    /// <summary>Calls a callback that may answer later.</summary>
    public Task<Value> AskAsync(int session, string callback, object?[] arguments)
    {
        var question = _questions[++_lastTicket] = new();
        javaScript.Call([callback, session, _lastTicket, arguments]);
        return question.Task;
    }

    private static Value ValueOf(Value outcome) => outcome[0].IsTrue ? outcome[1] : throw new JavaScriptException(outcome[1]);

    private static byte[] Parse(Value arguments)
    {
        try
        {
            var options = new ParseOptions { AllowReturnOutsideFunction = arguments[1].IsTruthy, Jsx = arguments[2].IsTruthy };
            return EstreeWriter.Write(Parser.Parse(arguments[0].Source!, options).Root);
        }
        catch (BuildException error) when (error.Log.Location is { } location)
        {
            // With no file to name, the error has only an offset.
            throw new BuildException(new(error.Log.Code, error.Log.Message) { Hint = error.Log.Hint, ["pos"] = location.Source.PositionOf(location.Start).Offset });
        }
    }

    private object? Run(string command, Value sessionId, Value arguments) => command switch
    {
        "reply" => Reply(arguments[0].Integer, arguments[1]),
        "request" => Start(arguments[0].Integer, arguments[1].RequiredText, sessionId, arguments[2]),
        "createBuild" => CreateBuild(sessionId.Integer, arguments),
        "createOutput" => Add(new OutputSession(this, sessionId.Integer, arguments)),
        "cacheBuild" => Add(CacheSession.OfBuild(this, sessionId.Integer, Find<BuildSession>(arguments[0]))),
        "restoreCache" => Add(CacheSession.Restore(this, sessionId.Integer, arguments[0])),
        "release" => Release(arguments[0].Integer),
        "isWorking" => javaScript.IsWorking,
        "parse" => Parse(arguments),
        "locate" => LogMessages.Locate(arguments[0].Source!, arguments[1]),
        "sanitizeFileName" => FileNames.Sanitize(arguments[0].RequiredText),
        "unknownOptions" => HostOptions.HintsForUnknown(arguments[0].Texts, isOutput: arguments[1].IsTrue),
        "cli" when commandLine is not null => commandLine(arguments[0].RequiredText),
        _ => Find<Session>(sessionId).Run(command, arguments),
    };

    private object? Add(Session session)
    {
        _sessions.Add(session.Id, session);
        return null;
    }

    private object? Release(int id)
    {
        if (!_sessions.Remove(id, out var session))
            return null;
        _releasedBytes += session.ReportedBytes;
        session.Release();
        return null;
    }

    /// <summary>
    /// The heap is tuned for a process that builds once, and would let dead builds pile up. Before a build the least
    /// is alive, and waiting until a good share is dead keeps the cost in proportion to the building.
    /// </summary>
    private object? CreateBuild(int id, Value arguments)
    {
        if (_releasedBytes >= LeastBytesToCollect
            && _releasedBytes >= _sessions.Values.Sum(static session => session.ReportedBytes) / 2)
        {
            _releasedBytes = 0;
            GC.Collect();
        }
        return Add(new BuildSession(this, id, arguments));
    }

    private object? Reply(int ticket, Value outcome)
    {
        if (!_questions.Remove(ticket, out var question))
            return null;
        if (outcome[0].IsTrue)
            question.SetResult(outcome[1]);
        else
            question.SetException(new JavaScriptException(outcome[1]));
        return null;
    }

    private object? Start(int ticket, string command, Value sessionId, Value arguments)
    {
        _ = SettleAsync(ticket, command, sessionId, arguments);
        return null;
    }

    private async Task SettleAsync(int ticket, string command, Value sessionId, Value arguments)
    {
        object?[] outcome;
        try
        {
            outcome = [true, command == "parse" ? await Task.Run(() => Parse(arguments)) : await Find<Session>(sessionId).RunAsync(command, arguments)];
        }
        catch (Exception exception)
        {
            outcome = [false, LogMessages.Of(exception)];
        }

        javaScript.Call(["settle", null, ticket, outcome]);
    }
}

/// <summary>Carries what JavaScript threw through the engine and back. The thrown value itself stays in JavaScript.</summary>
internal sealed class JavaScriptException(Value failure) : BuildException(new("PLUGIN_ERROR", failure["message"].RequiredText))
{
    public int Index { get; } = failure["thrown"].Integer;
}
