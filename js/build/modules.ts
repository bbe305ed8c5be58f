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

const READ_ONLY_FIELDS = [
  'code',
  'dynamicImporters',
  'dynamicallyImportedIds',
  'exportedBindings',
  'exports',
  'hasDefaultExport',
  'implicitlyLoadedAfterOneOf',
  'implicitlyLoadedBefore',
  'importedIds',
  'importers',
  'isEntry',
  'isIncluded',
];
const RESOLUTION_FIELDS = ['dynamicallyImportedIdResolutions', 'importedIdResolutions'];
const WRITABLE_FIELDS = ['attributes', 'moduleSideEffects', 'syntheticNamedExports'];

/** The modules of one build, as plugins see them. A `ModuleInfo` asks the engine for each field when it is read. */
export class Modules {
  readonly states = new Map<string, ModuleState>();
  private readonly accessors: PropertyDescriptorMap;

  constructor(
    private readonly build: Peer,
    private readonly resolutions: Resolutions,
  ) {
    this.accessors = this.createAccessors();
  }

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
    return Object.defineProperties({ id, isExternal, meta, safeVariableNames: null }, this.accessors) as ModuleInfo;
  }

  // All infos share these functions, and so one hidden class. Plugins copy infos, so the fields are own ones.
  private createAccessors(): PropertyDescriptorMap {
    const accessors: PropertyDescriptorMap = {};
    const define = (name: string, read: (id: string) => unknown, write?: (id: string, value: unknown) => void): void => {
      accessors[name] = {
        enumerable: true,
        configurable: true,
        get(this: ModuleInfo) {
          return read(this.id);
        },
        set(this: ModuleInfo, value: unknown) {
          if (write) write(this.id, value);
          else Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
        },
      };
    };
    const stateOf = (id: string): ModuleState => this.introduce(id, null);
    define('ast', (id) => this.astOf(stateOf(id)));
    for (const name of READ_ONLY_FIELDS) define(name, (id) => this.field(id, name));
    for (const name of RESOLUTION_FIELDS) {
      define(name, (id) => this.field<ResolutionMessage[]>(id, name).map((message) => this.resolutions.fromMessage(message)));
    }
    for (const name of WRITABLE_FIELDS) {
      define(
        name,
        (id) => this.field(id, name),
        (id, value) => this.update(stateOf(id), { [name]: value }),
      );
    }
    return accessors;
  }
}
