using System.Runtime.InteropServices;

namespace Furl.Node.Napi;

/// <summary>The functions that the addon exports. js/engine/addon.ts has their types.</summary>
internal static unsafe class Addon
{
    [UnmanagedCallersOnly(EntryPoint = "napi_register_module_v1")]
    public static nint Register(nint env, nint exports)
    {
        Memory.NativeHeap.Prepare();
        Export(env, exports, "connect\0"u8, &Connect);
        return exports;
    }

    private static void Export(nint env, nint exports, ReadOnlySpan<byte> name, delegate* unmanaged<nint, nint, nint> callback)
    {
        fixed (byte* text = name)
        {
            _ = NodeApi.CreateFunction(env, text, (nuint)(name.Length - 1), callback, 0, out var function);
            _ = NodeApi.SetNamedProperty(env, exports, text, function);
        }
    }

    /// <summary><c>connect(listener, mailbox)</c> returns the function that sends a message to the engine.</summary>
    [UnmanagedCallersOnly]
    private static nint Connect(nint env, nint info)
    {
        var arguments = stackalloc nint[2];
        nuint count = 2;
        _ = NodeApi.GetCallbackInfo(env, info, ref count, arguments, null, out _);
        var connection = new NodeConnection(env, listener: arguments[0], mailbox: arguments[1]);
        _ = NodeApi.CreateFunction(env, null, 0, &Send, connection.Handle, out var send);
        return send;
    }

    [UnmanagedCallersOnly]
    private static nint Send(nint env, nint info)
    {
        nint message;
        nuint count = 1;
        _ = NodeApi.GetCallbackInfo(env, info, ref count, &message, null, out var handle);
        try
        {
            return NodeConnection.Of(handle).Receive(message);
        }
        catch (Exception exception)
        {
            // An exception must not unwind into Node.
            _ = NodeApi.ThrowError(env, null, exception.ToString());
            return 0;
        }
    }
}
