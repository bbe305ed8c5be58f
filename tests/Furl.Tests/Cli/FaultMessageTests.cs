using Furl.Cli;
using Furl.Cli.Terminal;
using Furl.Diagnostics;

namespace Furl.Tests.Cli;

/// <summary>The messages for faults of Furl or of the system, which no input can be relied on to cause.</summary>
public sealed class FaultMessageTests
{
    [Theory]
    [InlineData(typeof(InvalidOperationException), "INTERNAL_ERROR")]
    [InlineData(typeof(OutOfMemoryException), "OUT_OF_MEMORY")]
    [InlineData(typeof(IOException), "IO_ERROR")]
    [InlineData(typeof(UnauthorizedAccessException), "IO_ERROR")]
    [InlineData(typeof(InsufficientExecutionStackException), "NESTED_TOO_DEEPLY")]
    public void AnExceptionBecomesOneLineWithACode(Type type, string code)
    {
        var thrown = Assert.Throws(type, void () => throw (Exception)Activator.CreateInstance(type)!);
        var message = Message.From(LogLevel.Error, Logs.Internal(thrown));
        Assert.Equal(code, message.Code);
        Assert.DoesNotContain(nameof(FaultMessageTests), message.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void FallingBackToPollingGivesTheReason()
    {
        var message = Message.From(LogLevel.Warning, CliLogs.WatchingByPolling("too many watches"));
        Assert.Equal("WATCH_POLLING", message.Code);
        Assert.Contains("too many watches", message.Text, StringComparison.Ordinal);
    }
}
