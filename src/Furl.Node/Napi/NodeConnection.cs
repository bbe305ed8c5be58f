using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Furl.Cli;
using Furl.Node.Bridge;

namespace Furl.Node.Napi;

/// <summary>
/// The engine's end of one JavaScript thread. As a synchronization context it brings a build's own flow
/// back to that thread, where calls in both directions are plain, nested calls.
/// </summary>
internal sealed unsafe class NodeConnection : SynchronizationContext, IJavaScript
{
    private readonly nint _env;
    private readonly nint _listener;
    private readonly byte* _mailbox;
    private readonly int _mailboxLength;
    private readonly Engine _engine;
    private readonly ConcurrentQueue<(SendOrPostCallback Callback, object? State)> _posted = new();
    private readonly Lock _wakeLock = new();
    private nint _wake;

    /// <param name="env">The thread's environment.</param>
    /// <param name="listener">The function that receives the engine's messages.</param>
    /// <param name="mailbox">A buffer that carries small messages both ways, to save allocating one for each.</param>
    public NodeConnection(nint env, nint listener, nint mailbox)
    {
        _env = env;
        _engine = new(this, NodeBridge.Call);
        Handle = GCHandle.ToIntPtr(GCHandle.Alloc(this));
        _ = NodeApi.CreateReference(env, listener, 1, out _listener);
        _ = NodeApi.CreateReference(env, mailbox, 1, out _);
        _ = NodeApi.GetBufferInfo(env, mailbox, out _mailbox, out var length);
        _mailboxLength = (int)length;
        fixed (char* name = "furl")
        {
            _ = NodeApi.CreateString(env, name, 4, out var resourceName);
            _ = NodeApi.CreateThreadSafeFunction(env, 0, 0, resourceName, 0, 1, Handle, &Close, Handle, &RunPosted, out _wake);
        }

        // JavaScript decides when the process has to stay alive.
        _ = NodeApi.UnrefThreadSafeFunction(env, _wake);
    }

    public nint Handle { get; }

    public bool IsWorking
    {
        get
        {
            ThreadPool.GetMaxThreads(out var all, out _);
            ThreadPool.GetAvailableThreads(out var idle, out _);
            return idle < all || ThreadPool.PendingWorkItemCount > 0 || !_posted.IsEmpty;
        }
    }

    public static NodeConnection Of(nint handle) => (NodeConnection)GCHandle.FromIntPtr(handle).Target!;

    public nint Receive(nint message)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            return Encode(_engine.Answer(Decode(message)));
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    public Value Call(object?[] message)
    {
        _ = NodeApi.OpenHandleScope(_env, out var scope);
        try
        {
            var argument = Encode(message);
            _ = NodeApi.GetReferenceValue(_env, _listener, out var listener);
            return NodeApi.CallFunction(_env, listener, listener, 1, &argument, out var answer) == 0
                ? Decode(answer)
                : throw new OperationCanceledException("The JavaScript thread has stopped.");
        }
        finally
        {
            _ = NodeApi.CloseHandleScope(_env, scope);
        }
    }

    public void ReportMemory(long change) => _ = NodeApi.AdjustExternalMemory(_env, change, out _);

    public override void Post(SendOrPostCallback d, object? state)
    {
        _posted.Enqueue((d, state));
        lock (_wakeLock)
        {
            if (_wake != 0 && NodeApi.CallThreadSafeFunction(_wake, 0, isBlocking: 0) != 0)
                _wake = 0;
        }
    }

    public override SynchronizationContext CreateCopy() => this;

    /// <summary>Runs one callback, so that promises settle before the next.</summary>
    [UnmanagedCallersOnly]
    private static void RunPosted(nint env, nint function, nint handle, nint data)
    {
        // Node passes no environment while it shuts the thread down.
        if (env == 0 || Of(handle) is not { } connection || !connection._posted.TryDequeue(out var posted))
            return;
        var outer = Current;
        SetSynchronizationContext(connection);
        try
        {
            posted.Callback(posted.State);
        }
        catch (Exception exception)
        {
            _ = NodeApi.ThrowError(env, null, exception.ToString());
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    [UnmanagedCallersOnly]
    private static void Close(nint env, nint handle, nint hint)
    {
        var connection = Of(handle);
        lock (connection._wakeLock)
            connection._wake = 0;
        GCHandle.FromIntPtr(handle).Free();
    }

    /// <summary>A message is a buffer, or any number if it lies in the mailbox.</summary>
    private Value Decode(nint message)
    {
        _ = NodeApi.TypeOf(_env, message, out var type);
        if (type == NodeApi.NumberType)
            return WireReader.Read(new(_mailbox, _mailboxLength));
        _ = NodeApi.GetBufferInfo(_env, message, out var bytes, out var length);
        return WireReader.Read(new(bytes, checked((int)length)));
    }

    private nint Encode(object? message)
    {
        using var bytes = WireWriter.Write(message);
        nint encoded;
        if (bytes.Span.TryCopyTo(new(_mailbox, _mailboxLength)))
        {
            _ = NodeApi.CreateInt32(_env, bytes.Length, out encoded);
            return encoded;
        }

        fixed (byte* start = bytes.Span)
            _ = NodeApi.CreateBufferCopy(_env, (nuint)bytes.Length, start, null, out encoded);
        return encoded;
    }
}
