using System.Runtime.ExceptionServices;

namespace Furl.Minifying;

internal static class Workers
{
    /// <summary>Runs on all cores, or on this thread where there is only one. Of several failures, the earliest item's is thrown.</summary>
    public static void For(int count, Action<int> work)
    {
        if (count <= 1 || Environment.ProcessorCount == 1 || OperatingSystem.IsBrowser())
        {
            for (var index = 0; index < count; index++)
                work(index);
            return;
        }

        var failures = new ExceptionDispatchInfo?[count];
        var next = -1;
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), _ =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    work(index);
                }
                catch (Exception exception)
                {
                    failures[index] = ExceptionDispatchInfo.Capture(exception);
                }
            }
        });
        Array.Find(failures, static failure => failure is not null)?.Throw();
    }
}
