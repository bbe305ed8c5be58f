export function greet(name) {
  return `Hello, ${name}!`;
}

// Nothing imports this, so it stays out of the bundle.
export function part(name) {
  return `Goodbye, ${name}!`;
}
