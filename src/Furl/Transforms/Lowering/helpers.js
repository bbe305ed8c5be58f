// What lowered code calls. This file is ES2015 and has only function declarations, so that it needs no
// lowering itself, works before it has run, and is shaken down to the functions that a bundle uses.

function __isObject(value) {
  return Object(value) === value;
}

function __expect(condition, message) {
  if (!condition) throw new TypeError(message);
}

function __methodOf(value, key) {
  const method = value[key];
  if (method === undefined || method === null) return undefined;
  __expect(typeof method === 'function', String(key) + ' is not a function');
  return method;
}

function __wellKnown(name) {
  return Symbol[name] || Symbol.for('Symbol.' + name);
}

function __reference(read, write) {
  return Object.defineProperty({}, 'value', { get: read, set: write });
}

// Operators and literals

export function __power(base, exponent) {
  if (typeof base === 'number' && typeof exponent === 'number') return Math.pow(base, exponent);
  // Negating twice gives a number or a BigInt, and converts each operand once.
  base = -(-base);
  exponent = -(-exponent);
  if (typeof base === 'number' || typeof exponent === 'number') return Math.pow(base, exponent);
  if (exponent < 0) throw new RangeError('A BigInt exponent cannot be negative');
  let result = BigInt(1);
  for (const bit of exponent.toString(2)) result *= bit === '1' ? result * base : result;
  return result;
}

/*#__NO_SIDE_EFFECTS__*/
export function __bigInt(digits) {
  return BigInt(digits);
}

/*#__NO_SIDE_EFFECTS__*/
export function __regExp(pattern, flags) {
  return new RegExp(pattern, flags);
}

export function __templateStrings(cooked, raw) {
  return Object.freeze(Object.defineProperty(cooked, 'raw', { value: Object.freeze(raw) }));
}

// Objects

export function __propertyKey(key) {
  return __isObject(key) ? Reflect.ownKeys({ [key]: 0 })[0] : typeof key === 'symbol' ? key : String(key);
}

