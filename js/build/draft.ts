import { call } from '../engine/connection';
import { assetSourceInTransform, deprecation, mapWithoutCode, validation } from '../logs/catalogue';
import { fail } from '../logs/failure';
import { withUseNoticed } from '../plugins/cache';
import type { FilteredHook } from '../plugins/driver';
import { isThenable } from '../plugins/hooks';
import { blame, pluginVoice, type Position } from '../plugins/voice';
import { addStep, SourceMap, type MapStep } from '../source-maps';
import type { EmittedFile, Plugin, RollupLog, SourceDescription, TransformPluginContext } from '../types';
import type { ModuleState } from './modules';
import type { BuildSession } from './session';
import { astMessage, type AstMessage } from './supplied-ast';

/** The code is null if it is as it was loaded, which the engine has. */
export type DraftMessage = [
  code: string | null,
  steps: MapStep[],
  dependencies: string[],
  isCacheable: boolean,
  ast: AstMessage | null,
];

/** A module on its way through the `transform` hooks, with all that a later build needs in order to skip them. */
export class Draft {
  private code: string;
  /** Undefined until a hook has returned code. */
  private tree: { ast: SourceDescription['ast'] } | undefined;
  private readonly steps: MapStep[] = [];
  private readonly dependencies = new Set<string>();
  private usesPluginCache = false;

  constructor(
    private readonly build: BuildSession,
    private readonly module: ModuleState,
    private readonly loaded: string,
  ) {
    this.code = loaded;
  }

  async transform(attributes: Record<string, string>): Promise<DraftMessage> {
    const { driver } = this.build;
    const { id } = this.module;
    for (const hook of driver.hooks('transform')) {
      if (hook.accepts && !(hook.accepts.id(id) && hook.accepts.code(this.code))) continue;
      try {
        let result = driver.run(hook, [this.code, id, { attributes }], this.contextFor(hook.plugin));
        if (isThenable(result)) result = await result;
        if (typeof result === 'string') this.revise({ code: result }, hook);
        else if (typeof result === 'object' && result !== null) this.adopt(result, hook);
      } catch (thrown) {
        throw blame(thrown, { plugin: hook.plugin.name, hook: hook.name, id });
      }
    }
    return this.finish();
  }

  private adopt(result: Partial<SourceDescription>, hook: FilteredHook): void {
    const { build } = this;
    build.modules.update(this.module, result);
    if (result.attributes) {
      build.deprecate(deprecation('Returning "attributes" from a "transform" hook', 'Return them from "resolveId"'));
    }
    const code: unknown = result.code ?? undefined;
    if (typeof code === 'string') {
      this.revise({ code, map: result.map, ast: result.ast }, hook);
    } else if (code !== undefined) {
      fail(validation('The "code" that a "transform" hook returns has to be a string.'));
    } else if (result.map || result.ast) {
      build.options.onLog('warn', mapWithoutCode(hook.plugin.name));
    }
  }

  private revise({ code, map, ast }: SourceDescription, hook: FilteredHook): void {
    this.code = code;
    this.tree = { ast };
    addStep(this.steps, map, hook.plugin.name);
  }

  private finish(): DraftMessage {
    const { code, module, tree } = this;
    const isChanged = code !== this.loaded;
    const ast = astMessage(tree?.ast, code);
    if (ast) module.ast = tree?.ast;
    else if (isChanged) module.ast = undefined;
    return [isChanged ? code : null, this.steps, [...this.dependencies], !this.usesPluginCache && !ast, ast];
  }

  private contextFor(plugin: Plugin): TransformPluginContext {
    const { driver, options } = this.build;
    const usual = driver.contextOf(plugin);
    const { code } = this;
    const { debug, info, warn, error } = pluginVoice(plugin.name, options.onLog, options.logLevel, (position) =>
      this.placeOf(position, code));
    return {
      ...usual,
      debug,
      info,
      warn,
      error,
      addWatchFile: (file) => {
        usual.addWatchFile(file);
        this.dependencies.add(file);
      },
      cache: withUseNoticed(usual.cache, () => (this.usesPluginCache = true)),
      emitFile: (file) => this.remember(file, usual.emitFile(file)),
      getCombinedSourcemap: () => new SourceMap(call(this.build, 'combineMaps', this.module.id, this.steps)),
      setAssetSource: () => error(assetSourceInTransform()),
    };
  }

  private remember(file: EmittedFile, referenceId: string): string {
    (this.module.files ??= []).push(file);
    if (file.type === 'asset' && file.originalFileName) this.dependencies.add(file.originalFileName);
    return referenceId;
  }

  private placeOf(position: Position, code: string): Partial<RollupLog> {
    const { id } = this.module;
    if (position === undefined || position === null) return { id, hook: 'transform' };
    const [line, column, frame] = call<[number, number, string]>(null, 'locate', code, position);
    const offset = typeof position === 'number' && { pos: position };
    return { id, hook: 'transform', ...offset, loc: { column, file: id, line }, frame };
  }
}
