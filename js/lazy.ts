const lazyGetters = new WeakSet<object>();

/** Gives `target` a property that is computed when first read, and is a plain property from then on. */
export function defineLazy<Target extends object, Key extends string, Value>(
  target: Target,
  key: Key,
  compute: () => Value,
): Target & Record<Key, Value> {
  const set = (value: Value): Value => {
    Reflect.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
    return value;
  };
  const get = (): Value => set(compute());
  lazyGetters.add(get);
  return Object.defineProperty(target, key, { get, set, enumerable: true, configurable: true }) as Target & Record<Key, Value>;
}

/** Whether a lazy property has been neither read nor written. */
export function isUntouched(target: object, key: string): boolean {
  const descriptor: { get?: object } | undefined = Object.getOwnPropertyDescriptor(target, key);
  return descriptor?.get !== undefined && lazyGetters.has(descriptor.get);
}
