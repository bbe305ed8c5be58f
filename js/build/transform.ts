import { call } from '../engine/connection';
import { assetSourceInTransform, deprecation, mapWithoutCode } from '../logs/catalogue';
import { toLog, toPluginError, type LogLike } from '../logs/errors';
import { withUseNoticed } from '../plugins/cache';
import { isThenable, type Hook } from '../plugins/hooks';
import { addStep, SourceMap, type MapFields, type MapStep } from '../source-maps';
import type { LoggingFunctionWithPosition, LogLevel, ProgramNode, RollupLog, TransformPluginContext, TransformResult } from '../types';
import type { ModuleState } from './modules';
import type { BuildSession } from './session';
import { astMessage, type AstMessage } from './supplied-ast';

type Position = Parameters<LoggingFunctionWithPosition>[1];

/** The new code if there is any, the maps, the files that it depends on, whether it may be cached, and its AST. */
export type TransformMessage = [code: string | null, steps: MapStep[], dependencies: string[], isCacheable: boolean, ast: AstMessage | null];

/** One module's way through the `transform` hooks. */
export class Transform {
  private readonly steps: MapStep[] = [];
  private readonly dependencies: string[] = [];
  private isCacheable = true;
  private code: string;
  private ast: unknown;

  constructor(
    private readonly build: BuildSession,
    private readonly module: ModuleState,
    private readonly original: string,
  ) {
    this.code = original;
  }

  async run(attributes: Record<string, string>): Promise<TransformMessage> {
    const { driver } = this.build;
    const { id } = this.module;
    for (const hook of driver.hooks('transform')) {
      if (hook.accepts && !(hook.accepts.id(id) && hook.accepts.code(this.code))) continue;
      try {
        const result = driver.run(hook, [this.code, id, { attributes }], this.contextFor(hook));
        this.accept((isThenable(result) ? await result : result) as TransformResult, hook.plugin.name);
      } catch (error) {
        throw toPluginError(error, hook.plugin.name, { hook: 'transform', id });
      }
    }
    const ast = astMessage(this.ast, this.code);
    if (this.ast || this.steps.length > 0 || this.code !== this.original) this.module.ast = ast ? (this.ast as ProgramNode) : undefined;
    return [this.code === this.original ? null : this.code, this.steps, this.dependencies, this.isCacheable && !ast, ast];
  }

  private accept(result: TransformResult, plugin: string): void {
    if (typeof result === 'string') result = { code: result };
    if (!result || typeof result !== 'object') return;
    if (result.attributes) this.build.deprecate(deprecation('Returning "attributes" from a "transform" hook', 'Return them from "resolveId"'));
    this.build.modules.update(this.module, result);
    const code: unknown = result.code;
    if (code === undefined || code === null) {
      if (result.map ?? result.ast) this.build.options.onLog('warn', mapWithoutCode(plugin));
      return;
    }
    if (typeof code !== 'string') throw new TypeError('The "code" that a "transform" hook returns must be a string.');
    this.code = code;
    this.ast = result.ast;
    addStep(this.steps, result.map, plugin);
  }

  private contextFor({ plugin }: Hook): TransformPluginContext {
    const context = this.build.driver.contextOf(plugin);
    const { code } = this;
    const logAt = (level: LogLevel): LoggingFunctionWithPosition => (log, position) => context[level](() => this.place(log, position, code));
    return {
      ...context,
      addWatchFile: (id) => {
        this.dependencies.push(id);
        context.addWatchFile(id);
      },
      cache: withUseNoticed(context.cache, () => (this.isCacheable = false)),
      debug: logAt('debug'),
      info: logAt('info'),
      warn: logAt('warn'),
      error: (log, position) => context.error(this.place(log, position, code)),
      emitFile: (file) => {
        const referenceId = context.emitFile(file);
        (this.module.files ??= []).push(file);
        if (file.type === 'asset' && file.originalFileName) this.dependencies.push(file.originalFileName);
        return referenceId;
      },
      getCombinedSourcemap: () => this.combinedMap(),
      setAssetSource: () => context.error(this.place(assetSourceInTransform(), undefined, code)),
    };
  }

  private combinedMap(): SourceMap {
    const { mappings, names, sources, sourcesContent } = call<MapFields>(this.build, 'combineMaps', this.module.id, this.steps);
    return new SourceMap({ mappings, names, sources, sourcesContent });
  }

  private place(logLike: LogLike, position: Position, code: string): RollupLog {
    const log = toLog(logLike);
    const { id } = this.module;
    if (position) {
      const [line, column, frame] = call<[number, number, string]>(null, 'locate', code, position);
      if (typeof position === 'number') log.pos = position;
      log.loc = { column, file: id, line };
      log.frame ??= frame;
    }
    return Object.assign(log, { id, hook: 'transform' });
  }
}
