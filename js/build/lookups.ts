import { currentContext, newId, request, type InContext } from '../engine/connection';
import { readAst } from '../estree/read';
import type { Answer } from '../plugins/driver';
import type { CustomPluginOptions, PartialResolvedId, Plugin, PluginContext, ResolveIdResult } from '../types';
import type { ResolutionMessage } from './resolutions';
import type { BuildSession } from './session';

type Attributes = Record<string, string>;

/** A resolution; `false` to keep the import as it is; the code to put in an `import()`; or no opinion. */
export type AnswerMessage = ResolutionMessage | false | string | null;

/** One call of `this.resolve`. The calls that hooks make while answering it point back to it. */
interface Lookup {
  source: string;
  importer: string | undefined;
  custom: CustomPluginOptions | undefined;
  /** The plugin that asked, unless it wants to be asked itself. */
  abstainer: Plugin | undefined;
  outer: Lookup | undefined;
  inContext: InContext;
}

function hasAbstained(plugin: Plugin, source: string, importer: string | undefined, from: Lookup | undefined): boolean {
  for (let lookup = from; lookup; lookup = lookup.outer) {
    if (lookup.abstainer === plugin && lookup.source === source && lookup.importer === importer) return true;
  }
  return false;
}

/** The plugins' part in resolving. The engine drives it, and carries the key of the lookup that it works for. */
export class Lookups {
  private readonly open = new Map<number, Lookup>();

  constructor(private readonly build: BuildSession) {}

  /** The `this.resolve` of a plugin. */
  resolverFor(plugin: Plugin, outer?: Lookup): PluginContext['resolve'] {
    return async (source, from, { attributes, custom, importerAttributes, isEntry, skipSelf = true } = {}) => {
      const importer = from ?? undefined;
      // The plugin is already waiting for the answer to this very question.
      if (skipSelf && hasAbstained(plugin, source, importer, outer)) return null;
      const key = newId();
      const abstainer = skipSelf ? plugin : undefined;
      this.open.set(key, { source, importer, custom, abstainer, outer, inContext: currentContext() });
      try {
        const question = [source, importer, attributes, importerAttributes, isEntry ?? !importer, key];
        const answer = await request<ResolutionMessage | null>(this.build, 'resolve', ...question);
        return answer && this.build.resolutions.fromMessage(answer);
      } finally {
        this.open.delete(key);
      }
    };
  }

  async askResolveId(
    source: string,
    importer: string | undefined,
    facts: { attributes: Attributes; importerAttributes: Attributes | undefined; isEntry: boolean },
    key: number | null,
  ): Promise<AnswerMessage> {
    const { driver } = this.build;
    const { attributes, importerAttributes, isEntry } = facts;
    const lookup = key === null ? undefined : this.open.get(key);
    const contextOf = (plugin: Plugin): PluginContext | null =>
      hasAbstained(plugin, source, importer, lookup)
        ? null
        : { ...driver.contextOf(plugin), resolve: this.resolverFor(plugin, lookup) };
    const custom = lookup ? lookup.custom : {};
    const parameters = [source, importer, { attributes, custom, importerAttributes, isEntry }];
    const ask = () => driver.first<ResolveIdResult>('resolveId', parameters, source, lookup && contextOf);
    return this.toMessage(await (lookup ? lookup.inContext(ask) : ask()));
  }

  /** A `specifier` that is not a plain string comes as the engine's tree of the expression. */
  async askResolveDynamicImport(
    specifier: string | Uint8Array,
    importer: string,
    facts: { attributes: Attributes; importerAttributes: Attributes },
  ): Promise<AnswerMessage> {
    const { driver, modules } = this.build;
    const argument =
      typeof specifier === 'string' ? specifier : readAst(specifier, modules.getModuleInfo(importer)?.code ?? '');
    const answer = await driver.first<ResolveIdResult>('resolveDynamicImport', [argument, importer, facts]);
    return typeof answer?.result === 'string' ? answer.result : this.toMessage(answer);
  }

  private toMessage(answer: Answer<ResolveIdResult> | null): AnswerMessage {
    if (!answer) return null;
    const { result, plugin } = answer;
    if (result === false) return false;
    const resolution = typeof result === 'string' ? { id: result } : (result as PartialResolvedId);
    return this.build.resolutions.toMessage(resolution, plugin.name);
  }
}