export function __defineField(target, key, value) {
  return Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

function __copy(target, source, skipped) {
  source = Object(source);
  for (const key of Reflect.ownKeys(source)) {
    if (skipped.indexOf(key) >= 0 || !Object.prototype.propertyIsEnumerable.call(source, key)) continue;
    // Assigning is faster, and the same unless the key meets a setter or a read-only property.
    if (key in target) __defineField(target, key, source[key]);
    else target[key] = source[key];
  }
  return target;
}

export function __spread(target, source) {
  return __copy(target, source, []);
}

/** Adds the properties that follow a spread, as they are written: getters stay getters. */
export function __defineProperties(target, literal) {
  for (const key of Reflect.ownKeys(literal)) {
    const property = Object.getOwnPropertyDescriptor(literal, key);
    if (!property.get) delete property.get;
    if (!property.set) delete property.set;
    Object.defineProperty(target, key, property);
  }
  // `__proto__: parent` may stand in either, and `super` in the literal's methods looks at the literal's.
  const parent = Object.getPrototypeOf(literal);
  if (parent === Object.prototype) Object.setPrototypeOf(literal, Object.getPrototypeOf(target));
  else Object.setPrototypeOf(target, parent);
  return target;
}

export function __objectRest(source, ...taken) {
  __expect(source !== undefined && source !== null, 'Cannot destructure ' + (source === null ? 'null' : 'undefined'));
  return __copy({}, source, taken.map(__propertyKey));
}

/** Names a function or class that has no name. */
/*#__NO_SIDE_EFFECTS__*/
export function __named(value, key) {
  const own = Object.getOwnPropertyDescriptor(value, 'name');
  if (own && (own.value !== '' || own.writable)) return value;
  const name = typeof key === 'symbol' ? key.toString().replace(/^Symbol\(([^]*)\)$/, (_, text) => text && '[' + text + ']') : String(key);
  return Object.defineProperty(value, 'name', { value: name, configurable: true });
}

export function __superProperty(access, key) {
  return __reference(() => access.get(key), value => access.set(key, value));
}

// Classes

export function __take(holder, key) {
  const value = holder[key];
  delete holder[key];
  return value;
}

function __privateName(values, read, write) {
  const checked = object => {
    __expect(values.has(object), 'The object does not have this private member');
    return object;
  };
  const name = {
    has(object) {
      __expect(__isObject(object), 'Only an object can have private members');
      return values.has(object);
    },
    get: object => read(checked(object)),
    set(object, value) {
      write(checked(object), value);
      return value;
    },
    of: object => __reference(() => name.get(object), value => name.set(object, value)),
  };
  return name;
}

export function __privateField() {
  const values = new WeakMap();
  const name = __privateName(values, object => values.get(object), (object, value) => values.set(object, value));
  name.values = values;
  name.add = (object, value) => {
    __expect(!values.has(object), 'The object has this private member already');
    values.set(object, value);
  };
  return name;
}

/** A private method or accessor, for the objects that were added to `brand`. */
export function __privateMethod(brand) {
  const name = __privateName(
    brand.values,
    object => {
      __expect(name.property.value || name.property.get, 'This private member has no getter');
      return name.property.value || name.property.get.call(object);
    },
    (object, value) => {
      __expect(name.property.set, 'This private member cannot be assigned');
      name.property.set.call(object, value);
    }
  );
  name.take = (holder, key) => {
    name.property = Object.getOwnPropertyDescriptor(holder, key);
    delete holder[key];
  };
  return name;
}

// Decorators

function __callable(value, what) {
  __expect(value === undefined || typeof value === 'function', what + ' must be a function');
  return value;
}

/** Calls decorators from the last to the first. `current` gives the value so far, and `accept` takes a result. */
function __runDecorators(decorators, context, initializers, current, accept) {
  for (const decorator of decorators.slice().reverse()) {
    let isRunning = true;
    const addInitializer = initializer => {
      __expect(isRunning, 'addInitializer can only be called while the decorator runs');
      __expect(typeof initializer === 'function', 'An initializer must be a function');
      initializers.push(initializer);
    };
    let result;
    try {
      result = decorator(current(), Object.assign(context(), { addInitializer }));
    } finally {
      isRunning = false;
    }
    if (result !== undefined) accept(result);
  }
}

export function __decorations(decorators) {
  const ofInstances = [];
  const ofStatics = [];
  const ofClass = [];
  const members = [];
  return {
    members,
    apply(original) {
      const key = __wellKnown('metadata');
      const metadata = Object.create(Object.getPrototypeOf(original)[key] || null);
      // Methods and accessors come before fields, and static members before the others.
      for (let turn = 0; turn < 4; turn++) {
        for (const member of members) {
          if (member.turn === turn) member.apply(original, metadata, turn % 2 ? ofInstances : ofStatics);
        }
      }
      let result = original;
      const context = () => ({ kind: 'class', name: original.name, metadata });
      __runDecorators(decorators, context, ofClass, () => result, value => (result = __callable(value, 'What a class decorator returns')));
      return __defineField(result, key, metadata);
    },
    start: (target, isStatic) => (isStatic ? ofStatics : ofInstances).forEach(initializer => initializer.call(target)),
    finish: target => ofClass.forEach(initializer => initializer.call(target)),
  };
}

export function __decorateMember(decorations, key, kind, isStatic, decorators, hidden) {
  key = __propertyKey(key);
  const slot = { method: 'value', getter: 'get', setter: 'set' }[kind];
  const transforms = [];
  const afterwards = [];
  const access = () => {
    const all = { has: hidden ? hidden.has : object => key in object };
    if (kind !== 'setter') all.get = hidden ? hidden.get : object => object[key];
    if (kind !== 'getter' && kind !== 'method') all.set = (object, value) => void (hidden ? hidden.set(object, value) : (object[key] = value));
    return all;
  };
  const member = {
    turn: (kind === 'field' ? 2 : 0) + (isStatic ? 0 : 1),
    apply(original, metadata, atStart) {
      const holder = isStatic ? original : original.prototype;
      const property = kind === 'field' ? undefined : hidden ? hidden.property : Object.getOwnPropertyDescriptor(holder, key);
      const context = () => ({ kind, name: key, static: isStatic, private: Boolean(hidden), access: access(), metadata });
      const current = () => property && (slot ? property[slot] : { get: property.get, set: property.set });
      __runDecorators(decorators, context, slot ? atStart : afterwards, current, result => {
        if (slot) property[slot] = __callable(result, 'What a decorator returns');
        else if (!property) transforms.unshift(__callable(result, 'What a field decorator returns'));
        else {
          __expect(__isObject(result), 'An accessor decorator must return an object');
          property.get = __callable(result.get, 'get') || property.get;
          property.set = __callable(result.set, 'set') || property.set;
          const init = __callable(result.init, 'init');
          if (init) transforms.unshift(init);
        }
      });
      if (property && !hidden) Object.defineProperty(holder, key, property);
    },
    initial: (target, first) => transforms.reduce((value, transform) => transform.call(target, value), first),
    finish: target => afterwards.forEach(initializer => initializer.call(target)),
  };
  decorations.members.push(member);
  return member;
}

// Async functions

/** Waits as `await` does: a promise's own `then` is not called. */
function __wait(value, onValue, onError) {
  let promise;
  try {
    promise = Promise.resolve(value);
  } catch (error) {
    onError(error);
    return;
  }
  Promise.prototype.then.call(promise, onValue, onError);
}

export function __async(self, values, body) {
  return new Promise((resolve, reject) => {
    const generator = body.apply(self, values);
    const resume = (method, input) => {
      let step;
      try {
        step = generator[method](input);
      } catch (error) {
        reject(error);
        return;
      }
      if (step.done) resolve(step.value);
      else __wait(step.value, value => resume('next', value), error => resume('throw', error));
    };
    resume('next');
  });
}

/** A real async function, where the engine has them and may compile a string. */
/*#__NO_SIDE_EFFECTS__*/
export function __asyncSample(isGenerator) {
  try {
    return Function(isGenerator ? 'return async function* () {}' : 'return async function () {}')();
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof EvalError)) throw error;
    return function () {};
  }
}

