import assert from 'node:assert/strict';

/** Compares what each program printed, and shows the shortest of those that differ. Returns the number of lines. */
export function assertSameLines(actual, expected, sources) {
  const textOf = name =>
    Object.entries(sources[name])
      .map(([file, text]) => `--- ${file}\n${text}`)
      .join('\n');
  // The text of an uncaught error names variables.
  const comparable = lines => lines.join('\n').replace(/^(uncaught \w+):.*/m, '$1');
  const differing = Object.keys(expected).filter(name => comparable(actual[name]) !== comparable(expected[name]));
  const reports = differing
    .toSorted((a, b) => textOf(a).length - textOf(b).length)
    .slice(0, Number(process.env.SHOW ?? 3))
    .map(name => {
      const found = expected[name].findIndex((line, index) => line !== actual[name][index]);
      const at = found < 0 ? expected[name].length : found;
      return `seed ${name}, line ${at + 1}: ${actual[name][at]}\ninstead of: ${expected[name][at]}\n${textOf(name)}`;
    });
  assert.ok(differing.length === 0, `${differing.length} programs differ\n${reports.join('\n\n')}`);
  return Object.values(expected)
    .flat()
    .filter(line => !line.startsWith('uncaught')).length;
}
