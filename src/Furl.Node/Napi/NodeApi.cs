using System.Runtime.InteropServices;

namespace Furl.Node.Napi;

/// <summary>The Node-API functions that the addon uses. Each returns a status, of which 0 is success.</summary>
internal static unsafe partial class NodeApi
{
    private const string Library = "node";

    public const int NumberType = 3;

    /// <summary>The functions are exported by whichever program loaded the addon.</summary>
    static NodeApi() => NativeLibrary.SetDllImportResolver(
        typeof(NodeApi).Assembly,
        static (name, _, _) => name == Library ? NativeLibrary.GetMainProgramHandle() : 0);

    [LibraryImport(Library, EntryPoint = "napi_create_function")]
    public static partial int CreateFunction(nint env, byte* name, nuint length, delegate* unmanaged<nint, nint, nint> callback, nint data, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_set_named_property")]
    public static partial int SetNamedProperty(nint env, nint target, byte* name, nint value);

    [LibraryImport(Library, EntryPoint = "napi_get_cb_info")]
    public static partial int GetCallbackInfo(nint env, nint info, ref nuint count, nint* arguments, nint* receiver, out nint data);

    [LibraryImport(Library, EntryPoint = "napi_call_function")]
    public static partial int CallFunction(nint env, nint receiver, nint function, nuint count, nint* arguments, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_typeof")]
    public static partial int TypeOf(nint env, nint value, out int type);

    [LibraryImport(Library, EntryPoint = "napi_create_int32")]
    public static partial int CreateInt32(nint env, int value, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_create_buffer_copy")]
    public static partial int CreateBufferCopy(nint env, nuint length, byte* bytes, byte** copy, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_get_buffer_info")]
    public static partial int GetBufferInfo(nint env, nint buffer, out byte* bytes, out nuint length);

    [LibraryImport(Library, EntryPoint = "napi_create_string_utf16")]
    public static partial int CreateString(nint env, char* text, nuint length, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_create_reference")]
    public static partial int CreateReference(nint env, nint value, uint count, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_get_reference_value")]
    public static partial int GetReferenceValue(nint env, nint reference, out nint result);

    [LibraryImport(Library, EntryPoint = "napi_open_handle_scope")]
    public static partial int OpenHandleScope(nint env, out nint scope);

    [LibraryImport(Library, EntryPoint = "napi_close_handle_scope")]
    public static partial int CloseHandleScope(nint env, nint scope);

    [LibraryImport(Library, EntryPoint = "napi_throw_error", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ThrowError(nint env, string? code, string message);

    [LibraryImport(Library, EntryPoint = "napi_adjust_external_memory")]
    public static partial int AdjustExternalMemory(nint env, long change, out long total);

    [LibraryImport(Library, EntryPoint = "napi_create_threadsafe_function")]
    public static partial int CreateThreadSafeFunction(
        nint env,
        nint function,
        nint resource,
        nint resourceName,
        nuint maxQueueSize,
        nuint threadCount,
        nint finalizeData,
        delegate* unmanaged<nint, nint, nint, void> finalize,
        nint context,
        delegate* unmanaged<nint, nint, nint, nint, void> call,
        out nint result);

    [LibraryImport(Library, EntryPoint = "napi_call_threadsafe_function")]
    public static partial int CallThreadSafeFunction(nint function, nint data, int isBlocking);

    [LibraryImport(Library, EntryPoint = "napi_unref_threadsafe_function")]
    public static partial int UnrefThreadSafeFunction(nint env, nint function);
}
