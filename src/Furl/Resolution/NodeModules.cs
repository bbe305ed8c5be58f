namespace Furl.Resolution;

/// <summary>The modules that come with Node.</summary>
internal static class NodeModules
{
    public static bool IsBuiltIn(string specifier) =>
        specifier.StartsWith("node:", StringComparison.Ordinal) || HasPlainName(specifier);

    /// <summary>
    /// Modules that are newer than the prefix, such as <c>node:sqlite</c>, may be missing where the bundle runs.
    /// </summary>
    public static bool IsAlwaysThere(string specifier) =>
        HasPlainName(specifier.StartsWith("node:", StringComparison.Ordinal) ? specifier["node:".Length..] : specifier);

    private static bool HasPlainName(string specifier) => specifier is
        "_http_agent" or "_http_client" or "_http_common" or "_http_incoming" or "_http_outgoing" or "_http_server"
        or "_stream_duplex" or "_stream_passthrough" or "_stream_readable" or "_stream_transform" or "_stream_wrap" or "_stream_writable"
        or "_tls_common" or "_tls_wrap" or "assert" or "assert/strict" or "async_hooks" or "buffer" or "child_process" or "cluster"
        or "console" or "constants" or "crypto" or "dgram" or "diagnostics_channel" or "dns" or "dns/promises" or "domain" or "events"
        or "fs" or "fs/promises" or "http" or "http2" or "https" or "inspector" or "inspector/promises" or "module" or "net" or "os"
        or "path" or "path/posix" or "path/win32" or "perf_hooks" or "process" or "punycode" or "querystring" or "readline"
        or "readline/promises" or "repl" or "stream" or "stream/consumers" or "stream/promises" or "stream/web" or "string_decoder"
        or "sys" or "timers" or "timers/promises" or "tls" or "trace_events" or "tty" or "url" or "util" or "util/types" or "v8"
        or "vm" or "wasi" or "worker_threads" or "zlib";
}
