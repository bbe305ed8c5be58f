// The world that generated programs run in. Everything in it logs how it is used.

// An engine's messages name variables.
Error.prototype.toString = function () {
  return this.name;
};

function show(value, depth = 2) {
  if (value instanceof Error) return value.name;
  if (typeof value === 'function') return 'function';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80));
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value === globalThis.spy || depth === 0) return 'object';
  return `{${Object.entries(Object.getOwnPropertyDescriptors(value)).map(([key, field]) => `${key}:${show(field.value, depth - 1)}`)}}`;
}

/** Runs a generated program and returns its log. */
export async function trace(program) {
  const log = [];
  const pending = [];
  let turns = 0;
  const t = (label, value) => {
    log.push(`${label} ${show(value)}`);
    return value;
  };
  const watched = { p: { get: () => t('get p', log.length % 3), set: value => t('set p', value) }, q: { get: () => t('get q', undefined), set: value => t('set q', value) } };
  const members = {
    call(...values) {
      t('call', [this === globalThis.spy, this === undefined, ...values]);
      return this;
    },
    *[Symbol.iterator]() {
      try {
        yield t('first', undefined);
        yield t('second', globalThis.spy);
      } finally {
        t('closed');
      }
    },
  };
  const spy = Object.defineProperties(Object.create(members), { ...watched, copied: { get: () => t('copied', 3), enumerable: true }, self: { get: () => t('self', spy) } });
  class Base {
    constructor(value) {
      t('Base', value);
    }
  }
  Object.defineProperties(Base.prototype, { ...watched, call: { value: members.call } });
  Object.assign(globalThis, {
    t,
    spy,
    Base,
    box: { p: 1 },
    noisy: { valueOf: () => t('valueOf', 2), toString: () => t('toString', 'r') },
    fuel: () => ++turns < 60 && turns % 3 !== 0,
    later: callback => pending.push(callback),
  });

  for (const step of [program, ...Array.from({ length: 20 }, (_, index) => () => (0, pending[index])?.(index))]) {
    try {
      t('result', await step());
    } catch (error) {
      t('threw', error);
    }
  }

  return log;
}
