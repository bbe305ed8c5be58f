import assert from 'node:assert/strict';
import { eachMapping, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';

function originsOf(map) {
  const origins = new Map();
  eachMapping(map, ({ generatedLine, generatedColumn, source, originalLine, originalColumn, name }) => {
    origins.set(`${generatedLine}:${generatedColumn}`, { source, line: originalLine, column: originalColumn, name });
  });
  return origins;
}

const startsKeyword = (text, { line, column }) => /^(const|let|var)\b/.test(text.split('\n')[line - 1].slice(column));

function assertSameOrigins(actualJson, expectedJson, file) {
  const map = new TraceMap(actualJson);
  const origins = originsOf(map);
  for (const [place, expected] of originsOf(new TraceMap(expectedJson))) {
    const actual = origins.get(place);
    assert.ok(actual, `${file} has no origin for ${place}`);

    // Rollup leads from the keyword of an exported declaration to the space after it, and Furl to the keyword.
    const isKeyword = [3, 5].includes(expected.column - actual.column)
      && startsKeyword(sourceContentFor(map, actual.source), actual);
    assert.deepEqual(isKeyword ? { ...actual, column: expected.column } : actual, expected, `${file} at ${place}`);
  }
}

/** The files are equal, except that a source map may know the origins of more places than the expected one does. */
export function assertSameOutput(actual, expected) {
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const [file, text] of Object.entries(expected)) {
    if (!file.endsWith('.map')) {
      assert.equal(actual[file], text, file);
      continue;
    }
    const fieldsOf = json => ({ ...JSON.parse(json), names: null, mappings: null });
    assert.deepEqual(fieldsOf(actual[file]), fieldsOf(text), file);
    assertSameOrigins(actual[file], text, file);
  }
}
