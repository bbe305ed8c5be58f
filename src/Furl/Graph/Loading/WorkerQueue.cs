namespace Furl.Graph.Loading;

/// <summary>
/// Runs work on the thread pool, but hands the results back one at a time and in the order of the requests.
/// That way plugins see modules in the same order in every build.
/// </summary>
internal sealed class WorkerQueue
{
    private readonly Queue<(Task Work, TaskCompletionSource Turn)> _queue = [];

    public async Task<TResult> RunAsync<TResult>(Func<TResult> work)
    {
        var result = Task.Run(work);
        var turn = new TaskCompletionSource();
        _queue.Enqueue((result, turn));
        if (_queue.Count == 1)
            _ = HandBackAsync();
        await turn.Task;
        return await result;
    }

    private async Task HandBackAsync()
    {
        while (_queue.TryPeek(out var next))
        {
            await next.Work.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);

            // It stays in the queue during its turn, so that work requested meanwhile starts no second loop.
            next.Turn.SetResult();
            _queue.Dequeue();
        }
    }
}
