using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Furl.Text;

/// <summary>
/// Lets recursive walks survive deep input on any thread, a host's included. A walk starts with
/// <c>if (DeepStack.IsLow) { DeepStack.Continue(…); return; }</c>.
/// </summary>
internal static class DeepStack
{
    private const int SegmentBytes = 256 << 20;
    private const int MaxSegments = 4;

    [ThreadStatic]
    private static int t_segments;

    public static bool IsLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    /// <summary>Runs the work on a fresh, large stack while this thread waits.</summary>
    /// <exception cref="InsufficientExecutionStackException">Even the large stacks are used up.</exception>
    public static TResult Continue<TState, TResult>(TState state, Func<TState, TResult> work)
    {
        var segments = t_segments + 1;
        if (segments > MaxSegments || OperatingSystem.IsBrowser())
            throw new InsufficientExecutionStackException();
        TResult result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Run, SegmentBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Run()
        {
            t_segments = segments;
            try
            {
                result = work(state);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    public static void Continue<TState>(TState state, Action<TState> work) =>
        Continue((state, work), static call =>
        {
            call.work(call.state);
            return true;
        });
}
