namespace Furl.Node.Bridge;

/// <summary>The engine's half of an object in JavaScript. It lives until that object is collected.</summary>
internal abstract class Session(Engine engine, int id)
{
    public int Id => id;

    /// <summary>Roughly how much memory the session keeps alive.</summary>
    public long ReportedBytes { get; private set; }

    protected Engine Engine => engine;

    public abstract object? Run(string command, Value arguments);

    public virtual Task<object?> RunAsync(string command, Value arguments) => throw Unknown(command);

    public Value Call(string callback, params object?[] arguments) => engine.Call(id, callback, arguments);

    public Task<Value> AskAsync(string callback, params object?[] arguments) => engine.AskAsync(id, callback, arguments);

    public void Release() => engine.JavaScript.ReportMemory(-ReportedBytes);

    protected static ArgumentException Unknown(string command) => new($"There is no command \"{command}\".", nameof(command));

    /// <summary>Without this, JavaScript would see no reason to collect the small object that keeps a large build alive.</summary>
    protected void ReportMemory(long bytes)
    {
        ReportedBytes += bytes;
        engine.JavaScript.ReportMemory(bytes);
    }
}
