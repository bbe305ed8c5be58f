import { addonFailed, validation } from '../logs/catalogue';
import { fail } from '../logs/failure';
import { ADDON_HOOKS } from '../plugins/hooks';
import { addStep, type MapStep } from '../source-maps';
import type {
  AddonHooks,
  DynamicImportSite,
  DynamicImportTargetChunk,
  ModuleSite,
  PreRenderedChunkWithFileName,
  RenderChunkHook,
  RenderedChunk,
} from '../types';
import { call } from '../engine/connection';
import type { AssetMessage, OutputFiles } from './files';
import type { OutputSession } from './session';

/** A chunk's key, and its file name so far. */
type ChunkReference = [key: number, fileName: string];

type ImportedFile = [fileName: string, resolvedImportPath: string, chunk: number | null];

function lookUp(option: Record<string, string> | ((id: string) => string), id: string): unknown {
  const value: unknown = typeof option === 'function' ? option(id) : option[id];
  return typeof value === 'string' ? value : null;
}

/** What the engine asks of JavaScript during an output. OutputHooks.cs and HostOptions.cs in src/Furl.Node are the callers. */
export class OutputCallbacks {
  private allChunks: Record<string, RenderedChunk> | undefined;

  constructor(private readonly output: OutputSession) {}

  addAsset(message: AssetMessage): void {
    this.output.files.addAsset(message);
  }

  addChunk(...message: Parameters<OutputFiles['addChunk']>): void {
    this.output.files.addChunk(...message);
  }

  addPrebuiltChunk(key: number, payload: number): void {
    this.output.files.addPrebuiltChunk(key, payload);
  }

  assetFileNames(message: AssetMessage): string {
    const { assetFileNames } = this.output.options;
    return typeof assetFileNames === 'function' ? assetFileNames(this.output.files.preRenderedAsset(message)) : assetFileNames;
  }

  chunkFileNames(option: 'chunkFileNames' | 'entryFileNames' | 'sourcemapFileNames', key: number): string | undefined {
    const pattern = this.output.options[option];
    return typeof pattern === 'function' ? pattern(this.output.files.preRendered(key)) : pattern;
  }

  globals(id: string): unknown {
    return lookUp(this.output.options.globals, id);
  }

  paths(id: string): unknown {
    return lookUp(this.output.options.paths, id);
  }

  interop(id: string | null): string {
    return this.output.options.interop(id);
  }

  manualChunks(id: string): string | null {
    const { manualChunks } = this.output.options;
    const { getModuleIds, getModuleInfo } = this.output.build.modules;
    const name = typeof manualChunks === 'function' && manualChunks(id, { getModuleIds, getModuleInfo });
    return typeof name === 'string' ? name : null;
  }

  sanitizeFileName(fileName: string): string {
    return this.output.options.sanitizeFileName(fileName);
  }

  sourcemapIgnoreList(source: string, mapPath: string): boolean {
    const isIgnored: unknown = this.output.options.sourcemapIgnoreList(source, mapPath);
    return typeof isIgnored === 'boolean' ? isIgnored : fail(validation('"output.sourcemapIgnoreList" has to return true or false.'));
  }

  sourcemapPathTransform(source: string, mapPath: string): string {
    const path: unknown = this.output.options.sourcemapPathTransform?.(source, mapPath);
    return typeof path === 'string' ? path : fail(validation('"output.sourcemapPathTransform" has to return a string.'));
  }

  async renderStart(): Promise<string[]> {
    await this.output.runRenderStart();
    return this.output.presentHooks();
  }

  async addons(key: number): Promise<string[]> {
    const chunk = this.output.files.rendered(key);
    try {
      return await Promise.all(ADDON_HOOKS.map((name) => this.addon(name, chunk)));
    } catch (error) {
      return fail(addonFailed(error));
    }
  }

  renderDynamicImport(
    chunk: ChunkReference,
    moduleId: string,
    customResolution: string | null,
    targetModuleId: string | null,
    target: ChunkReference | null,
    siteKey: number,
  ): [left: string, right: string] | null {
    const { build, driver, files, options } = this.output;
    const withFileName = ([key, fileName]: ChunkReference): PreRenderedChunkWithFileName => ({ ...files.preRendered(key), fileName });
    const describe = ([fileName, resolvedImportPath, key]: ImportedFile): DynamicImportTargetChunk =>
      key === null ? { fileName, resolvedImportPath, type: 'external' } : { chunk: files.preRendered(key), fileName, resolvedImportPath, type: 'internal' };
    const site: DynamicImportSite = {
      chunk: withFileName(chunk),
      customResolution,
      format: options.format,
      getTargetChunkImports: () => call<ImportedFile[] | null>(this.output, 'targetChunkImports', siteKey)?.map(describe) ?? null,
      moduleId,
      targetChunk: target && withFileName(target),
      targetModuleAttributes: targetModuleId === null ? {} : (build.modules.getModuleInfo(targetModuleId)?.attributes ?? {}),
      targetModuleId,
    };
    const result = driver.firstSync('renderDynamicImport', [site]) as { left: string; right: string } | null;
    return result ? [result.left, result.right] : null;
  }

  resolveFileUrl(chunkId: string, moduleId: string, referenceId: string, fileName: string, relativePath: string): unknown {
    return this.output.driver.firstSync('resolveFileUrl', [{ ...this.siteOf(chunkId, moduleId), fileName, referenceId, relativePath }]) || null;
  }

  resolveImportMeta(chunkId: string, moduleId: string, property: string | null): unknown {
    return this.output.driver.firstSync('resolveImportMeta', [property, this.siteOf(chunkId, moduleId)]) || null;
  }

  /** `allKeys` comes only with the first chunk. */
  async renderChunk(key: number, original: string, allKeys: number[] | null): Promise<[code: string, steps: MapStep[]] | null> {
    const { driver, files, options } = this.output;
    this.allChunks ??= Object.fromEntries((allKeys ?? []).map((other) => [files.rendered(other).fileName, files.rendered(other)]));
    const steps: MapStep[] = [];
    let code = original;
    for (const hook of driver.hooks('renderChunk')) {
      const result = (await driver.run(hook, [code, files.rendered(key), options, { chunks: this.allChunks }])) as ReturnType<RenderChunkHook>;
      if (result === null || result === undefined) continue;
      const description = typeof result === 'string' ? { code: result, map: undefined } : result;
      if (typeof (description.code as unknown) !== 'string') {
        fail({ ...validation('A "renderChunk" hook has to return a string, { code } or null.'), hook: hook.name, plugin: hook.plugin.name });
      }
      code = description.code;
      if (options.sourcemap) addStep(steps, description.map, hook.plugin.name);
    }
    return code === original && steps.length === 0 ? null : [code, steps];
  }

  augmentChunkHash(key: number): string {
    const { driver, files } = this.output;
    return driver.hooks('augmentChunkHash').map((hook) => driver.runSync(hook, [files.rendered(key)]) || '').join('');
  }

  private async addon(name: AddonHooks, chunk: RenderedChunk): Promise<string> {
    const [own, ofPlugins] = await Promise.all([this.output.options[name](chunk), this.output.driver.parallel(name, [chunk])]);
    const separator = name === 'intro' || name === 'outro' ? '\n\n' : '\n';
    return [own, ...ofPlugins].filter(Boolean).join(separator);
  }

  private siteOf(chunkId: string, moduleId: string): ModuleSite {
    const attributes = this.output.build.modules.getModuleInfo(moduleId)?.attributes ?? {};
    return { attributes, chunkId, format: this.output.options.format, moduleId };
  }
}
