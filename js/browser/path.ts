// As much of node:path as js/ uses, by POSIX rules.
import { process } from './process';

function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments;
}

export function isAbsolute(path: string): boolean {
  return path.startsWith('/');
}

export function resolve(...paths: string[]): string {
  return `/${segmentsOf(paths.reduce((folder, path) => (isAbsolute(path) ? path : `${folder}/${path}`), process.cwd())).join('/')}`;
}

export function relative(from: string, to: string): string {
  const [start, end] = [segmentsOf(resolve(from)), segmentsOf(resolve(to))];
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).fill('..'), ...end.slice(shared)].join('/');
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function dirname(path: string): string {
  const end = path.lastIndexOf('/');
  return end < 0 ? '.' : path.slice(0, Math.max(end, 1));
}

/** Only ever given an absolute folder. */
export const posix = { join: (folder: string, path: string) => resolve(`${folder}/${path}`) };
