import type { ExistingDecodedSourceMap, ExistingRawSourceMap, SourceMap as SourceMapType } from './types';

/** The fields that the engine reads. Its mappings may be text or numbers. */
export type MapFields = Partial<Omit<ExistingRawSourceMap, 'mappings'>> & {
  mappings: string | ExistingDecodedSourceMap['mappings'];
};

/** One transform in a chain. A plugin that gave no map is known by its name. */
export type MapStep = MapFields | { missing: true; plugin: string };

export class SourceMap implements SourceMapType {
  declare version: number;
  declare file: string;
  declare mappings: string;
  declare names: string[];
  declare sources: string[];

  constructor(fields: object) {
    Object.assign(this, { version: 3, file: undefined, sources: [], sourcesContent: undefined, names: [], mappings: '' }, fields);
  }

  toString(): string {
    return JSON.stringify(this);
  }

  toUrl(): string {
    return `data:application/json;charset=utf-8;base64,${Buffer.from(this.toString()).toString('base64')}`;
  }
}

/** Reads the `map` that a plugin returned. */
export function mapFields(map: unknown): MapFields | null {
  if (!map) return null;
  const { mappings = '', names, sourceRoot, sources, sourcesContent } = (typeof map === 'string' ? JSON.parse(map) : map) as Partial<MapFields>;
  return { mappings, names, sourceRoot, sources, sourcesContent };
}

/** Adds the map of a transform to a chain. A null map says that the transform moved nothing. */
export function addStep(steps: MapStep[], map: unknown, plugin: string): void {
  if (map === null) return;
  const fields = mapFields(map);
  // The input of a transform is known, so its copy in the map need not travel.
  steps.push(fields ? { mappings: fields.mappings, names: fields.names } : { missing: true, plugin });
}
