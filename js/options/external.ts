import type { ExternalOption, IsExternal } from '../types';

function entriesOf(option: unknown): unknown[] {
  return [option || []].flat();
}

/** The option as a list, if it has nothing but ids. The engine then needs no JavaScript to apply it. */
export function externalIds(option: ExternalOption | undefined): string[] | undefined {
  const entries = entriesOf(option);
  return entries.every((entry) => typeof entry === 'string') ? entries : undefined;
}

export function externalTest(option: ExternalOption | boolean | undefined): IsExternal {
  if (option === true) return () => true;
  // A plugin's virtual module is not the user's to judge.
  if (typeof option === 'function') {
    return (id, importer, isResolved) => id[0] !== '\0' && (option(id, importer, isResolved) || false);
  }
  const entries = entriesOf(option);
  const ids = new Set(entries);
  const patterns = entries.filter((entry): entry is RegExp => typeof (entry as RegExp | null)?.exec === 'function');
  // Unlike `test`, `search` keeps no position between calls with a global pattern.
  return (id) => ids.has(id) || patterns.some((pattern) => id.search(pattern) >= 0);
}
