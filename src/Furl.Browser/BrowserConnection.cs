using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using Furl.Node.Bridge;

namespace Furl.Browser;

/// <summary>The engine's end of a page or a worker, whose one thread does all the work. js/browser/channel.ts is the other.</summary>
[SupportedOSPlatform("browser")]
internal sealed partial class BrowserConnection : SynchronizationContext, IJavaScript
{
    private static readonly BrowserConnection s_instance = new();

    private readonly Engine _engine;

    private BrowserConnection() => _engine = new(this);

    // Only Node asks, to learn whether its process may end.
    public bool IsWorking => true;

    public Value Call(object?[] message) => WireReader.Read(Send(Encode(message)));

    public void ReportMemory(long change)
    {
        // A browser's collector takes no such hints.
    }

    public override void Post(SendOrPostCallback d, object? state) => ThreadPool.QueueUserWorkItem(_ => OnThisContext(() =>
    {
        d(state);
        return true;
    }));

    public override SynchronizationContext CreateCopy() => this;

    [JSExport]
    internal static byte[] Receive(byte[] message) => s_instance.OnThisContext(() => Encode(s_instance._engine.Answer(WireReader.Read(message))));

    [JSImport("receive", "furl")]
    private static partial byte[] Send(byte[] message);

    private static byte[] Encode(object? message)
    {
        using var bytes = WireWriter.Write(message);
        return bytes.ToArray();
    }

    private TResult OnThisContext<TResult>(Func<TResult> work)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            return work();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }
}
