import { isAbsolute, posix } from 'node:path';
import type picomatch from 'picomatch';
import type { HookFilter, StringFilter, StringOrRegExp } from '../types';

type Test = (text: string) => boolean;

export interface CompiledFilter {
  id: Test;
  code: Test;
}

const withSlashes = (path: string): string => path.replaceAll('\\', '/');

function regExpTest(pattern: RegExp): Test {
  return (text) => {
    pattern.lastIndex = 0;
    const isMatch = pattern.test(text);
    pattern.lastIndex = 0;
    return isMatch;
  };
}

function globTest(glob: string): Test {
  // Loaded on demand, as most builds have no globs.
  const match = require('picomatch') as typeof picomatch;
  const base = withSlashes(process.cwd()).replace(/[-^$*+?.()|[\]{}!]/g, '\\$&');
  return match(glob.startsWith('**') || isAbsolute(glob) ? withSlashes(glob) : posix.join(base, glob), { dot: true });
}

function combine(filter: StringFilter | null | undefined, textTest: (pattern: string) => Test): Test {
  if (!filter) return () => true;
  const isBare = typeof filter === 'string' || Array.isArray(filter) || 'test' in filter;
  const { include, exclude } = isBare ? { include: filter, exclude: undefined } : filter;
  const compile = (patterns: StringOrRegExp | StringOrRegExp[] | undefined): Test[] =>
    [patterns ?? []].flat().map((pattern) => (typeof pattern === 'string' ? textTest(pattern) : regExpTest(pattern)));
  const [included, excluded] = [compile(include), compile(exclude)];
  return (text) => !excluded.some((test) => test(text)) && (included.length === 0 || included.some((test) => test(text)));
}

/** Strings are globs, relative to the working directory. */
export function idFilter(filter: StringFilter | null | undefined): Test {
  const test = combine(filter, globTest);
  return (id) => test(withSlashes(id));
}

export function compileFilter(filter: HookFilter): CompiledFilter {
  return { id: idFilter(filter.id), code: combine(filter.code, (text) => (code) => code.includes(text)) };
}
