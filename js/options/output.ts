import { resolve } from 'node:path';
import { call } from '../engine/connection';
import type {
  AddonFunction,
  GeneratedCodeOptions,
  InternalModuleFormat,
  NormalizedAmdOptions,
  NormalizedGeneratedCodeOptions,
  NormalizedOutputOptions,
  OutputOptions,
  OutputPlugin,
  SourcemapIgnoreListOption,
} from '../types';
import { withPreset } from './presets';

const FORMAT_ALIASES: Record<string, InternalModuleFormat> = { commonjs: 'cjs', esm: 'es', module: 'es', systemjs: 'system' };

const GENERATED_CODE_PRESETS: Record<string, GeneratedCodeOptions> = {
  es5: {},
  es2015: { arrowFunctions: true, constBindings: true, objectShorthand: true, symbols: true },
};

function normalizeAmd({ autoId, basePath, define, forceJsExtensionForImports, id }: OutputOptions['amd'] = {}): NormalizedAmdOptions {
  const shared = { define: define ?? 'define', forceJsExtensionForImports: forceJsExtensionForImports ?? false };
  return autoId ? { autoId, basePath: basePath ?? '', ...shared } : { autoId: false, ...shared, id };
}

function normalizeGeneratedCode(option: OutputOptions['generatedCode']): NormalizedGeneratedCodeOptions {
  const fields = withPreset('output.generatedCode', option, GENERATED_CODE_PRESETS);
  return {
    arrowFunctions: fields.arrowFunctions === true,
    constBindings: fields.constBindings === true,
    objectShorthand: fields.objectShorthand === true,
    reservedNamesAsProps: fields.reservedNamesAsProps !== false,
    symbols: fields.symbols === true,
  };
}

function addon(option: string | AddonFunction | undefined): AddonFunction {
  return typeof option === 'function' ? option : () => option || '';
}

function sanitizer(option: OutputOptions['sanitizeFileName']): (fileName: string) => string {
  if (typeof option === 'function') return option;
  return option === false ? (fileName) => fileName : (fileName) => call(null, 'sanitizeFileName', fileName);
}

function ignoreList(option: OutputOptions['sourcemapIgnoreList']): SourcemapIgnoreListOption {
  if (typeof option === 'function') return option;
  return (source) => option !== false && source.includes('node_modules');
}

/** The options as plugins see them, with every default filled in. The engine checks their values. */
export function normalizeOutputOptions(options: OutputOptions, plugins: OutputPlugin[]): NormalizedOutputOptions {
  const written = options.format ?? 'es';
  const format = Object.hasOwn(FORMAT_ALIASES, written) ? (FORMAT_ALIASES[written] ?? 'es') : (written as InternalModuleFormat);
  const compact = options.compact ?? false;
  const externalImportAttributes = options.externalImportAttributes ?? options.externalImportAssertions ?? true;
  const { interop = 'default', preserveModulesRoot, sourcemapBaseUrl } = options;
  return {
    amd: normalizeAmd(options.amd ?? {}),
    assetFileNames: options.assetFileNames ?? 'assets/[name]-[hash][extname]',
    banner: addon(options.banner),
    chunkFileNames: options.chunkFileNames ?? '[name]-[hash].js',
    compact,
    dir: options.dir,
    dynamicImportInCjs: options.dynamicImportInCjs ?? true,
    entryFileNames: options.entryFileNames ?? '[name].js',
    esModule: options.esModule ?? 'if-default-prop',
    experimentalMinChunkSize: options.experimentalMinChunkSize ?? 1,
    exports: options.exports || 'auto',
    extend: options.extend ?? false,
    externalImportAssertions: externalImportAttributes,
    externalImportAttributes,
    externalLiveBindings: options.externalLiveBindings ?? true,
    file: options.file,
    footer: addon(options.footer),
    format,
    freeze: options.freeze ?? true,
    generatedCode: normalizeGeneratedCode(options.generatedCode),
    globals: options.globals ?? {},
    hashCharacters: options.hashCharacters ?? 'base64',
    hoistTransitiveImports: options.hoistTransitiveImports ?? true,
    importAttributesKey: options.importAttributesKey ?? 'assert',
    indent: compact || options.indent === false ? '' : (options.indent ?? true),
    inlineDynamicImports: options.inlineDynamicImports ?? false,
    interop: typeof interop === 'function' ? interop : () => interop,
    intro: addon(options.intro),
    manualChunks: options.manualChunks || {},
    minifyInternalExports: options.minifyInternalExports ?? (compact || format === 'es' || format === 'system'),
    name: options.name,
    noConflict: options.noConflict ?? false,
    onlyExplicitManualChunks: options.onlyExplicitManualChunks ?? false,
    outro: addon(options.outro),
    paths: options.paths ?? {},
    plugins,
    preserveModules: options.preserveModules ?? false,
    preserveModulesRoot: typeof preserveModulesRoot === 'string' ? resolve(preserveModulesRoot) : undefined,
    reexportProtoFromExternal: options.reexportProtoFromExternal ?? true,
    sanitizeFileName: sanitizer(options.sanitizeFileName),
    sourcemap: options.sourcemap || false,
    sourcemapBaseUrl: sourcemapBaseUrl ? sourcemapBaseUrl.replace(/\/?$/, '/') : undefined,
    sourcemapDebugIds: options.sourcemapDebugIds ?? false,
    sourcemapExcludeSources: options.sourcemapExcludeSources ?? false,
    sourcemapFile: options.sourcemapFile,
    sourcemapFileNames: options.sourcemapFileNames,
    sourcemapIgnoreList: ignoreList(options.sourcemapIgnoreList),
    sourcemapPathTransform: options.sourcemapPathTransform,
    strict: options.strict ?? true,
    systemNullSetters: options.systemNullSetters ?? true,
    validate: options.validate ?? false,
    virtualDirname: options.virtualDirname || '_virtual',
  };
}
