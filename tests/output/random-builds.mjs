import MagicString from 'magic-string';
import { seededRandom } from '../support/random.mjs';

const NAMES = ['a', 'b', 'value', 'value$1', 'm1', 'require', 'ext'];
const EXTERNALS = ['ext', 'ext-two', '/outside/ext.js'];

/** A module graph with entries, cycles, re-exports, externals and clashing names, and output options to go with it. */
export function randomBuild(seed) {
  const below = seededRandom(Math.imul(seed, 0x9e3779b1));
  const random = { below, chance: percent => below(100) < percent, pick: choices => choices[below(choices.length)] };
  const format = random.pick(['es', 'es', 'es', 'cjs', 'cjs', 'amd', 'system', 'iife', 'umd']);
  const isSingle = format === 'iife' || format === 'umd' || random.chance(10);
  const ids = Array.from({ length: 2 + below(random.chance(4) ? 90 : 9) }, (_, index) => `/src/${random.pick(['', '', 'lib/'])}m${index}.js`);
  const exports = ids.map(() => [...NAMES.filter(() => random.chance(30)), ...(random.chance(40) ? ['default'] : [])]);
  const style = {
    hasCycles: random.chance(25),
    awaits: (format === 'es' || format === 'system') && random.chance(20),
    // Rollup's namespace objects lose external re-exports behind an import() or a second `export *`, so no graph has those.
    splits: random.chance(70),
    starsExternals: random.chance(40),
  };
  const files = Object.fromEntries(ids.map((id, index) => [id, randomModule(random, index, ids, exports, style)]));
  const input = isSingle ? [ids[0]] : ids.filter((_, index) => index === 0 || random.chance(25));
  return {
    files,
    input: {
      input,
      external: EXTERNALS,
      preserveEntrySignatures: random.pick(['exports-only', 'exports-only', 'strict', 'allow-extension', false]),
      treeshake: random.pick([true, true, true, { moduleSideEffects: 'no-external' }, 'smallest']),
      plugins: [{ name: 'files', resolveId: id => id, load: id => files[id] }, ...randomPlugins(random, isSingle ? [] : ids)],
      makeAbsoluteExternalsRelative: random.chance(30),
    },
    output: { format, ...randomStyle(random), ...(isSingle ? { inlineDynamicImports: true } : randomSplitting(random, ids)) },
  };
}

function randomModule({ below, chance, pick }, index, ids, exports, { hasCycles, splits, starsExternals, awaits }) {
  const lines = [];
  const used = [];
  const indent = pick(['\t', '  ', '    ']);
  for (let count = below(4); count > 0; count--) {
    const target = hasCycles && chance(30) ? below(ids.length) : index + 1 + below(ids.length - index);
    if (target === index) continue;
    const isExternal = target === ids.length;
    const from = `'${isExternal ? pick(EXTERNALS) : ids[target]}'`;
    const name = pick(isExternal ? ['default', 'a', 'value'] : exports[target]);
    const local = `i${count}`;
    const kind = below(10);
    const canReexport = !isExternal || !splits;
    if (kind < 3 && name) lines.push(`import { ${name} as ${local} } from ${from};`);
    else if (kind === 3) lines.push(`import * as ${local} from ${from};`);
    else if (kind === 4 && name && canReexport) lines.push(`export { ${name} as r${index}${count} } from ${from};`);
    else if (kind === 5 && canReexport && chance(50)) lines.push(`export * as n${index}${count} from ${from};`);
    else if (kind === 5 && isExternal === starsExternals) lines.push(`export * from ${from};`);
    else if (kind > 5 && kind < 8 && (isExternal || splits)) lines.push(`use(${awaits && chance(50) ? 'await ' : ''}import(${from}));`);
    else lines.push(`import ${from};`);
    if (lines.at(-1).includes(`as ${local}`)) used.push(local);
  }
  for (const name of exports[index]) {
    const value = `[${index}, ${used.join(', ')}]`;
    if (name === 'default') lines.push(`export default ${value};`);
    else if (chance(25)) lines.push(`export function ${name}() {\n${indent}return ${value};\n}`);
    else lines.push(chance(25) ? `export let ${name} = ${value};\n${name} = use('é');` : `export const ${name} = ${value};`);
  }
  if (chance(60)) lines.push(`use(\`m${index}\n\`, ${[...used, ...(chance(10) ? ['import.meta.url'] : [])].join(', ')});`);
  return `${lines.join('\n')}\n`;
}

