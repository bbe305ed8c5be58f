import { basename, dirname } from 'node:path';
import { newId, request } from '../engine/connection';
import { readAst } from '../estree/read';
import type { CustomPluginOptions, Plugin, PluginContext, ResolveIdResultWithoutNullValue } from '../types';
import type { ResolutionMessage } from './resolutions';
import type { BuildSession } from './session';

type Attributes = Record<string, string>;

/** A resolution, or `false` for an import that stays as it is, or a bare id, or nothing. */
type Answer = ResolutionMessage | false | string | null;

/** A plugin that is waiting in `this.resolve`, and is not to be asked the same question again. */
interface Skip {
  plugin: Plugin;
  source: string;
  importer: string | undefined;
}

/** The part of a `this.resolve` call that the engine need not see. */
interface Call {
  custom: CustomPluginOptions | undefined;
  skips: readonly Skip[];
}

const FROM_ENGINE: Call = { custom: Object.freeze({}), skips: [] };

/** The plugins' side of resolution: their hooks, and `this.resolve`. */
export class Resolver {
  private readonly calls = new Map<number, Call>();

  constructor(private readonly build: BuildSession) {}

  resolveFor(plugin: Plugin, skips: readonly Skip[] = []): PluginContext['resolve'] {
    return async (source, importer, { attributes, custom, importerAttributes, isEntry, skipSelf } = {}) => {
      if (typeof source !== 'string') throw new TypeError('this.resolve needs a string to resolve.');
      importer ??= undefined;
      const skipsSelf = skipSelf ?? true;
      if (skipsSelf && isSkipped(skips, plugin, source, importer)) return null;
      const key = newId();
      this.calls.set(key, { custom, skips: skipsSelf ? [...skips, { plugin, source, importer }] : skips });
      try {
        const parameters = [source, importer, attributes, importerAttributes, isEntry ?? !importer, key];
        const message = await request<ResolutionMessage | null>(this.build, 'resolve', ...parameters);
        return message && this.build.resolutions.fromMessage(message);
      } finally {
        this.calls.delete(key);
      }
    };
  }

  async resolveId(
    source: string,
    importer: string | undefined,
    options: { attributes: Attributes; importerAttributes: Attributes | undefined; isEntry: boolean },
    callKey: number | null,
  ): Promise<Answer> {
    const { driver, resolutions } = this.build;
    const { custom, skips } = (callKey === null ? undefined : this.calls.get(callKey)) ?? FROM_ENGINE;
    const contextOf = (plugin: Plugin): PluginContext | null => {
      if (skips.length === 0) return driver.contextOf(plugin);
      if (isSkipped(skips, plugin, source, importer)) return null;
      const context = { ...driver.contextOf(plugin) };
      context.resolve = this.resolveFor(plugin, skips);
      return context;
    };
    const { attributes, importerAttributes, isEntry } = options;
    const parameters = [source, importer, { attributes, custom, importerAttributes, isEntry }];
    const answer = await driver.first<ResolveIdResultWithoutNullValue>('resolveId', parameters, source, contextOf);
    if (!answer || answer.result === false) return answer && false;
    return resolutions.toMessage(typeof answer.result === 'object' ? answer.result : { id: answer.result }, answer.plugin.name);
  }

  async resolveDynamicImport(
    specifier: string | Uint8Array,
    importer: string,
    options: { attributes: Attributes; importerAttributes: Attributes },
  ): Promise<Answer> {
    const { driver, modules, resolutions } = this.build;
    const argument = typeof specifier === 'string' ? specifier : readAst(specifier, modules.getModuleInfo(importer)?.code ?? '');
    const answer = await driver.first<ResolveIdResultWithoutNullValue>('resolveDynamicImport', [argument, importer, options]);
    return typeof answer?.result === 'object' ? resolutions.toMessage(answer.result) : (answer?.result ?? null);
  }

  /** Looks for a file through the `fs` option. */
  async findFile(path: string): Promise<string | null> {
    const { fs, preserveSymlinks } = this.build.options;
    try {
      const stats = await fs.lstat(path);
      if (stats.isSymbolicLink() && !preserveSymlinks) return await this.findFile(await fs.realpath(path));
      // The listing has the name in its true letter case.
      return (stats.isFile() || stats.isSymbolicLink()) && (await fs.readdir(dirname(path))).includes(basename(path)) ? path : null;
    } catch {
      return null;
    }
  }
}

function isSkipped(skips: readonly Skip[], plugin: Plugin, source: string, importer: string | undefined): boolean {
  return skips.some((skip) => skip.plugin === plugin && skip.source === source && skip.importer === importer);
}
