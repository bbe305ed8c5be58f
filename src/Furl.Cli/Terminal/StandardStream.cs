using System.Runtime.InteropServices;
using System.Text;

namespace Furl.Cli.Terminal;

/// <summary>
/// Standard output or error. On Unix it bypasses <see cref="Console"/>, whose first write loads the terminal database,
/// starts a thread and changes the terminal's modes.
/// </summary>
internal sealed partial class StandardStream
{
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;

    private readonly int _descriptor;
    private readonly Lock _lock = new();

    private StandardStream(int descriptor, bool isTerminal)
    {
        _descriptor = descriptor;
        IsTerminal = isTerminal;
        if (isTerminal && OperatingSystem.IsWindows())
            EnableEscapeSequences(descriptor);
    }

    public static StandardStream Output { get; } = new(1, !Console.IsOutputRedirected);

    public static StandardStream Error { get; } = new(2, !Console.IsErrorRedirected);

    public bool IsTerminal { get; }

    public Palette Palette => Palette.For(IsTerminal);

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    /// <exception cref="IOException">Standard output cannot take the bytes, as on a full disk.</exception>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            if (OperatingSystem.IsWindows())
                WriteOnWindows(bytes);
            else
                WriteOnUnix(bytes);
        }
    }

    private void WriteOnUnix(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var written = (int)SystemWrite(_descriptor, bytes, bytes.Length);
            var error = Marshal.GetLastPInvokeError();
            if (written >= 0)
                bytes = bytes[written..];
            else if (error == Interrupted || error == WouldBlock)
                Thread.Sleep(1);
            else if (error == BrokenPipe || this == Error)
                return;
            else
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    private void WriteOnWindows(ReadOnlySpan<byte> bytes)
    {
        if (IsTerminal)
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var stream = this == Error ? Console.OpenStandardError() : Console.OpenStandardOutput();
        stream.Write(bytes);
    }

    private static void EnableEscapeSequences(int descriptor)
    {
        const int VirtualTerminalProcessing = 4;
        var handle = GetStdHandle(-10 - descriptor);
        if (GetConsoleMode(handle, out var mode) != 0)
            _ = SetConsoleMode(handle, mode | VirtualTerminalProcessing);
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint SystemWrite(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport("kernel32")]
    private static partial int GetConsoleMode(nint handle, out int mode);

    [LibraryImport("kernel32")]
    private static partial int SetConsoleMode(nint handle, int mode);
}
