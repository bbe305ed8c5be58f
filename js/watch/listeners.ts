type Listener = (...values: any[]) => unknown;

interface Subscription {
  event: string;
  listener: Listener;
  lasts: 'always' | 'once' | 'run';
}

/** The listening half of a watcher. An event is over when the promises of all its listeners have settled. */
export class Listeners {
  private subscriptions: Subscription[] = [];

  on(event: string, listener: Listener): this {
    return this.subscribe({ event, listener, lasts: 'always' });
  }

  once(event: string, listener: Listener): this {
    return this.subscribe({ event, listener, lasts: 'once' });
  }

  onCurrentRun(event: string, listener: Listener): this {
    return this.subscribe({ event, listener, lasts: 'run' });
  }

  off(event: string, listener: Listener): this {
    const first = this.subscriptions.find((other) => other.event === event && other.listener === listener);
    return this.drop((subscription) => subscription === first);
  }

  removeAllListeners(): this {
    return this.drop(() => true);
  }

  removeListenersForCurrentRun(): this {
    return this.drop(({ lasts }) => lasts === 'run');
  }

  emit(event: string, ...values: unknown[]): Promise<unknown> {
    const due = this.subscriptions.filter((subscription) => subscription.event === event);
    this.drop((subscription) => subscription.event === event && subscription.lasts === 'once');
    return Promise.all(due.map(async ({ listener }) => listener(...values)));
  }

  private subscribe(subscription: Subscription): this {
    this.subscriptions.push(subscription);
    return this;
  }

  private drop(isOver: (subscription: Subscription) => boolean): this {
    this.subscriptions = this.subscriptions.filter((subscription) => !isOver(subscription));
    return this;
  }
}