/** What the body of an async generator yields to ask for something other than a plain `yield`. */
function __Command(kind, value) {
  this.kind = kind;
  this.value = value;
}

export function __awaited(value) {
  return new __Command('await', value);
}

export function __asyncGenerator(self, values, body) {
  const generator = body.apply(self, values);
  const queue = [];
  const answer = (how, result) => {
    queue[0][how](result);
    queue.shift();
    if (queue.length > 0) start();
  };
  const resume = (method, input) => {
    let step;
    try {
      step = generator[method](input);
    } catch (error) {
      answer('reject', error);
      return;
    }
    const fail = error => resume('throw', error);
    const give = value => answer('resolve', { value, done: step.done });
    if (step.done) give(step.value);
    else if (!(step.value instanceof __Command)) __wait(step.value, give, fail);
    else if (step.value.kind === 'await') __wait(step.value.value, value => resume('next', value), fail);
    else if (step.value.kind === 'return') resume('return', step.value.value);
    else give(step.value.value);
  };
  const start = () => {
    const { method, input } = queue[0];
    if (method === 'return') __wait(input, value => resume(method, value), error => resume('throw', error));
    else resume(method, input);
  };
  const ask = method => input => new Promise((resolve, reject) => queue.push({ method, input, resolve, reject }) === 1 && start());
  const prototype = {};
  const add = (key, value) => Object.defineProperty(prototype, key, { value, writable: true, configurable: true });
  ['next', 'throw', 'return'].forEach(method => add(method, ask(method)));
  add(Symbol.toStringTag, 'AsyncGenerator');
  add(__wellKnown('asyncIterator'), function () {
    return this;
  });
  return Object.create(prototype);
}

function __checkedResult(result) {
  __expect(__isObject(result), 'An iterator and its results must be objects');
  return result;
}

/** An async iterator for an iterable of either kind. */
function __asyncIteratorOf(iterable) {
  const method = __methodOf(iterable, __wellKnown('asyncIterator'));
  if (method) return __checkedResult(method.call(iterable));
  const iterator = __checkedResult(iterable[Symbol.iterator]());
  const next = iterator.next;
  const close = () => {
    const finish = __methodOf(iterator, 'return');
    if (finish) __checkedResult(finish.call(iterator));
  };
  const adapt = name => (...input) => new Promise((resolve, reject) => {
    const step = name === 'next' ? next : __methodOf(iterator, name);
    if (!step && name === 'return') return resolve({ value: input[0], done: true });
    if (!step) close();
    __expect(step, 'The iterator has no ' + name + ' method');
    const { done, value } = __checkedResult(step.apply(iterator, input));
    return __wait(value, settled => resolve({ value: settled, done: Boolean(done) }), error => {
      // The first rejection wins, so an error from closing does not hide this one.
      reject(error);
      if (!done && name !== 'return') return new Promise(close).catch(() => {});
      return undefined;
    });
  });
  return { next: adapt('next'), throw: adapt('throw'), return: adapt('return') };
}

