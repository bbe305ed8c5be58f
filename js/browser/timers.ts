// In Node, js/engine/connection.ts keeps the process alive with a timer. A page lives on without one.

const timer = { ref: () => timer, unref: () => timer };

export const setInterval = () => timer;

export const clearInterval = () => undefined;
