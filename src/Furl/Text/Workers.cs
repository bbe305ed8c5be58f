using System.Runtime.ExceptionServices;

namespace Furl.Text;

/// <summary>Spreads independent work over the cores. A failure is that of the lowest index, whatever the timing.</summary>
internal static class Workers
{
    public static void For(int count, Action<int> work)
    {
        if (count <= 1 || Environment.ProcessorCount == 1 || OperatingSystem.IsBrowser())
        {
            for (var index = 0; index < count; index++)
                work(index);
            return;
        }

        new Job(count, work).Run();
    }

    private sealed class Job(int count, Action<int> work) : IThreadPoolWorkItem
    {
        private readonly Lock _gate = new();
        private readonly TaskCompletionSource _done = new();
        private int _next = -1;
        private int _finished;
        private int _failedIndex = int.MaxValue;
        private ExceptionDispatchInfo? _failure;

        /// <summary>The caller works too, and waits only for items that a helper has already begun.</summary>
        public void Run()
        {
            for (var helpers = Math.Min(count, Environment.ProcessorCount) - 1; helpers > 0; helpers--)
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            Execute();
            _done.Task.Wait();
            _failure?.Throw();
        }

        public void Execute()
        {
            while (Interlocked.Increment(ref _next) is var index && index < count)
            {
                try
                {
                    if (index < Volatile.Read(ref _failedIndex))
                        work(index);
                }
                catch (Exception exception)
                {
                    lock (_gate)
                    {
                        if (index < _failedIndex)
                            (_failedIndex, _failure) = (index, ExceptionDispatchInfo.Capture(exception));
                    }
                }

                if (Interlocked.Increment(ref _finished) == count)
                    _done.SetResult();
            }
        }
    }
}
