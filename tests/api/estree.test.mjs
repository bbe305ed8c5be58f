import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import * as acorn from 'acorn';
import { parseAst as parseWithRollup } from 'rollup/parseAst';
import { repositoryRoot, testPackages } from '../support/project.mjs';
import { seededRandom } from '../support/random.mjs';

const { parseAst } = createRequire(path.join(repositoryRoot, 'package.json'))('furl-bundler/parseAst');

const LANGUAGE = `#!/usr/bin/env node
'use strict';
import d, * as all from 'a' with { type: 'json' }; import { b as c, 'e f' as g } from 'b'; export * as h from 'c'; export { c as default, g };
export async function* f({ a = 1, [b]: [, c], ...r }, ...s) { for await (const x of yield* a) label: do { await x; continue label } while (new.target) }
class A extends B { static #p = 0x1_0n; q; static { super.x } constructor() { super() } get [\`a\${b}é😀\`]() { return #p in this ? /[/](?<n>a)/gu : null } }
const \\u0061rrow = async (a, { b }) => a?.[b]?.(...c) ?? import('a', {}), text = "😀\\u{1F600}\\n";
({ a, b: [c = 1], m: n.o } = { a, b() {}, set c(v) {}, ...d }); tag\`\\u\`; for (var i = 0, j; i < 1e3; i++, --j) if (!i) break; else debugger;
switch (a) { case 1: try { throw typeof a } catch { } finally { ; } default: a **= (-b) ** 2 >>> .5 || import.meta.url } for (k in o) while (true) k;
a += b - c * d / e % f << g >> h & i | j ^ k && l == m != n === o !== p <= q >= r > s instanceof t, a &&= +~void delete b.c;
`;

test('equals Rollup for every kind of node', () => {
  const extras = `import source s from 's'; import.defer('d'); @a.b() class D { @c m() {} } @e export class E {}
    /*#__PURE__*/ a().b; /* @__PURE__ */ (a() + b); /*#__NO_SIDE_EFFECTS__*/ export const k = () => {}; //# sourceMappingURL=a
    x = <a.b c="&amp;" d:e {...f} g={1}>é &lt; {/* none */}{...h}<></><i /></a.b>;`;
  assert.deepEqual(parseAst(LANGUAGE + extras, { jsx: true }), parseWithRollup(LANGUAGE + extras, { jsx: true }));
});

test('equals Rollup for real packages', () => {
  for (const file of ['lodash/lodash.js', 'd3/dist/d3.min.js', 'vue/dist/vue.esm-browser.prod.js']) {
    const code = fs.readFileSync(path.join(testPackages, file), 'utf8');
    assert.deepEqual(parseAst(code).body, parseWithRollup(code).body, file);
  }
});

test('a tree of any depth is read', () => {
  let [node, depth] = [parseAst('1' + '+1'.repeat(50_000)).body[0].expression, 0];
  for (; node.left; node = node.left) depth++;
  assert.equal(depth, 50_000);
});

test('agrees with Acorn on mutated code', () => {
  const random = seededRandom(1);
  const statements = LANGUAGE.split('\n').slice(2, -1).map(line => line.match(/\w+|[^]/gu));
  const tokens = statements.flat();
  const plain = tree => JSON.stringify(tree, (key, value) => {
    if (typeof value === 'bigint' || key === 'decorators') return undefined;
    return value?.constructor === Object || value?.type ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => a.localeCompare(b))) : value;
  });
  const outcome = parse => {
    try {
      return plain(parse().body);
    } catch (error) {
      return error;
    }
  };
  for (let round = 0; round < 5000; round++) {
    const words = statements[random(statements.length)];
    const code = `'use strict';${words.toSpliced(random(words.length), random(3), ...(random(2) ? [tokens[random(tokens.length)]] : [])).join('')}`;
    const expected = outcome(() => acorn.parse(code, { ecmaVersion: 'latest', sourceType: 'module' }));
    const actual = outcome(() => parseAst(code));
    // Names are the binder's business.
    if (typeof expected === 'string') assert.equal(actual, expected, code);
    else if (!/already been declared|Duplicate export|is not defined|name clash|await|'import'|'default'|reserved/.test(expected.message)) assert.equal(actual.code, 'PARSE_ERROR', `${code}\n${expected.message}`);
  }
});
