// A chunk of over a megabyte is cut into parts, which must still see each other's variables.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const COUNT = 40;
const padding = `/* ${'padding '.repeat(5000)}*/`;
const last = COUNT - 1;

// Each module uses the one before it; the first also uses the last, through a cycle.
const moduleAt = index => `
import { total as before, LIMIT as limit, bump, Shape as Base } from './${index === 0 ? 'start' : index - 1}.mjs';
import { UNIT } from './start.mjs';
${index === 0 ? `import { peek as early } from './${last}.mjs';\nconsole.log(early());` : ''}

export const LIMIT = ${index};

var late = 1;

export function peek() { ${padding} return late; }

export let total = before + limit + bump();

export class Shape extends Base { sides() { return super.sides() + late; } }

export { bump };

const text = \`;

const inside = ${index}; ${index % 9 === 0 ? `${padding.repeat(12)};\n\nconst deeper = 1;` : ''}\`;

total += text.length + peek() + UNIT.charCodeAt();
`;

const project = createProject({
  'start.mjs': 'let count = 0;\nexport const total = 0, LIMIT = 0, UNIT = "m";\nexport function bump() { return ++count; }\nexport class Shape { sides() { return 0; } }',
  ...Object.fromEntries(Array.from({ length: COUNT }, (_, index) => [`${index}.mjs`, moduleAt(index)])),
  'main.mjs': `import { total, Shape } from './${last}.mjs';\nconsole.log(total, new Shape().sides());\nexport { total };`,
});
const expected = node(project, ['main.mjs']);
const loaders = {
  amd: 'globalThis.define = (_, factory) => factory({});',
  system: 'globalThis.System = { register: (_name, _imports, declare) => declare((name, value) => value).execute() };',
};

for (const format of ['es', 'cjs', 'iife', 'umd', 'amd', 'system']) {
  test(`a large ${format} chunk runs, and is the same on any number of cores`, () => {
    const file = format === 'es' ? 'main.mjs' : 'main.cjs';
    const flags = ['main.mjs', '--minify', '--sourcemap', '--no-treeshake', '--format', format, '--name', 'Large', '--banner', loaders[format] ?? ''];
    build(project, [...flags, '--file', `${format}1/${file}`], { env: { DOTNET_PROCESSOR_COUNT: '1' } });
    build(project, [...flags, '--file', `${format}4/${file}`], { env: { DOTNET_PROCESSOR_COUNT: '4' } });
    assert.equal(node(project, [`${format}4/${file}`]), expected);
    assert.ok(readFiles(project, `${format}1`)[file] === readFiles(project, `${format}4`)[file]);
    assert.doesNotMatch(readFiles(project, `${format}4`)[file], /bump|peek/);
  });
}
