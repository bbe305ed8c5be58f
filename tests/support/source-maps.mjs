import assert from 'node:assert/strict';
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';

function originsOf(json) {
  const origins = new Map();
  eachMapping(new TraceMap(json), ({ generatedLine, generatedColumn, source, originalLine, originalColumn, name }) => {
    origins.set(`${generatedLine}:${generatedColumn}`, `${source}:${originalLine}:${originalColumn} ${name}`);
  });
  return origins;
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
    const origins = originsOf(actual[file]);
    for (const [place, origin] of originsOf(text)) assert.equal(origins.get(place), origin, `${file} at ${place}`);
  }
}
