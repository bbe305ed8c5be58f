function invariant(isTrue, message) {
  if (!isTrue) throw new Error(message);
}

export function check(value) {
  invariant(value > 0, 'the value is not positive');
  invariant(value < 10, `the value ${value} is too large`);
}