/** The state of one `for await`. */
export function __asyncSteps(iterable) {
  const iterator = __asyncIteratorOf(iterable);
  const next = iterator.next;
  let isOpen = false;
  const steps = {
    check: __checkedResult,
    next() {
      isOpen = false;
      return next.call(iterator);
    },
    accept(result) {
      if (__checkedResult(result).done) return false;
      steps.value = result.value;
      return (isOpen = true);
    },
    close() {
      if (!isOpen) return false;
      isOpen = false;
      const finish = __methodOf(iterator, 'return');
      if (finish) steps.closing = finish.call(iterator);
      return Boolean(finish);
    },
  };
  return steps;
}

/** `yield*` in an async generator. */
export function __delegate(iterable) {
  const iterator = __asyncIteratorOf(iterable);
  const next = iterator.next;
  function* forward(name, input) {
    const step = name === 'next' ? next : __methodOf(iterator, name);
    if (step) return __checkedResult(yield __awaited(step.call(iterator, input)));
    if (name === 'return') return { value: yield __awaited(input), done: true };
    const finish = __methodOf(iterator, 'return');
    if (finish) __checkedResult(yield __awaited(finish.call(iterator)));
    throw new TypeError('The iterator has no throw method');
  }
  // The body may only be told to return once the inner iterator has agreed, and that takes a wait. So this
  // iterator stays open on `return`, and ends the body later by a second, real one.
  let running;
  let request;
  let isReturning = false;
  const resume = name => input => {
    if (isReturning) return { value: input, done: true };
    const isNew = !running;
    if (isNew) running = forward((request = name), input);
    const current = running;
    running = undefined;
    const step = isNew ? current.next() : current[name](input);
    if (!step.done) {
      running = current;
      return step;
    }
    if (!step.value.done) return { value: new __Command('yield', step.value.value), done: false };
    if (request !== 'return') return { value: step.value.value, done: true };
    isReturning = true;
    return { value: new __Command('return', step.value.value), done: false };
  };
  return { [Symbol.iterator]: () => ({ next: resume('next'), throw: resume('throw'), return: resume('return') }) };
}

// using

export function __resources() {
  const disposers = [];
  let failure;
  const resources = {
    add(value, isAsync) {
      if (value === undefined || value === null) {
        if (isAsync) disposers.push({ isAsync, dispose() {} });
        return value;
      }
      __expect(__isObject(value), 'Only an object can be disposed');
      const later = isAsync ? __methodOf(value, __wellKnown('asyncDispose')) : undefined;
      const now = later ? undefined : __methodOf(value, __wellKnown('dispose'));
      __expect(later || now, 'The object has no dispose method');
      const dispose = later ? () => later.call(value) : isAsync ? () => new Promise(resolve => resolve(void now.call(value))) : () => now.call(value);
      disposers.push({ isAsync, dispose });
      return value;
    },
    fail(error) {
      const message = 'Disposing failed while another error was pending';
      if (!failure) failure = { error };
      else if (typeof SuppressedError === 'function') failure.error = new SuppressedError(error, failure.error, message);
      else failure.error = Object.assign(new Error(message), { name: 'SuppressedError', error, suppressed: failure.error });
    },
    hasMore: () => disposers.length > 0,
    /** Returns whether `pending` must be awaited. */
    disposeLast() {
      const last = disposers.pop();
      resources.pending = last.dispose();
      return last.isAsync;
    },
    dispose() {
      while (disposers.length > 0) {
        try {
          resources.disposeLast();
        } catch (error) {
          resources.fail(error);
        }
      }
      if (failure) throw failure.error;
    },
  };
  return resources;
}
