import { createEmitter, type Payloads } from '../build/emitter';
import type { BuildSession } from '../build/session';
import { call, newId, register, type Peer } from '../engine/connection';
import { deprecation, emitInOutputOptions } from '../logs/catalogue';
import { ownOptions } from '../options/known';
import { normalizeOutputOptions } from '../options/output';
import type { PluginDriver } from '../plugins/driver';
import { ADDON_HOOKS, type HookName } from '../plugins/hooks';
import type { NormalizedOutputOptions, OutputOptions, Plugin } from '../types';
import { OutputCallbacks } from './callbacks';
import { OutputFiles } from './files';

const RENDER_HOOKS: HookName[] = ['renderDynamicImport', 'resolveFileUrl', 'resolveImportMeta', 'renderChunk', 'augmentChunkHash'];

/** JavaScript's half of one output. src/Furl.Node/Bridge/OutputSession.cs is the other. */
export class OutputSession implements Peer {
  readonly id = newId();
  readonly thrown: unknown[];
  readonly callbacks = new OutputCallbacks(this);
  readonly files = new OutputFiles(this);
  readonly driver: PluginDriver;
  readonly options: NormalizedOutputOptions;
  private readonly written: OutputOptions;
  private readonly own: object;
  /** The options before any hook could change them. */
  private readonly normalized: NormalizedOutputOptions;

  constructor(
    readonly build: BuildSession,
    given: OutputOptions,
    plugins: Plugin[],
  ) {
    this.thrown = build.thrown;
    this.driver = build.createDriver([...build.options.plugins, ...plugins], createEmitter(this, build.payloads));
    const written = (this.written = this.runOutputOptionsHooks(given));
    this.own = ownOptions(written, 'output', build.options.onLog);
    if (typeof written.externalImportAssertions === 'boolean') {
      build.deprecate(deprecation('"output.externalImportAssertions"', 'Use "output.externalImportAttributes"'), true);
    }
    this.options = normalizeOutputOptions(written, plugins);
    this.normalized = { ...this.options };
    register(this);
    call(this, 'createOutput', this.engineOptions(), this.own, process.cwd(), build.id, this.presentHooks());
  }

  payloadAt(index: number): Payloads[number] | undefined {
    return this.build.payloads[index];
  }

  presentHooks(): string[] {
    const present: string[] = RENDER_HOOKS.filter((name) => this.driver.has(name));
    const options = this.engineOptions();
    if (ADDON_HOOKS.some((name) => typeof options[name] === 'function' || this.driver.has(name))) present.push('addons');
    return present;
  }

  /** Some plugins change the options that `renderStart` shows them, and under Rollup that works. */
  async runRenderStart(): Promise<void> {
    await this.driver.parallel('renderStart', [this.options, this.build.options]);
    if (Object.keys(this.changedOptions()).length > 0) call(this, 'changeOptions', this.engineOptions(), this.own, process.cwd());
  }

  private changedOptions(): OutputOptions {
    const isChanged = (name: string): boolean => name in this.normalized && Reflect.get(this.options, name) !== Reflect.get(this.normalized, name);
    return Object.fromEntries(Object.entries(this.options).filter(([name]) => isChanged(name)));
  }

  private runOutputOptionsHooks(given: OutputOptions): OutputOptions {
    let options = given;
    for (const hook of this.driver.hooks('outputOptions')) {
      const context = this.driver.contextOf(hook.plugin);
      const refuse = (): never => context.error(emitInOutputOptions());
      const result = this.driver.runSync(hook, [options], { ...context, emitFile: refuse, setAssetSource: refuse });
      options = (result as OutputOptions | null) || options;
    }
    return options;
  }

  /** An option that normalising turns into a function goes as it was written, so that only the user's functions are called. */
  private engineOptions(): OutputOptions {
    const written = { ...this.written, ...this.changedOptions() };
    const { amd, banner, footer, interop, intro, outro, sanitizeFileName, sourcemapIgnoreList } = written;
    const manualChunks = written.manualChunks || undefined;
    return { ...this.options, amd, banner, footer, interop, intro, manualChunks, outro, plugins: null, sanitizeFileName, sourcemapIgnoreList };
  }
}
