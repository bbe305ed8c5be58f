import { call } from '../engine/connection';
import { defineLazy, isUntouched } from '../lazy';
import { deprecation } from '../logs/catalogue';
import { SourceMap } from '../source-maps';
import type {
  EmittedPrebuiltChunk,
  OutputAsset,
  OutputBundle,
  OutputChunk,
  PreRenderedAsset,
  PreRenderedChunk,
  RenderedChunk,
  RenderedModule,
} from '../types';
import type { OutputSession } from './session';

/** An asset as it travels. Its source is a plugin's payload, or else still in the engine under `key`. */
export interface AssetMessage {
  key: number;
  fileName: string;
  name: string | null;
  names: string[];
  needsCodeReference: boolean;
  originalFileName: string | null;
  originalFileNames: string[];
  payload: number | null;
}

type ModuleMessage = Omit<RenderedModule, 'code'> & { id: string };
type FinalNames = Pick<OutputChunk, 'fileName' | 'preliminaryFileName' | 'sourcemapFileName'>;
type ChunkLinks = Omit<RenderedChunk, keyof PreRenderedChunk | 'modules'>;

const FILE_NAME_LISTS = ['dynamicImports', 'implicitlyLoadedBefore', 'imports', 'referencedFiles'] as const;

/** The chunks and assets of one output as JavaScript objects. Code and maps stay in the engine until they are read. */
export class OutputFiles {
  /** The engine hears of names that plugins add or delete, because it must know which are free. */
  readonly bundle: OutputBundle;
  private readonly files: OutputBundle = {};
  private readonly keys = new WeakMap<object, number>();
  private readonly renderedChunks = new Map<number, RenderedChunk>();

  constructor(private readonly output: OutputSession) {
    this.bundle = new Proxy(this.files, {
      set(files, name, file) {
        if (typeof name === 'string' && !Object.hasOwn(files, name)) call(output, 'reserveFileName', name);
        return Reflect.set(files, name, file);
      },
      deleteProperty(files, name) {
        if (typeof name === 'string') call(output, 'freeFileName', name);
        return Reflect.deleteProperty(files, name);
      },
    });
  }

  /** The engine's key for a file whose content nobody has read or replaced. */
  untouchedKeyOf(file: OutputAsset | OutputChunk): number | undefined {
    return isUntouched(file, file.type === 'asset' ? 'source' : 'code') ? this.keys.get(file) : undefined;
  }

  preRendered(key: number): PreRenderedChunk {
    return call(this.output, 'preRenderedChunk', key);
  }

  /** One object for all hooks, as plugins pass changes on through it. */
  rendered(key: number): RenderedChunk {
    let chunk = this.renderedChunks.get(key);
    if (!chunk) {
      // Plugins write chunks out as JSON, so the fields keep Rollup's order.
      const { referencedFiles, ...links } = call<ChunkLinks>(this.output, 'chunkLinks', key);
      const fields = defineLazy({ ...this.preRendered(key), ...links }, 'modules', () => this.modulesOf(key));
      this.renderedChunks.set(key, (chunk = Object.assign(fields, { referencedFiles })));
    }
    return chunk;
  }

  addChunk(key: number, names: FinalNames, hasMap: boolean): void {
    const wasSeen = this.renderedChunks.has(key);
    const rendered = this.rendered(key);
    const chunk = wasSeen ? this.withFinalHashes(rendered) : rendered;
    const withCode = defineLazy(chunk, 'code', () => this.textOf(key));
    const map = (): SourceMap => new SourceMap(JSON.parse(call(this.output, 'chunkMap', key)) as object);
    const withMap = hasMap ? defineLazy(withCode, 'map', map) : Object.assign(withCode, { map: null });
    this.add(key, names.fileName, Object.assign(withMap, names));
  }

  addPrebuiltChunk(key: number, payload: number): void {
    const { code, exports = [], fileName, map = null, sourcemapFileName = null } = this.output.payloadAt(payload) as EmittedPrebuiltChunk;
    this.add(key, fileName, {
      code,
      dynamicImports: [],
      exports,
      facadeModuleId: null,
      fileName,
      implicitlyLoadedBefore: [],
      importedBindings: {},
      imports: [],
      isDynamicEntry: false,
      isEntry: false,
      isImplicitEntry: false,
      map,
      moduleIds: [],
      modules: {},
      name: fileName,
      preliminaryFileName: fileName,
      referencedFiles: [],
      sourcemapFileName,
      type: 'chunk',
    });
  }

  /** An asset that is already there has been emitted again, under another name. */
  addAsset(message: AssetMessage): void {
    const { key, fileName, names, needsCodeReference, originalFileNames } = message;
    const known = this.files[fileName];
    if (known && this.keys.get(known) === key) Object.assign(known, { names, needsCodeReference, originalFileNames });
    else this.add(key, fileName, this.completeAsset({ fileName, name: undefined, names, needsCodeReference }, message, 'in the bundle'));
  }

  preRenderedAsset(message: AssetMessage): PreRenderedAsset {
    return this.completeAsset({ name: undefined, names: message.names }, message, 'in "assetFileNames"');
  }

  private completeAsset<Start extends { names: string[]; name: undefined }>(start: Start, message: AssetMessage, where: string): Start & PreRenderedAsset {
    const { key, name, originalFileName, originalFileNames, payload } = message;
    const source = payload === null ? '' : (this.output.payloadAt(payload) as string | Uint8Array);
    const asset = Object.assign(start, { originalFileName, originalFileNames, source, type: 'asset' as const });
    if (payload === null) defineLazy(asset, 'source', () => this.textOf(key));
    const { build } = this.output;
    const defineDeprecated = (field: string, value: unknown): object =>
      defineLazy(asset, field, () => {
        build.deprecate(deprecation(`Reading the "${field}" of an asset ${where}`, `Read "${field}s"`));
        return value;
      });
    defineDeprecated('name', name ?? undefined);
    defineDeprecated('originalFileName', originalFileName);
    return asset;
  }

  private add(key: number, fileName: string, file: OutputAsset | OutputChunk): void {
    this.keys.set(file, key);
    Object.defineProperty(this.files, fileName, { value: file, writable: true, enumerable: true, configurable: true });
  }

  private textOf(key: number): string {
    return call(this.output, 'fileContent', key);
  }

  private modulesOf(key: number): Record<string, RenderedModule> {
    const modules = Object.create(null) as Record<string, RenderedModule>;
    call<ModuleMessage[]>(this.output, 'chunkModules', key).forEach(({ id, ...module }, index) => {
      modules[id] = Object.assign(defineLazy({}, 'code', () => call<string | null>(this.output, 'moduleCode', key, index)), module);
    });
    return modules;
  }

  /** A copy of a chunk that plugins have seen, and may have changed, while its names had placeholders. */
  private withFinalHashes(rendered: RenderedChunk): RenderedChunk {
    const chunk = Object.defineProperties({}, Object.getOwnPropertyDescriptors(rendered)) as RenderedChunk;
    defineLazy(chunk, 'modules', () => rendered.modules);
    const lists = [Object.keys(rendered.importedBindings), ...FILE_NAME_LISTS.map((name) => rendered[name])];
    const [imported = [], ...resolved] = call<string[][]>(this.output, 'resolveHashes', lists);
    const bindings = Object.values(rendered.importedBindings);
    chunk.importedBindings = Object.fromEntries(imported.map((fileName, index) => [fileName, bindings[index] ?? []]));
    FILE_NAME_LISTS.forEach((name, index) => (chunk[name] = resolved[index] ?? []));
    return chunk;
  }
}
