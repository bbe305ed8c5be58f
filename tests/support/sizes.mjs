import assert from 'node:assert/strict';

const withoutHash = name => name.replace(/-[\w-]{8}\./, '.');
const sizesOf = files => new Map(Object.entries(files).map(([name, text]) => [withoutHash(name), text.length]));

/** For code that Furl shakes differently: the files have Rollup's names, and none is more than 1% larger. */
export function assertNoLarger(actual, expected) {
  const [ours, theirs] = [sizesOf(actual), sizesOf(expected)];
  assert.deepEqual([...ours.keys()].toSorted(), [...theirs.keys()].toSorted());
  for (const [name, size] of theirs) {
    const isSmall = name.endsWith('.map') || ours.get(name) <= size * 1.01;
    assert.ok(isSmall, `${name} has ${ours.get(name)} characters against Rollup's ${size}`);
  }
}
