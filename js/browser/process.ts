// As much of Node's process as js/ uses. A page has no end to listen for, and tells nothing of its memory.

const hostFolder = (globalThis as { process?: { cwd?(): string } }).process?.cwd?.();

export const process = {
  cwd: () => (hostFolder?.startsWith('/') ? hostFolder : '/'),
  memoryUsage: { rss: () => 0 },
  on: () => undefined,
  off: () => undefined,
};