function edit(code, hires) {
  const edits = new MagicString(code).prepend('/* edited */\n');
  for (const { index } of code.matchAll(/\buse\b/g)) edits.overwrite(index, index + 3, 'employ', { storeName: true });
  return { code: edits.toString(), map: edits.generateMap({ hires }) };
}

function randomPlugins({ chance, pick }, entryIds) {
  const hires = pick([true, false, 'boundary']);
  const emitted = entryIds.filter(() => chance(15)).map((id, index) => ({
    type: 'chunk',
    id,
    ...pick([{}, {}, { name: 'emitted' }, { fileName: `emitted/${index}.js` }, { implicitlyLoadedAfterOneOf: [entryIds[0]] }]),
    ...pick([{}, { preserveSignature: 'allow-extension' }, { preserveSignature: 'strict' }]),
  }));
  return [
    { name: 'transform', transform: code => edit(code, hires) },
    { name: 'render', renderChunk: code => edit(code, hires) },
    { name: 'augment', augmentChunkHash: chunk => chunk.name },
    { name: 'synthetic', transform: (code, id) => (/[25]\.js$/.test(id) && code.includes('export default') ? { syntheticNamedExports: true } : null) },
    {
      name: 'emit',
      buildStart() {
        for (const chunk of emitted) this.emitFile(chunk);
      },
    },
  ].filter(() => chance(15));
}

function someOf({ chance, pick }, choices) {
  return Object.fromEntries(Object.entries(choices).filter(() => chance(20)).map(([name, values]) => [name, pick(values)]));
}

function randomStyle(random) {
  return {
    name: random.pick(['lib', 'my.lib']),
    dir: '/out',
    sourcemap: random.pick([false, true, true, 'hidden', 'inline']),
    ...someOf(random, {
      amd: [{ autoId: true }, { autoId: true, basePath: 'base' }, { forceJsExtensionForImports: true }, { define: 'def' }],
      banner: ['/* banner */'],
      chunkFileNames: ['chunks/[name].js', '[hash:10].js', 'same.js'],
      compact: [true],
      dynamicImportInCjs: [false],
      entryFileNames: ['[format]/[name]-[hash].js'],
      esModule: [true, false],
      exports: ['named'],
      extend: [true],
      externalLiveBindings: [false],
      footer: ['// footer'],
      freeze: [false],
      generatedCode: ['es2015', { arrowFunctions: true }, { constBindings: true }, { reservedNamesAsProps: false, symbols: true }],
      globals: [{ ext: 'some.global' }],
      hashCharacters: ['hex', 'base36'],
      indent: [false, '   '],
      interop: ['auto', 'compat', 'esModule'],
      intro: ['var intro;\n\nvar more;'],
      minifyInternalExports: [true, false],
      noConflict: [true],
      outro: ['// outro\n'],
      paths: [{ ext: './vendor/ext.js' }],
      reexportProtoFromExternal: [false],
      sourcemapDebugIds: [true],
      sourcemapExcludeSources: [true],
      sourcemapFileNames: ['maps/[name]-[hash].map'],
      strict: [false],
      systemNullSetters: [false],
    }),
  };
}

function randomSplitting(random, ids) {
  const aliases = Object.fromEntries(ids.filter(() => random.chance(25)).map(id => [id, random.pick(['vendor', 'common'])]));
  const listed = alias => ids.filter(id => aliases[id] === alias);
  return {
    ...someOf(random, { hoistTransitiveImports: [false], experimentalMinChunkSize: [0, 50, 1000] }),
    ...random.pick([
      {},
      {},
      {},
      { preserveModules: true },
      { manualChunks: id => aliases[id], onlyExplicitManualChunks: random.chance(50) },
      { manualChunks: { vendor: listed('vendor'), common: listed('common') } },
    ]),
  };
}

/** All that a bundler makes of a build: its files, what it says of them and its logs, or else its error's code. */
export async function resultOf(rollup, { input, output }) {
  const logs = [];
  try {
    const bundle = await rollup({ ...input, onLog: (_, log) => logs.push(log.code) });
    const files = (await bundle.generate(output)).output.map(file => JSON.parse(JSON.stringify(file).replaceAll(/!~\{\w+\}~/g, '[hash]')));
    await bundle.close();
    // Rollup lists these, and numbers hash placeholders, in the order in which modules happened to finish loading.
    if (output.preserveModules) files.sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
    for (const file of files) file.implicitlyLoadedBefore?.sort();
    return { files, logs: logs.toSorted() };
  } catch (error) {
    return { error: error.code ?? error.stack };
  }
}
