// A page has no async context to carry.

export class AsyncResource {
  runInAsyncScope<Result>(work: () => Result): Result {
    return work();
  }
}
