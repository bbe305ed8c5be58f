import { call, type Peer } from '../engine/connection';
import { toProgram } from '../parse';
import type { CustomPluginOptions, EmittedFile, ModuleInfo, ModuleOptions, PartialNull, ProgramNode } from '../types';
import { optionsMessage, type ResolutionMessage, type Resolutions } from './resolutions';

/** What only JavaScript knows about a module. */
export interface ModuleState {
  id: string;
  isExternal: boolean;
  meta: CustomPluginOptions;
  /** What its transforms emitted. */
  files?: EmittedFile[];
  ast?: ProgramNode;
  info?: ModuleInfo;
}

type Access = 'stored' | 'read' | 'write' | 'ast' | 'resolutions';

// Plugins write infos out as JSON, so the fields keep Rollup's order.
const FIELDS: Record<keyof ModuleInfo, Access> = {
  ast: 'ast',
  attributes: 'write',
  code: 'read',
  dynamicallyImportedIdResolutions: 'resolutions',
  dynamicallyImportedIds: 'read',
  dynamicImporters: 'read',
  exportedBindings: 'read',
  exports: 'read',
  hasDefaultExport: 'read',
  id: 'stored',
  implicitlyLoadedAfterOneOf: 'read',
  implicitlyLoadedBefore: 'read',
  importedIdResolutions: 'resolutions',
  importedIds: 'read',
  importers: 'read',
  isEntry: 'read',
  isExternal: 'stored',
  isIncluded: 'read',
  meta: 'stored',
  moduleSideEffects: 'write',
  safeVariableNames: 'stored',
  syntheticNamedExports: 'write',
};

const PLAIN: PropertyDescriptor = { value: null, writable: true, enumerable: true, configurable: true };

/** The modules of one build, as plugins see them. A `ModuleInfo` asks the engine for each field when it is read. */
export class Modules {
  readonly states = new Map<string, ModuleState>();
  private readonly descriptors = Object.fromEntries(Object.entries(FIELDS).map(([name, access]) => [name, this.describe(name, access)]));

  constructor(
    private readonly build: Peer,
    private readonly resolutions: Resolutions,
  ) {}

  readonly getModuleIds = (): IterableIterator<string> => this.iterateIds();

  readonly getModuleInfo = (id: string): ModuleInfo | null => {
    const state = this.stateOf(id);
    return state && (state.info ??= this.createInfo(state));
  };

  stateOf(id: string): ModuleState | null {
    const known = this.states.get(id);
    if (known) return known;
    const head = call<[boolean, number | null] | null>(this.build, 'module', id);
    return head && this.introduce(id, head[1], head[0]);
  }

  /** The state of a module that the engine has just described. */
  introduce(id: string, metaKey: number | null, isExternal = false): ModuleState {
    let state = this.states.get(id);
    if (!state) this.states.set(id, (state = { id, isExternal, meta: { ...this.resolutions.metaOf(metaKey) } }));
    return state;
  }

  /** Takes over the options that a hook returned. */
  update(state: ModuleState, options: Partial<PartialNull<ModuleOptions>>): void {
    if (options.meta) Object.assign(state.meta, options.meta);
    const message = optionsMessage(options);
    if (message.some((value) => value !== undefined && value !== null)) call(this.build, 'setModuleOptions', state.id, message);
  }

  private *iterateIds(): IterableIterator<string> {
    // Like a Map's keys, this also yields modules that are added on the way.
    for (let seen = 0, ids; (ids = call<string[]>(this.build, 'moduleIds', seen)).length > 0; seen += ids.length) yield* ids;
  }

  private field<Value>(id: string, name: string): Value {
    return call(this.build, 'moduleField', id, name);
  }

  private astOf(state: ModuleState): ProgramNode | null {
    if (state.ast) return state.ast;
    const buffer = this.field<Uint8Array | null>(state.id, 'ast');
    return buffer && (state.ast = toProgram(buffer, this.field(state.id, 'code')));
  }

  private createInfo({ id, isExternal, meta }: ModuleState): ModuleInfo {
    return Object.assign(Object.defineProperties({}, this.descriptors), { id, isExternal, meta }) as ModuleInfo;
  }

  private read(id: string, name: string, access: Access): unknown {
    if (access === 'ast') return this.astOf(this.introduce(id, null));
    if (access !== 'resolutions') return this.field(id, name);
    return this.field<ResolutionMessage[]>(id, name).map((message) => this.resolutions.fromMessage(message));
  }

  // All infos share these functions. Plugins copy infos, so the fields cannot be on a prototype.
  private describe(name: string, access: Access): PropertyDescriptor {
    if (access === 'stored') return PLAIN;
    const read = (id: string): unknown => this.read(id, name, access);
    const write = (id: string, value: unknown): void => this.update(this.introduce(id, null), { [name]: value });
    return {
      enumerable: true,
      configurable: true,
      get(this: ModuleInfo) {
        return read(this.id);
      },
      set(this: ModuleInfo, value: unknown) {
        if (access === 'write') write(this.id, value);
        else Object.defineProperty(this, name, { ...PLAIN, value });
      },
    };
  }
}
