// By code, a build through the JavaScript API that gives it: its modules, its options and its output's options.
const plugin = (hooks, rest) => ({ plugins: [{ name: 'tested', ...hooks }], ...rest });
const during = (hook, act, rest) =>
  plugin(
    {
      [hook]() {
        act(this);
      },
    },
    rest,
  );
const main = (code, rest) => ({ ...rest, modules: { main: code, ...rest?.modules } });
const asset = (context, source) => context.emitFile({ type: 'asset', name: 'a.txt', source });
const usesCache = {
  buildStart() {
    this.cache.set('a', 1);
  },
};
const importsOther = `import { a } from 'other'; console.log(a);`;
const other = code => ({ modules: { other: code } });
const resolving = (answer, rest) => ({ ...rest, first: { name: 'resolver', resolveId: answer } });
const isExternal = { external: ['other'] };
const cycle = {
  main: `import { a } from 'a'; console.log(a);`,
  a: `import { b } from 'b'; export const a = () => b; console.log(b);`,
  b: `import { a } from 'a'; export const b = () => a; console.log(a);`,
};

export const apiCases = {
  ADDON_ERROR: {
    output: {
      banner() {
        throw new Error('no banner');
      },
    },
  },
  ALREADY_CLOSED: { before: bundle => bundle.close() },
  AMBIGUOUS_EXTERNAL_NAMESPACES: main(importsOther, {
    ...other(`export * from 'x'; export * from 'y';`),
    external: ['x', 'y'],
  }),
  ANONYMOUS_PLUGIN_CACHE: { plugins: [{ ...usesCache }] },
  ASSET_NOT_FINALISED: during('buildStart', context => context.getFileName(asset(context))),
  ASSET_NOT_FOUND: during('buildStart', context => context.setAssetSource('unknown', '')),
  ASSET_SOURCE_ALREADY_SET: during('buildStart', context => context.setAssetSource(asset(context, 'a'), 'b')),
  ASSET_SOURCE_MISSING: during('buildStart', context => asset(context)),
  BAD_LOADER: { first: { name: 'loader', load: () => ({ code: 42 }) } },
  CANNOT_CALL_NAMESPACE: main(`import * as a from 'other'; a();`, other('export const b = 1;')),
  CANNOT_EMIT_FROM_OPTIONS_HOOK: during('outputOptions', context => asset(context, 'a')),
  CHUNK_INVALID: { output: { banner: '(', validate: true } },
  CHUNK_NOT_GENERATED: during('buildStart', context =>
    context.getFileName(context.emitFile({ type: 'chunk', id: 'main' })),
  ),
  CIRCULAR_CHUNK: { modules: cycle, output: { manualChunks: { one: ['a'], two: ['b'] } } },
  CIRCULAR_DEPENDENCY: { modules: cycle },
  CIRCULAR_REEXPORT: main(importsOther, other(`export { a } from 'other';`)),
  CONST_REASSIGN: main('const a = 1; a = 2; console.log(a);'),
  CYCLIC_CROSS_CHUNK_REEXPORT: {
    modules: {
      main: `import { a } from 'barrel'; console.log(a);`,
      barrel: `export { a } from 'a'; console.log('barrel');`,
      a: `import 'barrel'; export const a = Math.random();`,
    },
    output: { preserveModules: true },
  },
  DEPRECATED_FEATURE: { output: { externalImportAssertions: false } },
  DUPLICATE_ARGUMENT_NAME: main('export function f(a, a) {}'),
  DUPLICATE_EXPORT: main('const a = 1; export { a, a };'),
  DUPLICATE_PLUGIN_NAME: {
    plugins: [
      { name: 'twin', ...usesCache },
      { name: 'twin', ...usesCache },
    ],
  },
  EMPTY_BUNDLE: main(''),
  EVAL: main(`eval('1');`),
  EXTERNAL_MODULES_CANNOT_BE_INCLUDED_IN_MANUAL_CHUNKS: main(
    importsOther,
    resolving(id => (id === 'other' ? { id, external: true } : null), { output: { manualChunks: { one: ['other'] } } }),
  ),
  EXTERNAL_MODULES_CANNOT_BE_TRANSFORMED_TO_MODULES: main(importsOther, {
    ...other('export const a = 1;'),
    ...isExternal,
    output: { manualChunks: { one: ['other'] } },
  }),
  EXTERNAL_SYNTHETIC_EXPORTS: main(
    importsOther,
    resolving(id => (id === 'other' ? { id, external: true, syntheticNamedExports: true } : null)),
  ),
  FILE_NAME_CONFLICT: during('buildStart', context => {
    for (const source of 'ab') context.emitFile({ type: 'asset', fileName: 'a.txt', source });
  }),
  FILE_NOT_FOUND: during('buildStart', context => context.getFileName('unknown')),
  FIRST_SIDE_EFFECT: { experimentalLogSideEffects: true },
  ILLEGAL_IDENTIFIER_AS_NAME: main('export default 1;', { output: { format: 'iife', name: 'a-b' } }),
  ILLEGAL_REASSIGNMENT: main(`import { a } from 'other'; a = 2;`, other('export let a = 1;')),
  INCONSISTENT_IMPORT_ATTRIBUTES: main(
    `import 'other' with { type: 'a' }; import 'other' with { type: 'b' };`,
    isExternal,
  ),
  INPUT_HOOK_IN_OUTPUT_PLUGIN: { output: plugin({ load() {} }) },
  INVALID_ANNOTATION: main('/* @__PURE__ */ console.log; console.log(1);'),
  INVALID_CHUNK: { modules: cycle, output: { manualChunks: { one: ['a'], two: ['a'] } } },
  INVALID_EXPORT_OPTION: main('export const a = 1;', { output: { format: 'cjs', exports: 'default' } }),
  INVALID_EXTERNAL_ID: main(
    `import 'alias';`,
    resolving(id => (id === 'alias' ? { id: 'main', external: true } : null)),
  ),
  INVALID_IMPORT_ATTRIBUTE: main(`import('other', { with: { type: globalThis.type } });`, isExternal),
  INVALID_LOG_POSITION: during('buildStart', context => context.warn('here', 1)),
  INVALID_OPTION: { output: { format: 'unheard-of' } },
  INVALID_PLUGIN_HOOK: plugin({ buildStart: 'text' }),
  INVALID_ROLLUP_PHASE: during('renderStart', context => context.emitFile({ type: 'chunk', id: 'main' })),
  INVALID_SETASSETSOURCE: during('transform', context => context.setAssetSource(asset(context), 'a')),
  INVALID_TLA_FORMAT: main('await 1;', { output: { format: 'cjs' } }),
  MISSING_EXPORT: main(importsOther, other('export const b = 1;')),
  MISSING_GLOBAL_NAME: main(importsOther, { ...isExternal, output: { format: 'iife' } }),
  MISSING_IMPLICIT_DEPENDANT: during(
    'buildStart',
    context => {
      context.emitFile({ type: 'chunk', id: 'other', implicitlyLoadedAfterOneOf: ['unknown'] });
    },
    other('console.log(2);'),
  ),
  MISSING_JSX_EXPORT: main('console.log(<a />);', { ...other(''), jsx: { importSource: 'other', factory: 'h' } }),
  MISSING_NAME_OPTION_FOR_IIFE_EXPORT: main('export default 1;', { output: { format: 'iife' } }),
  MISSING_NODE_BUILTINS: main(`import 'node:fs';`, { external: ['node:fs'], output: { format: 'iife' } }),
  MISSING_OPTION: { input: [] },
  MIXED_EXPORTS: main('export default 1; export const a = 2;', { output: { format: 'cjs' } }),
  MODULE_LEVEL_DIRECTIVE: main(`'use other'; console.log(1);`),
  NAMESPACE_CONFLICT: main(`export * from 'x'; export * from 'y';`, {
    modules: { x: 'export const a = 1;', y: 'export const a = 2;' },
  }),
  NON_EXTERNAL_SOURCE_PHASE_IMPORT: main(`import source a from 'other'; console.log(a);`, other('')),
  NO_TRANSFORM_MAP_OR_AST_WITHOUT_CODE: plugin({ transform: () => ({ map: { mappings: '' } }) }),
  OPTIMIZE_CHUNK_STATUS: {
    input: ['main', 'x'],
    modules: { main: importsOther, x: `${importsOther} console.log(2);`, other: 'export const a = {};' },
    output: { experimentalMinChunkSize: 1000 },
  },
  PARSE_ERROR: main('a b'),
  PLUGIN_ERROR: during('buildStart', context => context.error('failed')),
  PLUGIN_LOG: during('buildStart', context => context.info('noted')),
  PLUGIN_WARNING: during('buildStart', context => context.warn('careful')),
  REDECLARATION_ERROR: main('let a; let a;'),
  RESERVED_NAMESPACE: main('export default 1;', { output: { format: 'iife', name: 'toString.a' } }),
  SHIMMED_EXPORT: main(importsOther, { ...other('export const b = 1;'), shimMissingExports: true }),
  SOURCEMAP_BROKEN: plugin({ transform: code => `${code};` }, { output: { sourcemap: true } }),
  SOURCEMAP_ERROR: plugin({ transform: () => ({ code: `eval('1');`, map: { mappings: '' } }) }),
  SOURCE_PHASE_FORMAT_UNSUPPORTED: main(`import source a from 'other'; console.log(a);`, {
    ...isExternal,
    output: { format: 'cjs' },
  }),
  SYNTHETIC_NAMED_EXPORTS_NEED_NAMESPACE_EXPORT: main(
    importsOther,
    resolving(id => (id === 'other' ? { id, syntheticNamedExports: true } : null), other('export const b = 1;')),
  ),
  THIS_IS_UNDEFINED: main('console.log(this);'),
  UNEXPECTED_NAMED_IMPORT: main(importsOther, { ...isExternal, output: { format: 'cjs', interop: 'defaultOnly' } }),
  UNKNOWN_OPTION: { unheardOf: true },
  UNRESOLVED_ENTRY: { input: 'unknown' },
  UNRESOLVED_IMPORT: main(importsOther),
  UNUSED_EXTERNAL_IMPORT: main(`import { a } from 'other'; console.log(1);`, isExternal),
  VALIDATION_ERROR: during('buildStart', context => context.emitFile({ type: 'asset', fileName: '/a', source: '' })),
};
