import { deprecation } from '../logs/catalogue';
import { logFromEngine, type EngineLog } from '../logs/engine-logs';
import { mapFields, type MapFields } from '../source-maps';
import type { LoadResult, LogLevel, SourceDescription } from '../types';
import { Draft, type DraftMessage } from './draft';
import type { AnswerMessage } from './lookups';
import { findInOwnFs } from './own-fs';
import type { BuildSession } from './session';
import { astMessage, type AstMessage } from './supplied-ast';

type Attributes = Record<string, string>;

/** The code and its map; or `false` for a result without code; or nothing, which reads the file. */
type LoadMessage = [code: string, map: MapFields | null, ast?: AstMessage | null] | false | null;

/** What the engine asks of JavaScript during a build. src/Furl.Node/Bridge/BuildHooks.cs is the caller. */
export class BuildCallbacks {
  /** What `load` hooks returned beside the code. It only counts if the module is not taken from the cache. */
  private readonly loadedOptions = new Map<string, SourceDescription>();

  constructor(private readonly build: BuildSession) {}

  log(level: LogLevel, log: EngineLog): void {
    this.build.options.onLog(level, logFromEngine(log));
  }

  isExternal(id: string, importer: string | null, isResolved: boolean): boolean {
    return Boolean(this.build.options.external(id, importer ?? undefined, isResolved) as unknown);
  }

  hasSideEffects(id: string, isExternal: boolean): boolean {
    const { treeshake } = this.build.options;
    return !treeshake || treeshake.moduleSideEffects(id, isExternal);
  }

  moduleContext(id: string): string {
    return this.build.options.moduleContext(id);
  }

  resolveId(
    source: string,
    importer: string | null,
    attributes: Attributes,
    importerAttributes: Attributes | null,
    isEntry: boolean,
    callKey: number | null,
  ): Promise<AnswerMessage> {
    const options = { attributes, importerAttributes: importerAttributes ?? undefined, isEntry };
    return this.build.lookups.askResolveId(source, importer ?? undefined, options, callKey);
  }

  resolveDynamicImport(
    specifier: string | Uint8Array,
    importer: string,
    attributes: Attributes,
    importerAttributes: Attributes,
  ): Promise<AnswerMessage> {
    return this.build.lookups.askResolveDynamicImport(specifier, importer, { attributes, importerAttributes });
  }

  findFile(path: string): Promise<string | null> {
    return findInOwnFs(path, this.build.options);
  }

  async load(id: string, attributes: Attributes, metaKey: number | null): Promise<LoadMessage> {
    this.build.modules.introduce(id, metaKey);
    const result = await this.build.fileQueue.run(() => this.loadOrRead(id, attributes));
    if (result === null) return null;
    if (typeof result === 'string') return [result, null];
    if (typeof (result as Partial<SourceDescription> | undefined)?.code !== 'string') return false;
    const description = result as SourceDescription;
    if (description.attributes) this.build.deprecate(deprecation('Returning "attributes" from a "load" hook', 'Return them from "resolveId"'));
    if (this.build.previous) this.loadedOptions.set(id, description);
    else this.build.modules.update(this.build.modules.introduce(id, metaKey), description);
    const ast = astMessage(description.ast, description.code);
    if (ast) this.build.modules.introduce(id, metaKey).ast = description.ast;
    return [description.code, mapFields(description.map), ast];
  }

  /** The module is not taken from the cache. */
  acceptLoaded(id: string): void {
    const description = this.loadedOptions.get(id);
    if (this.loadedOptions.delete(id) && description) this.build.modules.update(this.build.modules.introduce(id, null), description);
  }

  mayTransform(id: string): boolean {
    return this.build.driver.hooks('transform').some((hook) => hook.accepts?.id(id) ?? true);
  }

  transform(id: string, attributes: Attributes, metaKey: number | null, code: string): Promise<DraftMessage> {
    return new Draft(this.build, this.build.modules.introduce(id, metaKey), code).transform(attributes);
  }

  async shouldTransformCachedModule(id: string): Promise<boolean> {
    const cached = this.build.previous?.moduleOf(id);
    if (!cached) return true;
    const { attributes, code, meta, moduleSideEffects, resolvedIds, syntheticNamedExports } = cached;
    const module = {
      get ast() {
        return cached.ast;
      },
      attributes,
      code,
      id,
      meta,
      moduleSideEffects,
      resolvedSources: resolvedIds,
      syntheticNamedExports,
    };
    return Boolean((await this.build.driver.first('shouldTransformCachedModule', [module]))?.result);
  }

  reuseCachedModule(id: string, metaKey: number | null): void {
    this.loadedOptions.delete(id);
    const cached = this.build.previous?.states.get(id);
    const state = this.build.modules.introduce(id, metaKey);
    Object.assign(state.meta, cached?.meta);
    state.files = cached?.files;
    for (const file of state.files ?? []) this.build.emitter.emitFile(file);
  }

  async moduleParsed(id: string): Promise<void> {
    await this.build.driver.parallel('moduleParsed', [this.build.modules.getModuleInfo(id)]);
  }

  private async loadOrRead(id: string, attributes: Attributes): Promise<LoadResult> {
    const answer = await this.build.driver.first<LoadResult>('load', [id, { attributes }], id);
    if (answer || !this.build.hasOwnFs) return answer ? answer.result : null;
    this.build.addWatchFile(id);
    return this.build.options.fs.readFile(id, 'utf8' as unknown as { encoding: 'utf8' });
  }
}
