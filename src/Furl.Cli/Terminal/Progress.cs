namespace Furl.Cli.Terminal;

/// <summary>A line that shows what a long build is doing. It appears only on a terminal, and only after a while.</summary>
internal sealed class Progress : IDisposable
{
    private const string Spinner = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
    private const string EraseLine = "\r\e[K";
    private const int DelayMilliseconds = 400;
    private const int IntervalMilliseconds = 80;

    private readonly object _gate = new();
    private readonly Func<string> _describe;
    private bool _isDone;

    private Progress(Func<string> describe)
    {
        _describe = describe;
        // The build keeps the thread pool busy, so a timer would be late.
        new Thread(Animate) { IsBackground = true }.Start();
    }

    public static Progress? Start(Func<string> describe) =>
        StandardStream.Error.IsTerminal && Environment.GetEnvironmentVariable("TERM") != "dumb" ? new(describe) : null;

    private bool IsVisible { get; set; }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDone = true;
            Monitor.Pulse(_gate);
            if (IsVisible)
                StandardStream.Error.Write(EraseLine);
            IsVisible = false;
        }
    }

    private void Animate()
    {
        lock (_gate)
        {
            for (var frame = 0; !_isDone && !Monitor.Wait(_gate, frame == 0 ? DelayMilliseconds : IntervalMilliseconds) && !_isDone; frame++)
            {
                StandardStream.Error.Write($"{EraseLine}{Spinner[frame % Spinner.Length]} {_describe()}");
                IsVisible = true;
            }
        }
    }
}
