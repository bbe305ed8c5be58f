import { newId } from '../engine/connection';
import type { CustomPluginOptions, ModuleOptions, PartialNull, PartialResolvedId, ResolvedId } from '../types';

type SomeOptions = Partial<PartialNull<ModuleOptions>>;

/** `moduleSideEffects`, `syntheticNamedExports` and `attributes`, as they travel. */
export type OptionsMessage = [SomeOptions['moduleSideEffects'], SomeOptions['syntheticNamedExports'], SomeOptions['attributes']];

/** A resolution as it travels. Its `meta` stays here, under a number. */
export type ResolutionMessage = [
  id: string,
  external: PartialResolvedId['external'],
  options: OptionsMessage,
  resolvedBy: string | null | undefined,
  meta: number | null,
];

export function optionsMessage({ moduleSideEffects, syntheticNamedExports, attributes }: SomeOptions): OptionsMessage {
  return [moduleSideEffects, syntheticNamedExports, attributes];
}

/** Converts resolutions between the plugins' form and the engine's. */
export class Resolutions {
  constructor(readonly metas = new Map<number, CustomPluginOptions>()) {}

  toMessage(resolution: PartialResolvedId, resolvedBy?: string): ResolutionMessage {
    let key = null;
    if (resolution.meta && Object.keys(resolution.meta).length > 0) this.metas.set((key = newId()), resolution.meta);
    return [resolution.id, resolution.external, optionsMessage(resolution), resolution.resolvedBy || resolvedBy, key];
  }

  fromMessage([id, external, [moduleSideEffects, synthetic, attributes], resolvedBy, meta]: ResolutionMessage): ResolvedId {
    return {
      attributes: attributes ?? {},
      external: external as ResolvedId['external'],
      id,
      meta: this.metaOf(meta) ?? {},
      moduleSideEffects: moduleSideEffects ?? true,
      resolvedBy: resolvedBy ?? 'rollup',
      syntheticNamedExports: synthetic ?? false,
    };
  }

  metaOf(key: number | null): CustomPluginOptions | undefined {
    return key === null ? undefined : this.metas.get(key);
  }
}
