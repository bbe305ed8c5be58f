import type { RollupLog } from '../types';

/**
 * Makes a test that a log passes if any filter matches it. A filter is `field:pattern` conditions joined by `&`,
 * where `!` negates a condition, dots reach nested fields and `*` matches any text.
 */
export function getLogFilter(filters: string[]): (log: RollupLog) => boolean {
  const alternatives = filters.map(filter => filter.split('&').map(parseCondition));
  return log => alternatives.length === 0 || alternatives.some(conditions => conditions.every(holds => holds(log)));
}

function parseCondition(condition: string): (log: RollupLog) => boolean {
  const isNegated = condition.startsWith('!');
  const [field = '', ...pattern] = condition.slice(isNegated ? 1 : 0).split(':');
  const literals = pattern.join(':').split('*');
  const matcher = new RegExp(`^${literals.map(literal => literal.replaceAll(/[^\w\s]/g, escapeUnit)).join('.*')}$`, 's');
  return log => {
    const value = readField(log, field.split('.'));
    return isNegated !== (value !== undefined && matcher.test(value));
  };
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function readField(log: unknown, path: string[]): string | undefined {
  let value = log;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !(key in value)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
