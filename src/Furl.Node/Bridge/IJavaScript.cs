namespace Furl.Node.Bridge;

/// <summary>The thread that runs js/. Nothing else in this folder depends on how messages get there.</summary>
internal interface IJavaScript
{
    /// <summary>Whether any work is under way that will wake the thread by itself.</summary>
    bool IsWorking { get; }

    /// <summary>Sends a message and returns the answer. The engine may be called again meanwhile.</summary>
    Value Call(object?[] message);

    /// <summary>Tells JavaScript's collector how many more bytes its objects keep alive in the engine.</summary>
    void ReportMemory(long change);
}
